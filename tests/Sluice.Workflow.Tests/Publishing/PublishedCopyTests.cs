using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Publishing;

public sealed class PublishedCopyTests
{
    private const string Copying = """
        process COPY {
            publishDir 'work/results', mode: 'copy'
            input: path reads
            output: path 'out'
            script: "mkdir out; cp $reads out/copy; ln -s nowhere out/dangling; ln -s . out/loop"
        }
        workflow { COPY(file('work/reads')) }
        """;

    [Fact]
    public async Task A_link_that_cannot_be_copied_is_reported()
    {
        using var pipeline = new TestPipeline(Copying);
        pipeline.Folder.Write("work/reads", "acgt");

        var run = await pipeline.SucceedAsync();

        Assert.Equal(["out/copy"], pipeline.Folder.FilesIn("work/results"));
        Assert.Contains(run.Log, line => line.Contains("out/dangling is not published", StringComparison.Ordinal));
        Assert.Contains(run.Log, line => line.Contains("out/loop is not published", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Cleaning_up_a_session_spares_its_inputs_and_results_and_other_sessions()
    {
        using var pipeline = new TestPipeline(Copying);
        using var files = new Storage.FileSystem().AddLocalDisk();
        var (cleaned, other) = (Guid.NewGuid(), Guid.NewGuid());
        pipeline.Folder.Write("work/reads", "acgt");
        var first = await pipeline.SucceedAsync(request => request with { Session = cleaned });
        var second = await pipeline.SucceedAsync(request => request with { Session = other });
        Task<int> CleanAsync() => WorkCleanup.RemoveSessionAsync(
            files, pipeline.Folder["work"], cleaned, TimeProvider.System, TestContext.Current.CancellationToken);

        Assert.Equal((1, 0), (await CleanAsync(), await CleanAsync()));

        Assert.False(Directory.Exists(first.Tasks[^1].Directory!.Path));
        Assert.True(Directory.Exists(second.Tasks[^1].Directory!.Path));
        Assert.Equal(("acgt", "acgt"), (pipeline.Folder.Read("work/reads"), pipeline.Folder.Read("work/results/out/copy")));
    }
}
