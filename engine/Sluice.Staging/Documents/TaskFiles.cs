namespace Sluice.Staging.Documents;

/// <summary>The names of the files that every task's directory holds. Those that Nextflow also has keep its names.</summary>
public static class TaskFiles
{
    public const string Order = ".command.order.json";
    public const string Result = ".command.result.json";
    public const string Script = ".command.sh";
    public const string Launcher = ".command.run";
    public const string StandardInput = ".command.in";
    public const string StandardOutput = ".command.out";
    public const string StandardError = ".command.err";
    public const string Log = ".command.log";
    public const string Captures = ".command.env";
    public const string Usage = ".command.trace";
    public const string ExitCode = ".exitcode";

    /// <summary>What is kept of every try, however it ends.</summary>
    internal static readonly string[] AlwaysKept = [Script, Launcher, StandardOutput, StandardError, Log, ExitCode];

    /// <summary>Whether a name in a task's directory is of this family.</summary>
    public static bool IsOne(string name) => name == ExitCode || name.StartsWith(".command.", StringComparison.Ordinal);
}
