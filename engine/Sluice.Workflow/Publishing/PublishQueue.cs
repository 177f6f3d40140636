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
    /// <summary>Publishes the files of one task or item. What is moved is deleted last, since several rules may read it.</summary>
    public void Add(IReadOnlyList<Publication> publications)
    {
        var placements = new List<Task<string?>>();
        foreach (var publication in publications)
        {
            graph.NoteOrigin(publication.Target, FileOrigin.Publishing, [publication.Source]);
            placements.Add(ProblemOfAsync(publication, PlaceAsync(publication)));
            graph.Loop.Await(placements[^1], Warn);
        }

        foreach (var move in publications.Where(publication => publication.Mode == PublishMode.Move))
        {
            graph.Loop.Await(ProblemOfAsync(move, RemoveSourceAsync(move, placements)), Warn);
        }
    }

    private static async Task<string?> ProblemOfAsync(Publication publication, Task work)
    {
        try
        {
            await work;
            return null;
        }
        catch (IOException error) when (publication.IgnoresErrors)
        {
            return error.Message;
        }
    }

    private void Warn(string? problem)
    {
        if (problem is not null)
        {
            host.Write(OutputKind.Warning, problem);
        }
    }

    // A recovery must not copy again from a source that is partly gone, so the copy is on record before the deletion starts.
    private async Task PlaceAsync(Publication publication)
    {
        if (publication.Mode != PublishMode.Move)
        {
            await publisher.PublishAsync(publication with { Recorded = journal.Results.RecordOf(publication.Source) }, cancellation);
            return;
        }

        var copied = $"copied {publication.Source} {publication.Target}";
        if (journal.Memory?.Recall(copied) is null)
        {
            await publisher.PublishAsync(publication, cancellation);
            journal.Memory?.Note(copied);
            await (journal.Memory?.FlushAsync() ?? Task.CompletedTask);
        }
    }

    private async Task RemoveSourceAsync(Publication move, List<Task<string?>> placements)
    {
        var problems = await Task.WhenAll(placements);
        var moved = $"moved {move.Source} {move.Target}";
        if (problems.All(problem => problem is null) && journal.Memory?.Recall(moved) is null)
        {
            await publisher.RemoveSourceAsync(move, cancellation);
            journal.Memory?.Note(moved);
        }
    }
}
