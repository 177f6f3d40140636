namespace Sluice.Storage;

/// <summary>
/// The address of a file or folder in any store. Names are taken as written: nothing is percent-decoded, so spaces,
/// <c>+</c>, <c>%</c> and <c>#</c> mean themselves. Only a web address has a query, which is no part of its name.
/// </summary>
public sealed record StorePath : IComparable<StorePath>
{
    public const string LocalScheme = "file";

    private StorePath(string scheme, string authority, string path, string query = "")
    {
        Scheme = scheme;
        Authority = authority;
        Path = path;
        Query = query;
    }

    public string Scheme { get; }

    /// <summary>The bucket, container or host; empty for a local path.</summary>
    public string Authority { get; }

    /// <summary>The part after the authority, without a trailing slash. Only a local one can be relative.</summary>
    public string Path { get; }

    /// <summary>The query of a web address, with its question mark; otherwise empty.</summary>
    public string Query { get; }

    /// <summary>Whether it lies in S3, Google Cloud Storage or Azure Blob Storage.</summary>
    public bool IsInBucket => Scheme is "s3" or "gs" or "az";

    public bool IsWeb => Scheme is "http" or "https";

    /// <summary>The address for messages: without a password or a query, which may be a signature.</summary>
    public string Shown => IsLocal ? Path : $"{Scheme}://{Authority[(Authority.LastIndexOf('@') + 1)..]}{Path}";

    public bool IsLocal => Scheme == LocalScheme;

    public bool IsAbsolute => Path.StartsWith('/');

    /// <summary>The object key: <see cref="Path"/> without its leading slash.</summary>
    public string Key => Path.TrimStart('/');

    public string Name => Path[(Path.LastIndexOf('/') + 1)..];

    public StorePath? Parent => Path.LastIndexOf('/') switch
    {
        < 0 => null,
        0 => Path.Length == 1 ? null : WithPath("/"),
        var slash => WithPath(Path[..slash]),
    };

    public static StorePath Parse(string text)
    {
        if (text.StartsWith("file:/", StringComparison.Ordinal))
        {
            return new(LocalScheme, "", Tidy(text["file:".Length..]));
        }

        if (!HasScheme(text))
        {
            return new(LocalScheme, "", Tidy(text));
        }

        var schemeEnd = text.IndexOf("://", StringComparison.Ordinal);
        var scheme = text[..schemeEnd].ToLowerInvariant();
        var (rest, query) = (text[(schemeEnd + 3)..].TrimStart('/'), "");
        if (scheme is "http" or "https")
        {
            var parts = rest.Split('#')[0].Split('?', 2);
            (rest, query) = (parts[0], parts is [_, var given] ? $"?{given}" : "");
        }

        var slash = rest.IndexOf('/');
        var (authority, path) = slash < 0 ? (rest, "/") : (rest[..slash], Tidy(rest[slash..]));
        return new(scheme, authority, path, query);
    }

    public static bool HasScheme(string text)
    {
        var schemeEnd = text.IndexOf("://", StringComparison.Ordinal);
        return schemeEnd > 0 && char.IsAsciiLetter(text[0]) && text[..schemeEnd].All(char.IsAsciiLetterOrDigit);
    }

    /// <summary>Appends a relative name, which is never read as an address of its own.</summary>
    public StorePath Join(string relative) =>
        relative.Length == 0 ? this : WithPath(Tidy(Path.Length == 0 ? relative : $"{Path}/{relative}"));

    /// <summary>Reads what a user wrote: an absolute path or a URL stands for itself, anything else lies below this folder.</summary>
    public StorePath Resolve(string other)
    {
        var parsed = Parse(other);
        return parsed.IsAbsolute ? parsed : Join(other);
    }

    /// <summary>Folds <c>.</c> and <c>..</c> without looking at the store. Nothing climbs above the root.</summary>
    public StorePath Normalize()
    {
        if (IsAbsolute && !Path.Contains("/./", StringComparison.Ordinal) && !Path.Contains("/../", StringComparison.Ordinal)
            && !Path.EndsWith('.'))
        {
            return this;
        }

        var kept = new List<string>();
        foreach (var segment in Path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            if (segment == ".." && kept is [.., not ".."])
            {
                kept.RemoveAt(kept.Count - 1);
            }
            else if (segment != "." && !(segment == ".." && IsAbsolute))
            {
                kept.Add(segment);
            }
        }

        return new(Scheme, Authority, (IsAbsolute ? "/" : "") + string.Join('/', kept), Query);
    }

    /// <summary>The name of this path below <paramref name="folder"/>: empty for the folder itself, null outside it.</summary>
    public string? RelativeTo(StorePath folder)
    {
        if (Scheme != folder.Scheme || Authority != folder.Authority || !Path.StartsWith(folder.Path, StringComparison.Ordinal))
        {
            return null;
        }

        var rest = Path[folder.Path.Length..];
        return rest.Length == 0 || folder.Path == "/" ? rest : rest[0] == '/' ? rest[1..] : null;
    }

    public bool IsWithin(StorePath folder) => RelativeTo(folder) is not null;

    public int CompareTo(StorePath? other) => string.CompareOrdinal(ToString(), other?.ToString());

    /// <summary>The text that <see cref="Parse"/> reads back: a plain path if local, otherwise a URL.</summary>
    public override string ToString() => IsLocal ? Path : $"{Scheme}://{Authority}{Path}{Query}";

    public static bool operator <(StorePath left, StorePath right) => left.CompareTo(right) < 0;

    public static bool operator <=(StorePath left, StorePath right) => left.CompareTo(right) <= 0;

    public static bool operator >(StorePath left, StorePath right) => left.CompareTo(right) > 0;

    public static bool operator >=(StorePath left, StorePath right) => left.CompareTo(right) >= 0;

    private StorePath WithPath(string path) => new(Scheme, Authority, path);

    private static string Tidy(string path)
    {
        while (path.Contains("//", StringComparison.Ordinal))
        {
            path = path.Replace("//", "/", StringComparison.Ordinal);
        }

        return path.Length > 1 ? path.TrimEnd('/') : path;
    }
}
