using Sluice.Storage;

namespace Sluice.Interpreter.Hosting;

/// <summary>
/// All that a pipeline can reach outside itself. On the command line the host is the user's machine; in the operator
/// it is a sandbox. Nothing in the engine goes around it.
/// </summary>
public interface IHost
{
    FileSystem Files { get; }

    /// <summary>The folder against which relative paths resolve.</summary>
    StorePath LaunchDirectory { get; }

    TimeProvider Clock { get; }

    Random Random { get; }

    IReadOnlyDictionary<string, string> Environment { get; }

    /// <summary>Shows text to the user. Printed text brings its own line ends; a log message has none.</summary>
    void Write(OutputKind kind, string text);

    /// <summary>Takes text that was shown before the run had to recover, for a host that keeps a whole record of each evaluation.</summary>
    void Repeat(OutputKind kind, string text)
    {
    }

    /// <summary>The text without the run's secret values. Whatever goes into a report passes through this before it is escaped.</summary>
    string Mask(string text) => text;

    /// <summary>Runs a program to its end.</summary>
    /// <exception cref="IOException">The program cannot be started, or this host starts none.</exception>
    Task<SubprocessResult> RunSubprocessAsync(Subprocess subprocess, CancellationToken cancellation);
}

public enum OutputKind
{
    StandardOutput,
    StandardError,
    Debug,
    Info,
    Warning,
    Error,
}

public sealed record Subprocess(
    IReadOnlyList<string> Arguments,
    StorePath? Directory = null,
    IReadOnlyDictionary<string, string>? Environment = null);

public sealed record SubprocessResult(int ExitCode, string StandardOutput, string StandardError);
