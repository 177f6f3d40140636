namespace Sluice.Storage.Settings;

/// <summary>The folders for which a run may borrow the process's cloud identity. Anywhere else it has its own keys or none.</summary>
public sealed class IdentityScope
{
    private readonly StorePath[] folders;

    /// <param name="prefixes">Such as <c>s3://bucket/team</c>. Azure's name the account too: <c>az://account.container/team</c>.</param>
    /// <exception cref="FormatException">One of them is no such prefix.</exception>
    public IdentityScope(IEnumerable<string> prefixes) => folders = [.. prefixes.Select(Parse)];

    /// <summary>Whether a file, or a folder with all that it holds, lies within the scope.</summary>
    internal bool Covers(StorePath path, string azureAccount)
    {
        // Some servers fold dots and take a backslash for a slash.
        if (path.Key.Split('/', '\\').Contains(".."))
        {
            return false;
        }

        var named = path.Scheme == "az" ? StorePath.Parse($"az://{azureAccount}.{path.Authority}{path.Path}") : path;
        return folders.Any(named.IsWithin);
    }

    private static StorePath Parse(string prefix) => StorePath.Parse(prefix).Normalize() switch
    {
        { Scheme: "s3" or "gs", Authority.Length: > 0 } folder => folder,
        { Scheme: "az" } folder when folder.Authority.Split('.') is [{ Length: > 0 }, { Length: > 0 }] => folder,
        _ => throw new FormatException($"'{prefix}' is not s3://BUCKET/…, gs://BUCKET/… or az://ACCOUNT.CONTAINER/…."),
    };
}
