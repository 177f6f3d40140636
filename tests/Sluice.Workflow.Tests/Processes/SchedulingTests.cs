using Sluice.Workflow.Hosting;
using Sluice.Workflow.Tests.Journaling;

namespace Sluice.Workflow.Tests.Processes;

public sealed class SchedulingTests
{
    // A task fails if another holds the lock.
    private const string Exclusive = """
        process ALONE {
            input: val n
            script: 'mkdir ../../../lock; sleep 0.05; rmdir ../../../lock'
        }
        workflow { ALONE(channel.of(1..4)) }
        """;

    [Theory]
    [InlineData("process.maxForks = 1")]
    [InlineData("process.cpus = 5")]
    [InlineData("process.memory = 2.GB; executor.memory = 3.GB")]
    [InlineData("executor.queueSize = 1")]
    public async Task Tasks_keep_within_the_limits(string config)
    {
        using var pipeline = new TestPipeline(Exclusive, config);

        Assert.Equal(4, (await pipeline.SucceedAsync()).Names(TaskState.Succeeded).Length);
    }

    [Theory]
    [InlineData("finish", TaskState.Succeeded)]
    [InlineData("terminate", TaskState.Aborted)]
    public async Task After_a_failure_a_running_task_finishes_or_is_stopped(string strategy, TaskState expected)
    {
        using var pipeline = new TestPipeline($$"""
            process SLOW {
                output: val true
                script: 'touch ../../../started; until [ -e ../../../released ]; do sleep 0.05; done'
            }
            process NEXT {
                input: val ready
                script: 'true'
            }
            process FAIL {
                errorStrategy '{{strategy}}'
                script: 'until [ -e ../../../started ]; do sleep 0.05; done; echo why >&2; exit 7'
            }
            workflow {
                main:
                SLOW | NEXT
                FAIL()
                onError: println "$workflow.exitStatus $workflow.errorMessage"
            }
            """);
        pipeline.OnTask = task =>
        {
            if (task.ErrorAction == "finish")
            {
                pipeline.Folder.Write("released", "");
            }
        };

        var run = await pipeline.FailAsync();

        Assert.Equal(["7 why"], run.Printed);
        Assert.Contains("SLOW", run.Names(expected));
        Assert.DoesNotContain("NEXT", run.Names(TaskState.Succeeded));
    }

    [Fact]
    public async Task A_process_stops_retrying_after_its_errors_pass_the_limit()
    {
        using var pipeline = new TestPipeline("""
            process FAIL {
                errorStrategy 'retry'
                maxRetries 9
                maxErrors 2
                script: 'false'
            }
            workflow { FAIL() }
            """);

        Assert.Equal(["retry", "retry", "terminate"], (await pipeline.FailAsync()).Tasks.Select(task => task.ErrorAction));
    }

    [Fact]
    public async Task Inputs_beyond_those_that_may_wait_as_tasks_are_taken_in_their_turn()
    {
        using var cluster = new SimulatedCluster(
            """
            process KEEP {
                fair true
                maxForks 900
                input: val number
                output: val number
                when: number % 1000 != 0
                exec: number
            }
            workflow { KEEP(channel.of(1..21000)).toList().view { all -> all == (1..21000).findAll { it % 1000 } } }
            """,
            seed: 0);

        Assert.Equal(["true\n"], (await cluster.EvaluateAsync()).Printed);
    }

    [Theory]
    [InlineData("", 5300, new[] { 0, 250, 500 })]
    [InlineData("maxForks 300", 303, new[] { 0, 1, 2, 3 })]
    public async Task Waiting_tasks_follow_in_waves_unless_the_pipeline_sets_the_limit(string directive, int tasks, int[] endedBefore)
    {
        using var cluster = new SimulatedCluster(
            $$"""
            ended = []
            planned = [] as TreeSet
            process COUNT {
                {{directive}}
                tag { planned << ended.size(); number }
                input: val number
                output: val number
                exec: number
            }
            workflow { COUNT(channel.of(1..{{tasks}})).map { ended.add(it) }.count().view { planned.join(' ') } }
            """,
            seed: 0);

        Assert.Equal([$"{string.Join(' ', endedBefore)}\n"], (await cluster.EvaluateAsync()).Printed);
    }

    [Fact]
    public async Task A_preview_runs_no_task()
    {
        using var pipeline = new TestPipeline(Exclusive);

        Assert.Empty((await pipeline.SucceedAsync(request => request with { Preview = true })).Tasks);
        Assert.Empty(pipeline.Folder.FilesIn("work"));
    }
}
