using Sluice.Cli.CommandLine;
using Sluice.Storage;

namespace Sluice.Cli.Projects;

/// <summary>A pipeline in the user's own working copy of a Git repository.</summary>
internal static class Checkout
{
    /// <summary>Its commit, which ends in <c>-dirty</c> if a tracked file was changed; null if it is in no repository.</summary>
    public static async Task<string?> DescribeAsync(Invocation invocation, StorePath folder)
    {
        try
        {
            return IsInRepository(folder)
                ? await new Git(invocation).TryAsync(folder.Path, "describe", "--always", "--dirty", "--abbrev=64", "--exclude=*")
                : null;
        }
        catch (CommandException)
        {
            // A pipeline on this disk runs without Git.
            return null;
        }
    }

    private static bool IsInRepository(StorePath? folder) =>
        folder is { IsLocal: true } && (Path.Exists(folder.Join(".git").Path) || IsInRepository(folder.Parent));
}
