using System.Runtime.CompilerServices;
using Sluice.Interpreter.Budgeting;

namespace Sluice.Interpreter;

/// <summary>Called by everything that recurses on a script's behalf, since a real overflow would end the whole process.</summary>
public static class StackGuard
{
    /// <summary>The stack that a thread needs beyond its budget, for code that recurses to a fixed depth and does not check.</summary>
    public const int Reserve = 112 << 20;

    private const int DeepestIndented = 1000;

    [ThreadStatic]
    private static nint floor;

    /// <summary>Also lets the run be stopped, since a value that holds its parts many times over takes for ever to walk.</summary>
    public static void Check()
    {
        CheckDepth();
        Meter.Pulse();
    }

    /// <summary>For writing indented text, which grows with the square of its depth and would fill memory first.</summary>
    internal static void CheckIndented(int depth)
    {
        Check();
        if (depth > DeepestIndented)
        {
            throw new ScriptException("StackOverflowError", $"A value is nested more than {DeepestIndented} levels deep, or holds itself");
        }
    }

    /// <summary>Allows this thread so much more stack than it has in use. Null allows nearly all that it has.</summary>
    internal static void Allow(int? bytes) => floor = bytes is { } allowed ? Position() - allowed : 0;

    internal static void CheckDepth()
    {
        if (floor == 0 ? !RuntimeHelpers.TryEnsureSufficientExecutionStack() : Position() < floor)
        {
            throw Overflow("stackMebibytes", "Calls, values or operators are nested too deeply");
        }
    }

    /// <summary>On the user's own machine this is Groovy's error, which a script may catch.</summary>
    internal static ScriptException Overflow(string budget, string reason) =>
        Meter.Watched?.Stop(budget, reason) ?? new ScriptException("StackOverflowError", $"{reason} (budget: {budget})");

    private static nint Position()
    {
        byte local = 0;
        return Unsafe.ByteOffset(ref Unsafe.NullRef<byte>(), ref local);
    }
}
