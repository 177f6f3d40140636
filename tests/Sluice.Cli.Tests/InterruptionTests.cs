using System.Diagnostics;
using System.Globalization;

namespace Sluice.Cli.Tests;

/// <summary>Signals need a process of their own, so these tests start the built program.</summary>
public sealed class InterruptionTests : IDisposable
{
    private readonly Terminal terminal = new();

    // SLOW leaves a mark and its process id, then waits for as long as the file 'hold' is there.
    public InterruptionTests()
    {
        terminal.Folder.Write("hold", "");
        terminal.Variables["GATE"] = terminal.Folder.Root.Path;
        terminal.Folder.Write("main.nf", """
            process QUICK { output: stdout
                'printf quick' }
            process SLOW { input: stdin
                output: path 'out.txt'
                '''
                echo started >> $GATE/marks
                echo $$ > $GATE/pid.new; mv $GATE/pid.new $GATE/pid
                while test -f $GATE/hold; do sleep 0.05; done
                cat > out.txt
                ''' }
            workflow { QUICK | SLOW | view { it.text.trim() } }
            """);
    }

    public void Dispose() => terminal.Dispose();

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public async Task A_signal_stops_the_tasks_and_leaves_the_run_resumable(string signal)
    {
        using var run = Start("run", "main.nf");
        var task = await IdInAsync("pid");
        await SignalAsync(signal, run.Id);
        var output = await run.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken);
        await run.WaitForExitAsync(TestContext.Current.CancellationToken);

        Assert.Equal(130, run.ExitCode);
        Assert.Contains("Add -resume", output);
        await UntilAsync(() => !IsAlive(task));
        await AssertResumesAsync();
    }

    [Fact]
    public async Task After_a_kill_a_resume_joins_the_task_that_still_runs()
    {
        await KillWhileSlowRunsAsync();

        var resumed = terminal.OutputOfAsync("-q", "-log", "resumed.log", "run", "main.nf", "-resume");
        await UntilAsync(() => resumed.IsCompleted
            || (File.Exists(terminal.Folder["resumed.log"].Path) && terminal.Folder.Read("resumed.log").Contains("> SLOW")));
        File.Delete(terminal.Folder["hold"].Path);

        Assert.Equal(("quick\n", "started\n"), (await resumed, terminal.Folder.Read("marks")));
    }

    [Fact]
    public async Task After_a_kill_a_resume_takes_the_result_of_a_task_that_finished_meanwhile()
    {
        var orphan = await KillWhileSlowRunsAsync();
        File.Delete(terminal.Folder["hold"].Path);
        await UntilAsync(() => !IsAlive(orphan));

        Assert.Equal(
            ("quick\n", "started\n"), (await terminal.OutputOfAsync("-q", "run", "main.nf", "-resume"), terminal.Folder.Read("marks")));
    }

    [Theory]
    [InlineData("-q -bg run main.nf")]
    [InlineData("-q run main.nf -bg")]
    public async Task A_background_run_outlives_its_command_and_its_terminal(string command)
    {
        using var launcher = Start(command.Split(' '));
        await IdInAsync("pid");
        await UntilAsync(() => launcher.HasExited);
        await SignalAsync("HUP", await IdInAsync(".nextflow.pid"));
        File.Delete(terminal.Folder["hold"].Path);

        Assert.Equal("quick\n", await launcher.StandardOutput.ReadToEndAsync(TestContext.Current.CancellationToken));
    }

    private static bool IsAlive(int id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/status").Contains("(zombie)");
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static async Task SignalAsync(string signal, int id)
    {
        using var kill = Process.Start("bash", ["-c", $"kill -{signal} {id}"]);
        await kill.WaitForExitAsync(TestContext.Current.CancellationToken);
    }

    private static async Task UntilAsync(Func<bool> condition)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(2));
        while (!condition())
        {
            await Task.Delay(20, patience.Token);
        }
    }

    private async Task<int> KillWhileSlowRunsAsync()
    {
        using var run = Start("run", "main.nf");
        var task = await IdInAsync("pid");
        run.Kill();
        await run.WaitForExitAsync(TestContext.Current.CancellationToken);
        return task;
    }

    private async Task AssertResumesAsync()
    {
        File.Delete(terminal.Folder["hold"].Path);
        Assert.Matches("(?s)\nquick\n.*1 succeeded, 1 cached", await terminal.OutputOfAsync("run", "main.nf", "-resume"));
    }

    private async Task<int> IdInAsync(string file)
    {
        await UntilAsync(() => File.Exists(terminal.Folder[file].Path));
        return int.Parse(terminal.Folder.Read(file), CultureInfo.InvariantCulture);
    }

    // A test runner that was started in the background hands down an ignored SIGINT, which 'env' undoes.
    private Process Start(params string[] arguments)
    {
        var start = new ProcessStartInfo("env", ["--default-signal", Path.Combine(AppContext.BaseDirectory, "sluice"), .. arguments])
        {
            WorkingDirectory = terminal.Folder.Root.Path,
            RedirectStandardOutput = true,
        };
        foreach (var (name, value) in terminal.Variables)
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }
}
