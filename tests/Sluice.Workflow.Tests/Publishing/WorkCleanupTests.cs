using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Publishing;

public sealed class WorkCleanupTests
{
    private readonly Guid session = Guid.NewGuid();

    [Fact]
    public async Task The_directory_of_an_aborted_task_is_removed()
    {
        using var pipeline = new TestPipeline("process SLOW { script: 'sleep 600' }\nworkflow { SLOW() }");
        var run = await pipeline.RunAsync(request => request with { Session = session }, task => task.State == TaskState.Running);

        Assert.Equal(["SLOW"], run.Names(TaskState.Aborted));
        await AssertRemovedAsync(pipeline, run);
    }

    [Fact]
    public async Task The_directory_of_a_task_with_a_store_directory_is_removed()
    {
        using var pipeline = new TestPipeline("""
            process INDEX {
                storeDir 'store'
                output: path 'index'
                script: 'touch index'
            }
            workflow { INDEX() }
            """);

        await AssertRemovedAsync(pipeline, await pipeline.SucceedAsync(request => request with { Session = session }));

        Assert.Equal(["index"], pipeline.Folder.FilesIn("store"));
    }

    private async Task AssertRemovedAsync(TestPipeline pipeline, RunRecord run)
    {
        using var files = new Storage.FileSystem().AddLocalDisk();
        var work = pipeline.Folder["work"];
        var directory = SessionTasks.DirectoryOf(work, Assert.Single(run.Tasks).Hash!).Path;
        Assert.True(Directory.Exists(directory));

        await WorkCleanup.RemoveSessionAsync(files, work, session, TimeProvider.System, TestContext.Current.CancellationToken);

        Assert.False(Directory.Exists(directory));
    }
}
