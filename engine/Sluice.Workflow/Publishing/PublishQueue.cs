using Sluice.Interpreter.Hosting;
using Sluice.Storage;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Publishing;

/// <summary>Publishes in the background, and keeps the run from succeeding until all is there.</summary>
/// <param name="graph">The run.</param>
/// <param name="publisher">Does the work.</param>
/// <param name="host">Takes the warnings.</param>
/// <param name="journal">Knows cached outputs, and what this launch has moved.</param>
/// <param name="cancellation">Only the run's cancellation: a failing run still publishes what its finished tasks gave.</param>
internal sealed class PublishQueue(Graph graph, Publisher publisher, IHost host, RunJournal journal, CancellationToken cancellation)
{
    /// <summary>Publishes the files of one task or item. What is moved is deleted last, since several rules may read it.</summary>
    public void Add(IReadOnlyList<Publication> publications)
    {
        var moves = publications.Where(publication => publication.Mode == PublishMode.Move).ToList();
        var placements = new List<Task<Failure?>>();
        foreach (var publication in publications)
        {
            graph.NoteOrigin(publication.Target, FileOrigin.Publishing, [publication.Source]);
            var placing = moves.Count > 0 && journal.Memory is { } memory ? PlaceOnceAsync(publication, memory) : PlaceAsync(publication);
            placements.Add(TryAsync(publication, placing));
            graph.Loop.Await(placements[^1], Warn);
        }

        if (moves.Count > 0)
        {
            var failures = FailuresOfAsync(placements);
            moves.ForEach(move => graph.Loop.Await(TryAsync(move, RemoveSourceAsync(move, failures)), Warn));
        }
    }

    private static async Task<Failure?> TryAsync(Publication publication, Task work)
    {
        try
        {
            await work;
            return null;
        }
        catch (IOException error) when (publication.IgnoresErrors)
        {
            return new(publication.Source, error.Message);
        }
    }

    private static async Task<List<Failure>> FailuresOfAsync(List<Task<Failure?>> placements) =>
        [.. (await Task.WhenAll(placements)).OfType<Failure>()];

    private void Warn(Failure? failure)
    {
        if (failure is not null)
        {
            host.Write(OutputKind.Warning, failure.Message);
        }
    }

    // With a record, a listing can vouch for the target. It may be minutes old, so a move does not rely on it.
    private Task PlaceAsync(Publication publication)
    {
        var needsTransfer = publication is { Mode: PublishMode.Move } or { Overwrite: Overwrite.Always };
        var recorded = needsTransfer ? null : journal.Results.RecordOf(publication.Source);
        return publisher.PublishAsync(publication with { Recorded = recorded }, cancellation);
    }

    // A recovery must not copy again from a source that is partly gone, so each copy is on record before the deletion starts.
    private async Task PlaceOnceAsync(Publication publication, LaunchMemory memory)
    {
        var copied = $"copied {publication.Source} {publication.Target}";
        if (memory.Recall(copied) is null)
        {
            await PlaceAsync(publication);
            memory.Note(copied);
            await memory.FlushAsync();
        }
    }

    private async Task RemoveSourceAsync(Publication move, Task<List<Failure>> failures)
    {
        var isStillNeeded = (await failures).Exists(failed => failed.Source.IsWithin(move.Source) || move.Source.IsWithin(failed.Source));
        var moved = $"moved {move.Source} {move.Target}";
        if (!isStillNeeded && journal.Memory?.Recall(moved) is null)
        {
            await publisher.RemoveSourceAsync(move, cancellation);
            journal.Memory?.Note(moved);
        }
    }

    /// <summary>A publication that failed, under a rule that lets the run go on.</summary>
    private sealed record Failure(StorePath Source, string Message);
}
