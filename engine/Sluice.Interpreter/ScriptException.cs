using System.Text.Json;
using System.Text.RegularExpressions;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Syntax;

namespace Sluice.Interpreter;

/// <summary>An error in a running script. Scripts catch it by its Java class.</summary>
/// <param name="className">The simple name of the Java class, such as <c>IllegalArgumentException</c>.</param>
/// <param name="message">What went wrong.</param>
/// <param name="cause">The error that led to this one.</param>
public class ScriptException(string className, string? message, Exception? cause = null) : Exception(message ?? className, cause)
{
    /// <summary>The class of what <c>error</c> throws.</summary>
    internal const string RaisedByPipeline = "WorkflowScriptErrorException";

    private const string TooLarge = "A value is too large for memory";

    public ScriptException(string message)
        : this("RuntimeException", message)
    {
    }

    public string ClassName { get; } = className;

    /// <summary>The innermost expression that was being evaluated, unless the thrower knows better.</summary>
    public SourceSpan? Position { get; set; }

    /// <summary>What <c>getMessage()</c> gives, which may be nothing.</summary>
    internal string? Detail { get; } = message;

    /// <summary>The thrown object, if it is of a class that a script defined.</summary>
    internal IScriptObject? Instance { get; set; }

    /// <summary>The script's view of an error from .NET or a store; null for one that no script may catch.</summary>
    public static ScriptException? Translate(Exception error) => error switch
    {
        ScriptException script => script,
        FileNotFoundException or DirectoryNotFoundException => new("NoSuchFileException", error.Message, error),
        UnauthorizedAccessException => new("AccessDeniedException", error.Message, error),
        IOException or InvalidDataException => new("IOException", error.Message, error),
        OperationCanceledException or ThreadAbortException => Meter.Watched?.Breach,
        RegexMatchTimeoutException timeout => TooSlow($"A regular expression ran for more than {timeout.MatchTimeout.TotalSeconds} s"),
        DivideByZeroException => new("ArithmeticException", "Division by zero", error),
        ArithmeticException => new("ArithmeticException", error.Message, error),
        ArgumentOutOfRangeException or IndexOutOfRangeException =>
            new("IndexOutOfBoundsException", "An index or size is out of range", error),
        ArgumentException or FormatException or JsonException => new("IllegalArgumentException", error.Message, error),
        OutOfMemoryException => Meter.Watched?.StopForMemory(TooLarge) ?? new ScriptException("OutOfMemoryError", TooLarge, error),
        ObjectDisposedException => new("IOException", "The stream is closed", error),
        InvalidOperationException { InnerException: ScriptException fromComparer } => fromComparer,
        _ => null,
    };

    /// <summary>The message for the user: position, reason, source line and caret. A pipeline's own words stand first and alone.</summary>
    public string Render() => (Position, ClassName) switch
    {
        (null, _) => Message,
        ({ } span, RaisedByPipeline) => $"{Message}\n\n -- Raised at {span}",
        ({ } span, _) => $"{span}: {Message}\n{span.Excerpt()}",
    };

    /// <summary>The text that a script prints for the exception.</summary>
    public override string ToString() => ExceptionClasses.Qualify(ClassName) + (Detail is null ? "" : $": {Detail}");

    private static ScriptException TooSlow(string reason) =>
        Meter.Watched?.Stop("regexSeconds", reason) ?? new ScriptException(BudgetException.Class, $"{reason} (budget: regex time)");
}

/// <summary>A script called <c>exit</c>. No script can catch it.</summary>
public sealed class ScriptExitException(int exitCode, string? text) : Exception(text ?? $"The script exited with code {exitCode}")
{
    public int ExitCode { get; } = exitCode;

    /// <summary>The message that the script gave, if any. It has not been shown yet.</summary>
    public string? Text { get; } = text;
}
