using Sluice.Interpreter.Hosting;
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
    public void Add(Publication publication, bool ignoreErrors)
    {
        graph.NoteOrigin(publication.Target, FileOrigin.Publishing, [publication.Source]);
        graph.Loop.Await(TryAsync(publication, ignoreErrors), problem =>
        {
            if (problem is not null)
            {
                host.Write(OutputKind.Warning, problem);
            }
        });
    }

    private async Task<string?> TryAsync(Publication publication, bool ignoreErrors)
    {
        try
        {
            await (publication.Mode == PublishMode.Move && journal.Memory is { } memory
                ? MoveAsync(publication, memory)
                : publisher.PublishAsync(publication with { Recorded = journal.Results.RecordOf(publication.Source) }, cancellation));
            return null;
        }
        catch (IOException error) when (ignoreErrors)
        {
            return error.Message;
        }
    }

    // A recovery must not copy again from a source that is partly gone, so the copy is on record before the deletion starts.
    private async Task MoveAsync(Publication move, LaunchMemory record)
    {
        var copied = $"copied {move.Source} {move.Target}";
        if (record.Recall(copied) is null)
        {
            await publisher.PublishAsync(move with { Mode = PublishMode.Copy }, cancellation);
            record.Note(copied);
            await record.FlushAsync();
        }

        var moved = $"moved {move.Source} {move.Target}";
        if (record.Recall(moved) is null)
        {
            await publisher.RemoveSourceAsync(move, cancellation);
            record.Note(moved);
        }
    }
}
