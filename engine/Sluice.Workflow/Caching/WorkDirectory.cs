using System.Collections.Concurrent;
using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Workflow.Caching;

/// <summary>The layout of the work directory, and what this run knows of the files in it.</summary>
internal sealed class WorkDirectory(FileSystem files, StorePath path)
{
    private const string GeneratedFolder = "generated";

    private readonly ConcurrentDictionary<UInt128, string[]> executablesByTask = [];
    private readonly ConcurrentDictionary<StorePath, int> changes = [];

    public StorePath Path => path;

    public static StorePath DirectoryOf(StorePath workDirectory, string hash) => workDirectory.Join($"{hash[..2]}/{hash[2..]}");

    public StorePath DirectoryOf(string hash) => DirectoryOf(path, hash);

    /// <summary>Where a copy of a file that tasks cannot reach is kept.</summary>
    public StorePath CopyOf(string digest, string name) => path.Join($"stage/{digest}/{name}");

    /// <summary>Stores a file that the pipeline made, at an address that depends only on its name and content.</summary>
    public async Task<StorePath> StoreAsync(string name, byte[] content, CancellationToken cancellation)
    {
        var target = GeneratedFile(Digests.Of(content), name);
        if (await files.StatAsync(target, cancellation) is not { } existing || existing.Size != content.Length)
        {
            await files.WriteBytesAsync(target, content, cancellation);
        }

        return target;
    }

    /// <summary>The address of a file that the pipeline made, given the digest of its content.</summary>
    public StorePath GeneratedFile(string digest, string name)
    {
        var folder = path.Join($"{GeneratedFolder}/{digest}");
        return folder.Join(name).Normalize() is var file && file != folder && file.IsWithin(folder)
            ? file
            : throw new IOException($"'{name}' is not a name for a file: it leads outside its folder.");
    }

    public void AddResult(string hash, TaskResult result) =>
        executablesByTask[Digests.ToNumber(hash)] = [.. result.Manifest.Where(file => file.IsExecutable).Select(file => file.Name)];

    /// <summary>Whether the address alone fixes the content: it is a generated file, or an output of a result that was checked.</summary>
    public bool IsImmutable(StorePath file) => Split(file) is [GeneratedFolder, _, _] || TaskOf(file) is not null;

    /// <summary>
    /// Whether a file, by its real address, is one of the engine's own, which stay as they are for as long as they exist.
    /// </summary>
    public bool IsSettled(StorePath located) =>
        located.RelativeTo(files.Locate(path))?.Split('/') is [GeneratedFolder, ..] or [{ Length: 2 }, { Length: 30 }, ..];

    /// <summary>Notes that the pipeline's code has changed a file, so that what is known of it no longer holds.</summary>
    public void MarkChanged(StorePath located) => changes.AddOrUpdate(located, 1, (_, count) => count + 1);

    public int ChangesTo(StorePath file) => changes.GetValueOrDefault(files.Locate(file));

    /// <summary>The programs in an output, relative to it, as its manifest has them; null if there are none.</summary>
    public IReadOnlyList<string>? ExecutablesIn(StorePath output)
    {
        if (TaskOf(output) is not { } hash)
        {
            return null;
        }

        var executables = executablesByTask[Digests.ToNumber(hash)];
        var names = executables.Select(name => DirectoryOf(hash).Join(name).RelativeTo(output)).OfType<string>().ToList();
        return names.Count > 0 ? names : null;
    }

    /// <summary>The name of a file within the task's directory, or the folder of generated files, that holds it; else null.</summary>
    public string? NameWithinTask(StorePath file) => Split(file) is [_, _, var name] ? name : file.IsWithin(path) ? file.Name : null;

    /// <summary>The hash of the try whose directory holds a file; else null.</summary>
    public string? TryOf(StorePath file) => Split(file) is [var first, var rest, _] && Digests.IsOne(first + rest) ? first + rest : null;

    private string? TaskOf(StorePath file) =>
        TryOf(file) is { } hash && executablesByTask.ContainsKey(Digests.ToNumber(hash)) ? hash : null;

    private string[] Split(StorePath file) => file.RelativeTo(path)?.Split('/', 3) ?? [];
}
