namespace Sluice.Storage.Settings;

/// <summary>Sends addresses that start with a given text to another place, for networks that cannot reach the original.</summary>
internal sealed class Mirrors(IReadOnlyList<(string Prefix, string Target)> rules)
{
    /// <summary>Holds rules of the form <c>PREFIX=TARGET</c>, one a line or separated by commas.</summary>
    public const string Variable = "SLUICE_MIRRORS";

    public static Mirrors Parse(string text)
    {
        var rules = text.Split([',', '\n'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries).Select(ParseRule);

        // Of two rules for one prefix, the later counts.
        return new([.. rules.Reverse().OrderByDescending(rule => rule.Prefix.Length)]);
    }

    /// <summary>Where the mirror with the longest matching prefix has the file; null if there is none.</summary>
    public StorePath? Find(StorePath path)
    {
        if (path.IsLocal || rules.Count == 0)
        {
            return null;
        }

        var address = $"{path.Scheme}://{path.Authority}{path.Path.TrimEnd('/')}/";
        foreach (var (prefix, target) in rules.Where(rule => address.StartsWith(rule.Prefix, StringComparison.Ordinal)))
        {
            // A mirror may lie below the prefix that it stands for.
            var isInMirror = target.Length > prefix.Length && address.StartsWith(target, StringComparison.Ordinal);
            return isInMirror ? null : Below(StorePath.Parse(target), address[prefix.Length..], path);
        }

        return null;
    }

    // A web server is asked as the original would be. A folder or a bucket holds files under their decoded names.
    private static StorePath Below(StorePath mirror, string rest, StorePath original)
    {
        var name = (original.IsWeb, mirror.IsWeb) switch
        {
            (true, false) => Uri.UnescapeDataString(rest),
            (false, true) => string.Join('/', rest.Split('/').Select(Uri.EscapeDataString)),
            _ => rest,
        };
        var file = mirror.Join(name).Normalize();
        return !file.IsWithin(mirror) ? throw new IOException($"The address {original.Shown} leads outside its mirror.")
            : mirror.IsWeb ? StorePath.Parse(file + original.Query)
            : file;
    }

    private static (string Prefix, string Target) ParseRule(string rule) =>
        rule.Split('=', 2, StringSplitOptions.TrimEntries) is [var prefix, var target]
        && StorePath.HasScheme(prefix) && StorePath.Parse(target) is { IsAbsolute: true } mirror
            ? (AsFolder(StorePath.Parse(prefix)), AsFolder(mirror.Normalize()))
            : throw new IOException($"A mirror is written as URL=URL or URL=/folder, but {Variable} has '{rule}'.");

    private static string AsFolder(StorePath path) => path.ToString().TrimEnd('/') + "/";
}
