using System.Collections.Immutable;
using System.Diagnostics;

namespace Sluice.Cluster.Tests.Fixture;

/// <summary>A program to run, with the arguments that every call starts with.</summary>
public sealed record Command(string Program)
{
    public ImmutableList<string> Arguments { get; init; } = [];

    public ImmutableDictionary<string, string> Variables { get; init; } = [];

    public string Directory { get; init; } = Repository.Root;

    /// <summary>The text on standard input.</summary>
    public string Input { get; init; } = "";

    public Command With(params string[] arguments) => this with { Arguments = Arguments.AddRange(arguments) };

    /// <summary>Returns standard output, or fails the test with all that the program said.</summary>
    public async Task<string> RunAsync(params string[] arguments)
    {
        var result = await TryAsync(arguments);
        return result.ExitCode == 0
            ? result.Output
            : throw new InvalidOperationException($"'{With(arguments)}' ended with {result.ExitCode}:\n{result.Output}{result.Error}");
    }

    /// <summary>Runs to the end, whatever the exit code.</summary>
    public async Task<CommandResult> TryAsync(params string[] arguments)
    {
        var cancellation = TestContext.Current.CancellationToken;
        using var process = Process.Start(With(arguments).StartInfo())!;
        await using var stopping = cancellation.Register(() => process.Kill(entireProcessTree: true));
        var output = process.StandardOutput.ReadToEndAsync(cancellation);
        var error = process.StandardError.ReadToEndAsync(cancellation);
        await process.StandardInput.WriteAsync(Input);
        process.StandardInput.Close();
        await process.WaitForExitAsync(cancellation);
        return new(process.ExitCode, await output, await error);
    }

    public ProcessStartInfo StartInfo()
    {
        var start = new ProcessStartInfo(Program, Arguments)
        {
            WorkingDirectory = Directory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Variables)
        {
            start.Environment[name] = value;
        }

        return start;
    }

    public override string ToString() => string.Join(' ', Arguments.Prepend(Program));
}

public sealed record CommandResult(int ExitCode, string Output, string Error);
