using Sluice.Workflow.Hosting;
using static Sluice.Workflow.Hosting.TaskState;

namespace Sluice.Workflow.Tests.Caching;

public sealed class ResumeTests
{
    private const string Chain = """
        params.minimum = 1
        params.unused = 1

        def flags() { "--fast" }

        process TRIM {
            tag "$reads.baseName"
            input: path reads
            output: path '*.trimmed', emit: trimmed
            script:
            "annotate $reads ${flags()} $params.minimum ${task.ext.args} ${Names.tool()} > ${reads.baseName}.trimmed; sh $projectDir/assets/note.sh >> $launchDir/marks # $task.cpus"
        }

        process MERGE {
            input: path all
            output: stdout
            script: "cat $all"
        }

        workflow { channel.fromPath('data/*') | TRIM | collect | MERGE | view }
        """;

    [Theory]
    [InlineData("data/a.txt", "aaa", "AAA", "MERGE,TRIM (a)")]
    [InlineData("main.nf", "cat $all", "cat -n $all", "MERGE")]
    [InlineData("main.nf", "minimum = 1", "minimum = 2", "MERGE,TRIM (a),TRIM (b)")]
    [InlineData("main.nf", "--fast", "--slow", "MERGE,TRIM (a),TRIM (b)")]
    [InlineData("lib/Names.groovy", "one", "two", "MERGE,TRIM (a),TRIM (b)")]
    [InlineData("bin/annotate", "cat", "tac", "MERGE,TRIM (a),TRIM (b)")]
    [InlineData("assets/note.sh", "old", "new", "MERGE,TRIM (a),TRIM (b)")]
    [InlineData("nextflow.config", "-x", "-y", "MERGE,TRIM (a),TRIM (b)")]
    [InlineData("data/a.txt", "aaa", "aaa", "")]
    [InlineData("main.nf", "unused = 1", "unused = 2", "")]
    [InlineData("main.nf", "emit: trimmed", "emit: cut", "")]
    [InlineData("bin/unused", "true", "false", "")]
    [InlineData("nextflow.config", "process.cpus = 1", "process.cpus = 2", "")]
    public async Task An_edit_runs_again_exactly_the_tasks_that_it_bears_on(string file, string old, string replacement, string expected)
    {
        using var pipeline = NewChain();
        await pipeline.SucceedAsync();

        pipeline.Edit(file, old, replacement);

        Assert.Equal(expected, string.Join(',', (await pipeline.SucceedAsync()).Names(Succeeded)));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("tampered")]
    public async Task A_task_whose_output_is_gone_or_changed_runs_again(string? content)
    {
        using var pipeline = NewChain();
        var output = (await pipeline.SucceedAsync()).Tasks.Single(task => task.Name == "TRIM (a)").Directory!.Join("a.trimmed").Path;

        File.Delete(output);
        if (content is not null)
        {
            File.WriteAllText(output, content);
        }

        Assert.Equal(["MERGE", "TRIM (a)"], (await pipeline.SucceedAsync()).Names(Succeeded));
        Assert.Empty((await pipeline.SucceedAsync()).Names(Succeeded));
    }

    [Fact]
    public async Task Results_are_taken_in_the_order_in_which_they_first_came()
    {
        using var pipeline = new TestPipeline("""
            process WAIT {
                input: val number
                output: val number
                script: "until [ $number != 6 ] || [ -e ../../../overtaken ]; do sleep 0.05; done"
            }
            process JOIN {
                input: val all
                output: stdout
                script: "printf '$all'"
            }
            workflow { channel.of(6, 0, 3, 0) | WAIT | collect | JOIN | view }
            """);
        pipeline.OnTask = task =>
        {
            if (task.State == Succeeded)
            {
                pipeline.Folder.Write("overtaken", "");
            }
        };
        var first = await pipeline.SucceedAsync();

        var second = await pipeline.SucceedAsync();

        Assert.NotEqual(["[6, 0, 3, 0]"], first.Printed);
        Assert.Equal(first.Printed, second.Printed);
        Assert.Equal(5, second.Names(Cached).Length);
    }

    [Fact]
    public async Task A_cached_task_gives_the_values_that_it_gave_when_it_ran()
    {
        using var pipeline = new TestPipeline("""
            process NAME {
                output: tuple val(id), path("${id}.txt")
                script:
                id = UUID.randomUUID().toString()
                "touch ${id}.txt"
            }
            workflow { NAME().view { id, file -> "$id $file.baseName" } }
            """);
        var first = await pipeline.SucceedAsync();

        var second = await pipeline.SucceedAsync();

        Assert.Equal(first.Printed, second.Printed);
        Assert.Equal(["NAME"], second.Names(Cached));
    }

    [Fact]
    public async Task A_resume_tries_failed_tasks_again_but_a_recovery_does_not()
    {
        using var pipeline = new TestPipeline("""
            process FAIL {
                errorStrategy 'ignore'
                cache false
                script: "echo ran >> ../../../runs; false"
            }
            workflow { FAIL() }
            """);
        await pipeline.SucceedAsync();

        var recovered = await pipeline.SucceedAsync(request => request with { Launch = "launch-1" });
        Assert.Equal(["FAIL"], recovered.Names(Failed));
        Assert.Equal("ran\n", pipeline.Folder.Read("runs"));

        await pipeline.SucceedAsync();
        Assert.Equal("ran\nran\n", pipeline.Folder.Read("runs"));
    }

    [Fact]
    public async Task A_cancelled_run_stops_its_tasks_and_resumes_after_those_that_finished()
    {
        using var pipeline = new TestPipeline("""
            process QUICK {
                output: val true
                script: 'true'
            }
            process SLOW {
                input: val ready
                script: '[ -e ../../../hurry ] || sleep 600'
            }
            workflow { QUICK | SLOW }
            """);

        var cancelled = await pipeline.RunAsync(cancelWhen: task => task is { Process: "SLOW", State: TaskState.Running });
        pipeline.Folder.Write("hurry", "");
        var resumed = await pipeline.SucceedAsync();

        Assert.Equal(RunStatus.Cancelled, cancelled.Outcome.Status);
        Assert.Equal(["SLOW"], cancelled.Names(Aborted));
        Assert.Equal(["QUICK"], resumed.Names(Cached));
        Assert.Equal(["SLOW"], resumed.Names(Succeeded));
    }

    [Fact]
    public async Task An_environment_variable_that_a_script_names_is_part_of_its_key()
    {
        using var pipeline = new TestPipeline("process SHOW { output: stdout; script: \"printf $SITE\" }\nworkflow { SHOW().view() }");
        pipeline.Environment["SITE"] = "north";
        await pipeline.SucceedAsync();

        pipeline.Environment["SITE"] = "south";

        Assert.Equal(["south"], (await pipeline.SucceedAsync()).Printed);
    }

    [Fact]
    public async Task A_stub_is_never_taken_for_the_real_result()
    {
        using var pipeline = new TestPipeline("""
            process TOOL {
                output: stdout
                script: 'printf real'
                stub: 'printf stub'
            }
            workflow { TOOL().view() }
            """);

        Assert.Equal(["stub"], (await pipeline.SucceedAsync(request => request with { Stub = true })).Printed);
        Assert.Equal(["real"], (await pipeline.SucceedAsync()).Printed);
    }

    [Fact]
    public async Task A_store_directory_serves_other_sessions()
    {
        using var pipeline = new TestPipeline("""
            process INDEX {
                storeDir 'store'
                output: path 'index'
                script: 'mkdir index; echo built > index/data'
            }
            workflow { INDEX().view { index -> launchDir.relativize(index) } }
            """);
        await pipeline.SucceedAsync();

        var other = await pipeline.SucceedAsync(request => request with { Session = Guid.NewGuid(), Resume = false });

        Assert.Equal(["store/index"], other.Printed);
        Assert.Equal(["INDEX"], other.Names(Cached));
        Assert.Equal(["index/data"], pipeline.Folder.FilesIn("store"));
    }

    private static TestPipeline NewChain()
    {
        var pipeline = new TestPipeline(Chain, "process.cpus = 1\nprocess.ext.args = '-x'");
        pipeline.Folder.Write("data/a.txt", "aaa");
        pipeline.Folder.Write("data/b.txt", "bbb");
        pipeline.Folder.Write("assets/note.sh", "echo old");
        pipeline.Folder.Write("bin/annotate", "#!/bin/sh\ncat \"$1\"; echo \"$@\"\n", isExecutable: true);
        pipeline.Folder.Write("bin/unused", "true", isExecutable: true);
        pipeline.Folder.Write("lib/Names.groovy", "class Names { static String tool() { 'one' } }");
        return pipeline;
    }
}
