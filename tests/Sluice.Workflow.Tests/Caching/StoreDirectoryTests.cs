namespace Sluice.Workflow.Tests.Caching;

public sealed class StoreDirectoryTests
{
    [Fact]
    public async Task A_task_that_stores_its_files_does_not_vouch_for_another_with_the_same_glob()
    {
        using var pipeline = new TestPipeline("""
            process INDEX {
                storeDir 'store'
                input: val sample
                output: path '*/index'
                script: "mkdir $sample; touch $sample/index"
            }
            workflow { INDEX('gut') }
            """);

        // A file in the place of its folder breaks off the first task's copy.
        var obstacle = pipeline.Folder.Write("store/gut", "");
        await pipeline.FailAsync();
        File.Delete(obstacle.Path);
        pipeline.Edit("main.nf", "'gut'", "'liver'");
        await pipeline.SucceedAsync();

        pipeline.Edit("main.nf", "'liver'", "'gut'");
        await pipeline.SucceedAsync();

        Assert.Equal(["gut/index", "liver/index"], pipeline.Folder.FilesIn("store"));
    }
}
