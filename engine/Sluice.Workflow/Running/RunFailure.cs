using System.Text.RegularExpressions;
using Sluice.Interpreter;
using Sluice.Syntax;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Tasks;

namespace Sluice.Workflow.Running;

/// <summary>Why a run stopped, in the forms that the user and the pipeline's handlers get.</summary>
/// <param name="Cause">What was thrown.</param>
/// <param name="Summary">What <c>workflow.errorMessage</c> reports.</param>
/// <param name="Report">All that is known, for the user.</param>
/// <param name="ExitCode">The command line's exit code.</param>
internal sealed record RunFailure(Exception Cause, string Summary, string Report, int ExitCode = 1)
{
    public const int InterruptedExitCode = 130;

    public int? TaskExitStatus => (Cause as TaskFailedException)?.ExitStatus;

    public static RunFailure Of(Exception error) => error switch
    {
        TaskFailedException task => new(error, task.Summary, task.Message),
        ScriptExitException exit => new(error, exit.Message, exit.Message, exit.ExitCode),
        ScriptException script => new(error, script.Message, script.Render()),
        RunFailedException { InnerException: ScriptException script } => new(error, script.Message, error.Message),
        RegexMatchTimeoutException or OutOfMemoryException => Of(ScriptException.Translate(error)!),
        RunFailedException or SyntaxException or IOException or UnauthorizedAccessException => new(error, error.Message, error.Message),
        _ => new(error, error.Message, $"Sluice met an internal error ({error.GetType().Name}): {error.Message} Please report it."),
    };
}
