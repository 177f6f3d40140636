using System.Collections.Concurrent;
using System.Globalization;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Workflow.Journaling;

/// <summary>
/// The files of a session's journal: numbered segments, which are added and never changed. A run may add one for every task, so in a
/// bucket the small ones are also bound into volumes. A volume is only a copy; what none has is read from the segment itself.
/// </summary>
internal sealed class JournalFolder(FileSystem files, StorePath workDirectory, Guid session)
{
    private const int VolumeSegments = 100;
    private const int LargestBound = 500;

    private readonly List<KeyValuePair<int, JournalSegment>> unbound = [];
    private int lastNumber;

    public StorePath Path { get; } = SessionsIn(workDirectory).Join($"{session}/journal");

    /// <summary>Whether each of its files costs a request.</summary>
    public bool IsRemote { get; } = !files.IsOnDisk(workDirectory);

    /// <summary>The folder that has one for each session.</summary>
    public static StorePath SessionsIn(StorePath workDirectory) => workDirectory.Join(".sluice");

    /// <summary>Every segment, in order.</summary>
    public async Task<IReadOnlyList<JournalSegment>> ReadAsync(CancellationToken cancellation)
    {
        var paths = await files.ListAsync(Path, 1, cancellation).Select(entry => entry.Path).ToListAsync(cancellation);
        var segments = new ConcurrentDictionary<int, JournalSegment>();
        await Parallel.ForEachAsync(paths.Where(IsVolume), FileTrees.InParallel(cancellation), async (path, token) =>
        {
            var volume = await ReadAsync(path, JournalJson.Default.JournalVolume, JournalVolume.CurrentFormat, token);
            foreach (var (number, segment) in volume?.Segments ?? [])
            {
                segments[number] = segment;
            }
        });

        var loose = paths.Where(path => NumberOf(path) > 0 && !segments.ContainsKey(NumberOf(path))).Order().ToList();
        await Parallel.ForEachAsync(loose, FileTrees.InParallel(cancellation), async (path, token) =>
        {
            if (await ReadAsync(path, JournalJson.Default.JournalSegment, JournalSegment.CurrentFormat, token) is { } segment)
            {
                segments[NumberOf(path)] = segment;
            }
        });

        foreach (var number in loose.Select(NumberOf).Where(segments.ContainsKey))
        {
            KeepForBinding(number, segments[number]);
        }

        lastNumber = paths.Select(NumberOf).Concat(segments.Keys).DefaultIfEmpty().Max();
        return [.. segments.OrderBy(segment => segment.Key).Select(segment => segment.Value)];
    }

    /// <summary>Returns the segment's number. Like <see cref="BindAsync"/>, it takes one caller at a time.</summary>
    public async Task<int> AddAsync(JournalSegment segment, CancellationToken cancellation)
    {
        var content = JsonSerializer.SerializeToUtf8Bytes(segment, JournalJson.Default.JournalSegment);

        // Another run of the same session may have taken the next number.
        while (!await files.TryCreateAsync(Path.Join($"{++lastNumber:D8}.json"), content, cancellation))
        {
        }

        KeepForBinding(lastNumber, segment);
        await BindAsync(VolumeSegments, cancellation);
        return lastNumber;
    }

    /// <summary>Binds the segments that no volume has, if they are at least so many.</summary>
    public async Task BindAsync(int fewest, CancellationToken cancellation)
    {
        if (unbound.Count < fewest)
        {
            return;
        }

        await Parallel.ForEachAsync(unbound.Chunk(VolumeSegments), FileTrees.InParallel(cancellation), async (segments, token) =>
        {
            var volume = new JournalVolume(JournalVolume.CurrentFormat, new(segments));
            var content = JsonSerializer.SerializeToUtf8Bytes(volume, JournalJson.Default.JournalVolume);
            await files.WriteBytesAsync(Path.Join($"{segments[0].Key:D8}-{segments[^1].Key:D8}.json"), content, token);
        });
        unbound.Clear();
    }

    private void KeepForBinding(int number, JournalSegment segment)
    {
        if (IsRemote && segment.Entries <= LargestBound)
        {
            unbound.Add(new(number, segment));
        }
    }

    // A segment cut short by a crash ordered no task, since orders wait for it.
    private async Task<T?> ReadAsync<T>(StorePath path, JsonTypeInfo<T> type, int newestFormat, CancellationToken cancellation)
        where T : class
    {
        try
        {
            return VersionedJson.ReadWithoutGaps(await files.ReadBytesAsync(path, cancellation), type, newestFormat, path);
        }
        catch (DamagedDocumentException)
        {
            return null;
        }
    }

    private static bool IsVolume(StorePath file) =>
        System.IO.Path.GetFileNameWithoutExtension(file.Name).Split('-') is [var first, var last] && Number(first) > 0 && Number(last) > 0;

    private static int NumberOf(StorePath segment) => Number(System.IO.Path.GetFileNameWithoutExtension(segment.Name));

    private static int Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : 0;
}
