namespace Sluice.Workflow.Tests.Processes;

/// <summary>What a task must not leave in the work directory.</summary>
public sealed class WorkDirectoryTests
{
    [Fact]
    public async Task A_secret_reaches_its_task_and_no_file()
    {
        using var pipeline = new TestPipeline("""
            process USE {
                secret 'TOKEN'
                output: stdout
                script: 'printf ${#TOKEN}'
            }
            workflow { USE().view() }
            """);

        var run =
            await pipeline.SucceedAsync(request => request with { Secrets = new Dictionary<string, string> { ["TOKEN"] = "hunter2" } });

        Assert.Equal(["7"], run.Printed);
        Assert.DoesNotContain(pipeline.Folder.FilesIn("work"), file => pipeline.Folder.Read($"work/{file}").Contains("hunter2"));
    }

    [Fact]
    public async Task With_scratch_only_the_outputs_reach_the_work_directory()
    {
        using var pipeline = new TestPipeline("""
            process MAKE {
                scratch 'fast-disk'
                output: path 'link'
                script: 'echo data > temporary; ln -s temporary link'
            }
            workflow { MAKE().view { it.text.trim() } }
            """);

        Assert.Equal(["data"], (await pipeline.SucceedAsync()).Printed);
        Assert.DoesNotContain(pipeline.Folder.FilesIn(""), file => file.EndsWith("temporary", StringComparison.Ordinal));
    }
}
