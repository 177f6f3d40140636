using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Sluice.Interpreter.Dispatch;

namespace Sluice.Interpreter.Values;

/// <summary>Reads a script's value as a C# one. Narrowing drops fractions and high bits, as in Java.</summary>
public static class Conversions
{
    /// <summary>The text of a string or a GString; null for any other value.</summary>
    public static string? AsString(object? value) => value as string ?? (value as GString)?.ToString();

    public static bool IsNumber([NotNullWhen(true)] object? value) => value is int or long or BigDecimal or double or float or BigInteger;

    public static int ToInt(object? value) => value switch
    {
        int number => number,
        double or float => (int)ToDouble(value),
        _ => (int)ToLong(value),
    };

    public static long ToLong(object? value) => value switch
    {
        int number => number,
        long number => number,
        double or float => (long)ToDouble(value),
        _ => long.CreateTruncating(ToBigInteger(value)),
    };

    public static double ToDouble(object? value) => value switch
    {
        int number => number,
        long number => number,
        double number => number,
        float number => number,
        _ => ToBigDecimal(value).ToDouble(),
    };

    /// <summary>The value that an engine object stands for, or else the value itself.</summary>
    [return: NotNullIfNotNull(nameof(value))]
    public static object? Unwrap(object? value)
    {
        while (value is IScriptObject { Underlying: { } underlying })
        {
            value = underlying;
        }

        return value;
    }

    internal static BigInteger ToBigInteger(object? value) => ToBigDecimal(value).ToBigInteger();

    internal static BigDecimal ToBigDecimal(object? value) => Unwrap(value) switch
    {
        BigDecimal number => number,
        int number => new(number, 0),
        long number => new(number, 0),
        char character => new(character, 0),
        BigInteger number => new(number, 0),
        double or float => BigDecimal.Parse(Printing.ToText(value)),
        _ => throw new ScriptException("GroovyCastException", $"Expected a number, not {TypeNames.Describe(value)}"),
    };

    /// <summary>The smallest of int, long and BigInteger that holds the number.</summary>
    internal static object Narrow(BigInteger number) => number.GetBitLength() switch
    {
        < 32 => (int)number,
        < 64 => (long)number,
        _ => (object)number,
    };
}
