using System.Text.Json;
using Sluice.Api.Views;
using Sluice.Operator.Indexing;
using Sluice.Reports;

namespace Sluice.Operator.Serving;

/// <summary>Where an attempt's record is: on a line of a batch or, with a batch of -1, among the open ones.</summary>
internal readonly record struct TaskPlace(int Batch, int Line);

/// <summary>The attempts of a launch. A query scans their rows, and unpacks only the records that it returns.</summary>
internal sealed class TaskTable(LaunchView view, LaunchIndex index, IReadOnlyList<OpenTask> open, DateTimeOffset now)
{
    private const int BatchesAtOnce = 8;

    public LaunchIndex Index => index;

    public static async Task<TaskTable> OpenAsync(LaunchView view, TimeProvider clock)
    {
        var (index, open) = await view.ReadAsync();
        return new(view, index, open, clock.GetUtcNow());
    }

    /// <summary>What a list shows of an attempt.</summary>
    public static TaskRecord Brief(TaskRecord task) => task with { Script = null, Environment = null, Inputs = null };

    public async Task<TaskPage> PageAsync(TaskQuery query)
    {
        var matches = await ScanAsync(TaskRow.FilterOf(query), row => row.KeyFor(query.Sort));
        var sorted = query.Descending ? matches.OrderByDescending(match => match.Key) : matches.OrderBy(match => match.Key);
        return new(matches.Count, await ReadAsync(sorted.Skip(query.Offset).Take(query.Limit).Select(match => match.Place), Brief));
    }

    /// <summary>The attempts that have started, in that order, thinned evenly to a limit.</summary>
    public async Task<TaskPage> TimelineAsync(string? process, int limit)
    {
        var isWanted = TaskRow.FilterOf(new() { Process = process });
        var matches = await ScanAsync(row => row.Start >= 0 && isWanted(row), row => row.KeyFor(TaskSort.Start));
        matches.Sort((first, second) => first.Key.CompareTo(second.Key));
        var count = Math.Min(limit, matches.Count);
        var places = Enumerable.Range(0, count)
            .Select(step => matches[(int)((long)step * (matches.Count - 1) / Math.Max(1, count - 1))].Place);
        return new(matches.Count, await ReadAsync(places, Brief));
    }

    public async Task<TaskRecord> FindAsync(long id) => await ScanAsync(row => row.Id == id, row => row.Id) is [var match, ..]
        ? await ReadAsync(match.Place)
        : throw Refusal.NotFound($"The run's latest launch has no task with the id {id}.");

    public async Task<List<(TKey Key, TaskPlace Place)>> ScanAsync<TKey>(Func<TaskRow, bool> isWanted, Func<TaskRow, TKey> keyOf)
    {
        List<(TKey, TaskPlace)> matches = [];
        foreach (var numbers in Enumerable.Range(0, index.Tasks.Count).Chunk(BatchesAtOnce))
        {
            foreach (var (number, batch) in numbers.Zip(await Task.WhenAll(numbers.Select(ReadBatchAsync))))
            {
                Scan(number, batch.Rows);
            }
        }

        Scan(-1, open.Select(task => TaskRow.Of(task, view.Recorder!.Mask, now)));
        return matches;

        void Scan(int batch, IEnumerable<TaskRow> rows) =>
            matches.AddRange(rows.Index().Where(row => isWanted(row.Item))
                .Select(row => (keyOf(row.Item), new TaskPlace(batch, row.Index))));
    }

    public async Task<TaskRecord> ReadAsync(TaskPlace place) => (await ReadAsync([place], task => task))[0];

    public async Task<TaskRecord[]> ReadAsync(IEnumerable<TaskPlace> places, Func<TaskRecord, TaskRecord> trim)
    {
        var wanted = places.Index().ToList();
        var records = new TaskRecord[wanted.Count];
        foreach (var batch in wanted.GroupBy(entry => entry.Item.Batch))
        {
            var lines = batch.Key < 0 ? null : Batch.LinesOf((await ReadBatchAsync(batch.Key)).Content);
            foreach (var (position, place) in batch)
            {
                records[position] = trim(lines is null ? view.Recorder!.RecordOf(open[place.Line]) : Parse(lines[place.Line]));
            }
        }

        return records;
    }

    private static TaskRecord Parse(ReadOnlyMemory<byte> line) => JsonSerializer.Deserialize(line.Span, ReportJson.Default.TaskRecord)!;

    private Task<RowBatch> ReadBatchAsync(int number) => view.ReadBatchAsync(index.Tasks[number], content =>
    {
        var names = new Dictionary<string, string>();
        string Shared(string name) => names.GetValueOrDefault(name) ?? (names[name] = name);

        var rows = Batch.LinesOf(content).Select(Parse)
            .Select(task => TaskRow.Of(task with { Process = Shared(task.Process) }))
            .ToArray();
        return (new RowBatch(content, rows), content.Length + rows.Sum(row => TaskRow.UsualBytes + (2L * row.Name.Length)));
    });

    private sealed record RowBatch(byte[] Content, TaskRow[] Rows);
}
