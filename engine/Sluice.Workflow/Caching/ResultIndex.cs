using System.Collections.Concurrent;
using System.Text;
using Sluice.Staging.Documents;
using Sluice.Staging.Transfers;
using Sluice.Storage;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Caching;

/// <summary>
/// The journal's copies of the results in a bucket. With them and a <see cref="WorkSurvey"/>, a finished task costs a resume or a
/// recovery no request of its own. The task's directory remains the truth: a copy counts only while its original is there unchanged.
/// Any thread may call it.
/// </summary>
internal sealed class ResultIndex
{
    // A task with more to record than this is worth the two requests that it then costs.
    private const int LargestCopied = 16 << 10;

    private readonly FileSystem files;
    private readonly WorkDirectory work;
    private readonly Journal journal;
    private readonly WorkSurvey survey;
    private readonly bool isKept;
    private readonly Dictionary<string, ResultCopy> byFirstTry = [];
    private readonly Dictionary<string, ResultCopy> byDirectory = [];
    private readonly ConcurrentDictionary<string, ResultCopy> confirmed = [];

    public ResultIndex(FileSystem files, WorkDirectory work, Journal journal, IEnumerable<ResultCopy> recorded, TimeProvider clock)
    {
        (this.files, this.work, this.journal) = (files, work, journal);
        survey = new(files, work, clock, IsOfInterest);
        isKept = !files.IsOnDisk(work.Path);
        foreach (var copy in isKept ? recorded : [])
        {
            byFirstTry[copy.From ?? copy.Hash] = byDirectory[copy.Hash] = copy;
        }
    }

    /// <summary>Records where a search through a task's tries has led.</summary>
    public async Task AddAsync(TaskTry first, TaskTry found, TaskResult result, string? standardOutput, CancellationToken cancellation)
    {
        if (!isKept || TaskDocuments.Encode(result) is not { Length: <= LargestCopied } document)
        {
            return;
        }

        // Whoever has just written a result does not know its version. One that holds a secret has none, and is never copied.
        var original = work.DirectoryOf(found.Hash).Join(TaskFiles.Result);
        if ((result.StoredVersion ?? (await files.TryReadWithVersionAsync(original, cancellation))?.Version) is { } version)
        {
            journal.Append(new ResultCopy(found.Hash, found.Number, version, document)
            {
                From = first == found ? null : first.Hash,
                StandardOutput = standardOutput?.Length <= LargestCopied ? standardOutput : null,
            });
        }
    }

    /// <summary>Where the last search from this try led, as it was then; null if there was none.</summary>
    public Standing? Find(TaskTry first)
    {
        if (!byFirstTry.TryGetValue(first.Hash, out var copy))
        {
            return null;
        }

        var found = copy.Try == first.Number ? first : new(first.Key, copy.Try);
        return copy.Try >= first.Number && found.Hash == copy.Hash && Decode(copy) is { } result
            ? new(found, result, Order: null) { Copy = copy }
            : null;
    }

    /// <summary>Whether the original of a copy, and these of its outputs, are in its directory as they were recorded.</summary>
    public async Task<bool> ConfirmAsync(ResultCopy copy, IReadOnlyList<OutputFile> outputs, CancellationToken cancellation)
    {
        var directory = work.DirectoryOf(copy.Hash);
        var (stored, original) = (await survey.ListAsync(copy.Hash, cancellation), directory.Join(TaskFiles.Result));
        if (!stored.Any(entry => entry.Path == original && entry.Version == copy.Version)
            || await Manifests.FindDamageAsync(files, directory, outputs, stored, cancellation) is not null)
        {
            return false;
        }

        confirmed[copy.Hash] = copy;
        return true;
    }

    /// <summary>An output of a confirmed result and all in it, each named relative to it; null for any other file.</summary>
    public IReadOnlyList<OutputFile>? RecordOf(StorePath output)
    {
        if (work.TryOf(output) is not { } hash || !confirmed.TryGetValue(hash, out var copy))
        {
            return null;
        }

        var directory = work.DirectoryOf(hash);
        var record = (from file in Decode(copy)!.Manifest
                      let name = directory.Join(file.Name).RelativeTo(output)
                      where name is not null
                      select file with { Name = name }).ToList();
        return record.Exists(file => file.Name.Length == 0) ? record : null;
    }

    private TaskResult? Decode(ResultCopy copy)
    {
        try
        {
            return TaskDocuments.DecodeResult(copy.Document, work.DirectoryOf(copy.Hash));
        }
        catch (IOException)
        {
            // The original tells what is wrong, if anything is.
            return null;
        }
    }

    // Most of a directory is the task's script and logs, which matter only to a result that lists them among its outputs.
    private bool IsOfInterest(string hash, string name) => byDirectory.TryGetValue(hash, out var copy)
        && (name == TaskFiles.Result || !TaskFiles.IsOne(name) || copy.Document.AsSpan().IndexOf(Encoding.UTF8.GetBytes(name)) >= 0);
}
