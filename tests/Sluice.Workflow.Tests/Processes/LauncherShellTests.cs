using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Processes;

/// <summary>Local tasks take turns in one shell, and none may notice.</summary>
public sealed class LauncherShellTests
{
    private const string OneAtATime = "executor.queueSize = 1; process.errorStrategy = 'ignore'";

    [Fact]
    public async Task A_task_has_no_variable_of_the_one_before()
    {
        using var pipeline = new TestPipeline(
            """
            process FIRST {
                secret 'TOKEN'
                script: 'true'
            }
            process SECOND {
                input: env 'GIVEN'
                script: 'export OWN=own; exit 3'
            }
            process LAST {
                output: stdout
                script: 'printf "${TOKEN-}${GIVEN-}${OWN-}$status$(cat)"'
            }
            workflow { FIRST(); SECOND('given'); LAST().view() }
            """,
            OneAtATime);
        pipeline.Environment["status"] = "the user's";

        var run = await pipeline.SucceedAsync(request => request with { Secrets = new Dictionary<string, string> { ["TOKEN"] = "hush" } });

        Assert.Equal(["the user's"], run.Printed);
    }

    [Theory]
    [InlineData("exit 7", 7)]
    [InlineData("kill -KILL $$", 137)]
    [InlineData("kill -KILL $PPID", 137)]
    public async Task However_a_task_ends_its_status_is_known_and_the_next_one_runs(string ending, int status)
    {
        using var pipeline = new TestPipeline(
            $"process END {{ script: '{ending}' }}\nprocess NEXT {{ script: 'true' }}\nworkflow {{ END(); NEXT() }}", OneAtATime);

        var run = await pipeline.SucceedAsync();

        Assert.Equal(status, run.Tasks.Single(task => task.State == TaskState.Failed).Result!.ExitStatus);
        Assert.Equal(["NEXT"], run.Names(TaskState.Succeeded));
    }

    [Fact]
    public async Task A_script_that_is_killed_has_that_in_its_error_stream() =>
        Assert.Contains("Killed", await TestPipeline.ErrorOfAsync("process END { script: 'kill -KILL $$' }\nworkflow { END() }"));

    [Fact]
    public async Task What_bash_prints_as_it_starts_is_not_taken_for_a_status()
    {
        using var pipeline = new TestPipeline("process WORK { script: 'exit 5' }\nworkflow { WORK() }", OneAtATime);
        pipeline.Folder.Write("greeting", "echo 0; echo job ended 0; printf welcome");
        pipeline.Environment["BASH_ENV"] = pipeline.Folder["greeting"].Path;

        Assert.Equal(5, (await pipeline.SucceedAsync()).Tasks.Single().Result!.ExitStatus);
    }
}
