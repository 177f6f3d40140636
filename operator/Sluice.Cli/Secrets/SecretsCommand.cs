using Sluice.Cli.CommandLine;
using Sluice.Staging.Launching;

namespace Sluice.Cli.Secrets;

/// <summary>Reads its words by position alone, because a secret may look like an option.</summary>
internal static class SecretsCommand
{
    private const string Usage = """
        Usage:
          sluice secrets list            Print the names of the secrets
          sluice secrets get NAME        Print a secret
          sluice secrets set NAME VALUE  Create or change a secret
          sluice secrets delete NAME     Remove a secret
        """;

    public static async Task<int> RunAsync(Invocation invocation)
    {
        var store = new SecretStore(invocation);
        await (invocation.Arguments switch
        {
            [] or ["-h" or "-help" or "--help"] => invocation.Output.WriteLineAsync(Usage),
            ["list"] => invocation.Output.WriteAsync(string.Concat(store.Read().Keys.Select(name => $"{name}\n"))),
            ["get", var name] => invocation.Output.WriteLineAsync(store.Read().GetValueOrDefault(name) ?? throw Missing(name)),
            ["set", var name, var value] => store.UpdateAsync(secrets => secrets[Checked(name)] = value),
            ["delete", var name] => store.UpdateAsync(secrets => Remove(secrets, name)),
            _ => throw new CommandException(Usage),
        });
        return 0;
    }

    private static void Remove(IDictionary<string, string> secrets, string name)
    {
        if (!secrets.Remove(name))
        {
            throw Missing(name);
        }
    }

    // A secret reaches its task as an environment variable of the same name.
    private static string Checked(string name) =>
        Shell.IsVariableName(name)
            ? name
            : throw new CommandException(
                $"'{name}' cannot name a secret. Use letters, digits and underscores, and do not start with a digit.");

    private static CommandException Missing(string name) => new($"There is no secret {name}. 'sluice secrets list' prints their names.");
}
