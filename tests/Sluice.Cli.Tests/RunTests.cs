using Sluice.Cli.History;

namespace Sluice.Cli.Tests;

public sealed class RunTests : IDisposable
{
    /// <summary>One task for each word; the word 'fail' fails.</summary>
    internal const string Greetings = """
        params.words = 'a,b'
        process GREET {
            tag "$word"
            input: val word
            output: path 'out.txt'
            script: "echo said $word; echo hello $word > out.txt; test $word != fail"
            stub: 'echo stub > out.txt'
        }
        workflow { GREET(channel.fromList(params.words.tokenize(','))).map { it.text.trim() }.toSortedList().view() }
        """;

    private readonly Terminal terminal = new();

    public RunTests() => terminal.Folder.Write("main.nf", Greetings);

    public void Dispose() => terminal.Dispose();

    [Fact]
    public async Task A_quiet_run_prints_only_what_the_pipeline_does_and_logs_its_tasks()
    {
        Assert.Equal(new Outcome(0, "[hello x]\n", ""), await terminal.RunAsync("-q", "run", "main.nf", "--words", "x"));
        Assert.Matches(@"INFO  \[[0-9a-f]{2}/[0-9a-f]{6}\] Submitted process > GREET \(x\)\n", terminal.Folder.Read(".nextflow.log"));
    }

    [Theory]
    [InlineData("main.nf -resume")]
    [InlineData("-resume main.nf")]
    [InlineData("main.nf -resume first")]
    [InlineData("main.nf -c resume.config")]
    public async Task A_resumed_run_takes_finished_tasks_from_the_cache(string line)
    {
        terminal.Folder.Write("resume.config", "resume = true");
        await terminal.OutputOfAsync("run", "main.nf", "-name", "first");
        await terminal.OutputOfAsync("run", "main.nf", "-preview");
        var output = await terminal.OutputOfAsync(["run", .. line.Split(' '), "--words", "a,b,c"]);
        Assert.EndsWith("Tasks: 1 succeeded, 2 cached, 0 failed\n", output);
        Assert.Contains("[first]", terminal.Folder.Read(".nextflow.log.2"));
    }

    [Fact]
    public async Task Resuming_in_a_new_folder_warns_and_runs() =>
        Assert.Matches("(?s)WARN: .* nothing to resume.*2 succeeded", await terminal.OutputOfAsync("run", ".", "-resume"));

    [Fact]
    public async Task A_failed_task_fails_the_command()
    {
        var outcome = await terminal.RunAsync("-q", "run", "main.nf", "--words", "fail");
        Assert.Equal(1, outcome.ExitCode);
        Assert.Matches(@"(?s)^ERROR ~ .*GREET \(fail\)", outcome.Output);
    }

    [Theory]
    [InlineData("-stub", "[stub, stub]\n")]
    [InlineData("-preview", "")]
    [InlineData("-params-file words.yml", "[hello file]\n")]
    [InlineData("-process.errorStrategy=ignore --words fail,a", "[hello a]\n")]
    public async Task Options_reach_the_engine(string options, string output)
    {
        terminal.Folder.Write("words.yml", "words: file");
        Assert.Equal(output, await terminal.OutputOfAsync(["-q", "run", "main.nf", .. options.Split(' ')]));
    }

    [Fact]
    public async Task Loose_words_are_the_scripts_arguments()
    {
        terminal.Folder.Write("echo.nf", "println args");
        Assert.Equal("[one, two words]\n", await terminal.OutputOfAsync("-q", "run", "echo.nf", "one", "--n", "1", "two words"));
    }

    [Fact]
    public async Task Cleanup_removes_the_task_directories_after_success()
    {
        terminal.Folder.Write("nextflow.config", "cleanup = true");
        await terminal.OutputOfAsync("run", "main.nf");
        Assert.DoesNotContain(terminal.Folder.FilesIn("work"), file => Path.GetFileName(file) is "out.txt" or ".command.sh");
    }

    [Theory]
    [InlineData("main.nf -with-tower", "-with-tower is not supported")]
    [InlineData("main.nf -resume -resme", "Unknown option: -resme")]
    [InlineData("main.nf -with-trace -prefix", "Unknown option: -prefix")]
    [InlineData("main.nf -resume frist", "No run here has the name or session 'frist'")]
    [InlineData("main.nf -name first", "has been used already")]
    [InlineData("main.nf -r v1", "is on this disk")]
    [InlineData("-resume", "Name a pipeline")]
    public async Task A_wrong_command_line_starts_no_run(string line, string message)
    {
        await terminal.OutputOfAsync("run", "main.nf", "-name", "first");
        Assert.Contains(message, await terminal.FailureOfAsync(["run", .. line.Split(' ')]));
        Assert.Equal("first\n", await terminal.OutputOfAsync("log", "-q"));
    }

    [Fact]
    public async Task A_session_in_use_is_neither_resumed_nor_cleaned()
    {
        await terminal.OutputOfAsync("run", "main.nf");
        var history = new RunHistory(terminal.Surroundings);
        using var claim = history.Lock(history.Runs[0].Session);
        Assert.Contains("is in use", await terminal.FailureOfAsync("run", "main.nf", "-resume"));
        Assert.Contains("is in use", await terminal.FailureOfAsync("clean", "-f"));
    }

    [Fact]
    public async Task Agent_mode_reports_in_tagged_lines()
    {
        terminal.Variables["NXF_AGENT_MODE"] = "true";
        Assert.Matches(
            @"^\[PIPELINE\] main.nf\n\[WORKDIR\] .*\n\[PROCESS .{9}\] GREET \(a\)\n\[hello a\]\n"
                + @"\[SUCCESS\] completed=1 failed=0 cached=0\n$",
            await terminal.OutputOfAsync("run", "main.nf", "--words", "a"));
    }

    [Fact]
    public async Task Inspecting_prints_the_containers_and_runs_nothing()
    {
        terminal.Folder.Write("nextflow.config", "profiles { site { process.container = \"tools:$params.release\" } }");
        Assert.Equal(
            "process { withName: 'GREET' { container = 'tools:2' } }\n",
            await terminal.OutputOfAsync("inspect", "main.nf", "-format", "config", "-profile", "site", "--release", "2"));
        Assert.Equal(["main.nf", "nextflow.config"], terminal.Folder.FilesIn(""));
    }

    [Fact]
    public async Task Live_progress_ends_with_the_final_counts() =>
        Assert.Matches(@"\] GREET \([ab]\) \| 2 of 2\nCompleted in ", await terminal.OutputOfAsync("run", "main.nf", "-ansi-log"));
}
