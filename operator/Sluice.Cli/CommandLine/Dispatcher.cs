using Sluice.Interpreter;
using Sluice.Syntax;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.CommandLine;

/// <summary>Finds the command, runs it, and turns whatever it throws into a message.</summary>
internal static class Dispatcher
{
    public static async Task<int> RunAsync(Invocation invocation)
    {
        try
        {
            return await DispatchAsync(invocation);
        }
        catch (Exception error)
        {
            await invocation.Error.WriteLineAsync(Describe(error, invocation));
            return 1;
        }
    }

    private static async Task<int> DispatchAsync(Invocation invocation)
    {
        var (options, words) = GlobalOptions.Read(invocation.AllArguments);
        var name = words.TryDequeue(out var word) && word is not ("-h" or "-help" or "--help") ? word : "help";
        if (name is "-v" or "-version" or "--version")
        {
            await invocation.Output.WriteLineAsync(Product.VersionLine);
            return 0;
        }

        return await Commands.Find(name).RunAsync(invocation with { Options = options, Arguments = [.. words] });
    }

    private static string Describe(Exception error, Invocation invocation) => error switch
    {
        CommandException or RunFailedException or SyntaxException or IOException or UnauthorizedAccessException => error.Message,
        ScriptException script => script.Render(),
        _ when invocation.Environment.ContainsKey("SLUICE_DEBUG") => error.ToString(),
        _ => $"Internal error: {error.Message}\nThis is a fault in Sluice. Please report it, with the output under SLUICE_DEBUG=1.",
    };
}
