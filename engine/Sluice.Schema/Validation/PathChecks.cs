using Sluice.Interpreter;
using Sluice.Storage;
using Sluice.Storage.Globs;

namespace Sluice.Schema.Validation;

/// <summary>What a schema can ask about a path. As in nf-schema, a path in a bucket is taken on trust.</summary>
internal sealed class PathChecks(ScriptRuntime runtime)
{
    private readonly Dictionary<string, IReadOnlyList<FileEntry>> found = [];

    public string? CheckExistence(string text, bool mustExist) => Check(text, () => (Find(text).Count > 0, mustExist) switch
    {
        (false, true) => $"the file or directory '{text}' does not exist",
        (true, false) => $"the file or directory '{text}' should not exist",
        _ => null,
    });

    // Only a local path can be told to be a folder, so no other is looked up for that.
    public string? CheckFormat(string format, string text) => Check(text, () => format switch
    {
        "file-path" when IsLocal(text) && Find(text) is [{ IsDirectory: true }] => $"'{text}' is not a file, but a directory",
        "directory-path" when IsLocal(text) && Find(text) is [{ IsDirectory: false }] => $"'{text}' is not a directory, but a file",
        "file-path-pattern" when !Find(text).Any(entry => !entry.IsDirectory) => $"No files were found using the glob pattern '{text}'",
        _ => null,
    });

    public bool IsFile(string text)
    {
        try
        {
            return Find(text) is [{ IsDirectory: false }] && !Glob.IsPattern(text);
        }
        catch (IOException)
        {
            // Whoever reads the file next reports why it cannot be reached.
            return false;
        }
    }

    private static bool IsLocal(string text) => StorePath.Parse(text).IsLocal;

    private static string? Check(string text, Func<string?> check)
    {
        try
        {
            return StorePath.Parse(text).IsInBucket ? null : check();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return $"cannot look at '{text}': {error.Message}";
        }
    }

    private IReadOnlyList<FileEntry> Find(string text)
    {
        if (!found.TryGetValue(text, out var entries))
        {
            var host = runtime.Host;
            found[text] = entries = IsLocal(text) && Glob.IsPattern(text)
                ? runtime.Wait(token => host.Files.GlobAsync(host.LaunchDirectory, text, new GlobOptions(EntryFilter.Any), token))
                : runtime.Wait(token => host.Files.StatAsync(runtime.ToPath(text).Location, token)) is { IsBrokenLink: false } entry
                    ? [entry]
                    : [];
        }

        return entries;
    }
}
