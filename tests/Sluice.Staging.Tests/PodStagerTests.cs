using System.Diagnostics;
using System.Formats.Tar;
using Sluice.Staging.Documents;
using Sluice.Staging.Pods;
using Sluice.Staging.Transfers;
using Sluice.Storage;
using Sluice.Storage.Globs;

namespace Sluice.Staging.Tests;

/// <summary>Both sides of a pod, with a folder for the volume and a process for the task's container.</summary>
public sealed class PodStagerTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly FileSystem files = new FileSystem().AddLocalDisk();

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task Inputs_come_in_and_only_declared_outputs_go_out()
    {
        var order = Order("tr a-z A-Z < 'in put.txt' > out.txt; touch stray; mkdir -p tree/hollow; ./tools/greet > tree/greeting") with
        {
            Inputs =
            [
                new("in put.txt", folder.Write("store/reads", "acgt").ToString()),
                new("tools", folder.Write("store/tools/greet", "#!/bin/sh\necho hello").Parent!.ToString()) { Executables = ["greet"] },
            ],
            Outputs = [new("*.txt", new GlobOptions()), new("tree"), new("absent")],
        };

        var result = await RunAsync(order);

        Assert.True(result!.IsSuccess());
        Assert.Equal([["out.txt"], ["tree"], []], result.Matches);
        Assert.Equal(["out.txt", "tree", "tree/greeting", "tree/hollow"], result.Manifest.Select(file => file.Name));
        Assert.Equal(["out.txt", "tree/greeting"], folder.FilesIn("task").Where(name => name[0] != '.'));
        Assert.Equal(("ACGT", "hello\n"), (folder.Read("task/out.txt"), folder.Read("task/tree/greeting")));
    }

    [Fact]
    public async Task A_stream_with_a_secret_in_it_is_stored_without_and_is_still_a_whole_output()
    {
        var (bucket, directory) = (new MemoryStore(), StorePath.Parse("s3://bucket/task"));
        using var stranger = new FileSystem().Add("s3", () => bucket);
        files.Add("s3", () => SealingStore.ForStager(bucket, new(["hunter2"])));

        var result = await RunAsync(Order("echo hunter2") with { Outputs = [new(TaskFiles.StandardOutput)] }, directory: directory);

        Assert.True(result!.IsSuccess(), result.Failure);
        Assert.Null(await Manifests.FindDamageAsync(stranger, directory, result.Manifest, Token));
        Assert.Equal("hunter2\n", await files.ReadTextAsync(directory.Join(TaskFiles.StandardOutput), Token));
        await foreach (var entry in stranger.ListAsync(directory, 1, Token))
        {
            Assert.DoesNotContain("hunter2", await stranger.ReadTextAsync(entry.Path, Token));
        }
    }

    [Fact]
    public async Task A_failed_script_keeps_its_status_and_streams()
    {
        var result = await RunAsync(Order("echo said; echo complained >&2; exit 3"));

        Assert.Equal(3, result!.ExitStatus);
        Assert.Equal(("said\n", "complained\n"), (folder.Read("task/.command.out"), folder.Read("task/.command.err")));
    }

    [Fact]
    public async Task A_script_that_fails_on_a_full_disk_is_told_why()
    {
        var result = await RunAsync(Order("echo cannot write >&2; exit 1"), freeBytes: 0);

        Assert.Equal(1, result!.ExitStatus);
        Assert.Contains("disk is full", result.Failure);
        Assert.Equal("cannot write\n", folder.Read("task/.command.err"));
    }

    [Fact]
    public async Task A_killed_task_keeps_its_logs_and_has_no_result()
    {
        var result = await RunAsync(Order($"""
            echo dying
            until grep -qs dying {TaskFiles.StandardOutput}; do sleep 0.01; done
            read -r _ _ _ _ _ session _ < /proc/$$/stat
            kill -KILL -- -$session
            """));

        Assert.Null(result);
        Assert.Equal("dying\n", folder.Read("task/.command.out"));
        Assert.Null(await files.ReadResultAsync(folder["task"], Token));
    }

    [Fact]
    public async Task A_missing_input_fails_the_task_without_running_it()
    {
        var result = await RunAsync(Order("touch ran") with { Inputs = [new("reads", folder["store/absent"].ToString())] });

        Assert.Contains($"No such file: {folder["store/absent"]}", result!.Failure);
        Assert.False(File.Exists(folder["volume/work/ran"].Path));
    }

    [Fact]
    public async Task Variables_and_captures_stay_text()
    {
        const string Odd = "it's $(touch ran) \"x\"\nsecond line";
        var order = Order("COPY=$GIVEN; cd /") with
        {
            Environment = [new("GIVEN", Odd), new("LONGER", "$HOME/bin", Expand: true)],
            Captures = [new(CaptureKind.Env, "COPY"), new(CaptureKind.Env, "LONGER"), new(CaptureKind.Eval, "echo 'a  b'; echo noise >&2")],
        };

        Assert.Equal([Odd, Environment.GetEnvironmentVariable("HOME") + "/bin", "a  b"], (await RunAsync(order))!.Captured);
    }

    [Fact]
    public async Task A_failing_eval_fails_the_task()
    {
        var result = await RunAsync(Order("true") with { Captures = [new(CaptureKind.Eval, "echo no such tool >&2; exit 9")] });

        Assert.EndsWith("failed with exit status 9: no such tool", result!.Failure);
    }

    [Theory]
    [InlineData("ln -s nowhere out")]
    [InlineData("ln -s ../../store/private out")]
    [InlineData("mkdir out; ln -s ../../../store/private out/inner")]
    public async Task A_link_that_leads_nowhere_or_out_of_the_volume_is_reported(string script)
    {
        folder.Write("store/private", "text");

        var result = await RunAsync(Order(script) with { Outputs = [new("ou*", new GlobOptions(EntryFilter.Any))] });

        Assert.Contains("missing or outside the task's directory", result!.Failure);
        Assert.DoesNotContain(folder.FilesIn("task"), name => name.StartsWith("out", StringComparison.Ordinal));
    }

    [Fact]
    public async Task A_project_archive_cannot_write_outside_its_folder()
    {
        using (var archive = new TarWriter(File.Create(folder["project.tar"].Path)))
        {
            await archive.WriteEntryAsync(new GnuTarEntry(TarEntryType.RegularFile, "../escaped"), Token);
        }

        var result = await RunAsync(Order("true") with { Project = new(folder["project.tar"].Path, folder["project"].Path) });

        Assert.StartsWith("Its inputs could not be staged.", result!.Failure);
        Assert.False(File.Exists(folder["escaped"].Path));
    }

    [Theory]
    [InlineData("../other/out")]
    [InlineData("/out")]
    public async Task A_result_that_names_a_file_outside_its_directory_is_damaged(string name)
    {
        await files.WriteResultAsync(folder["task"], TaskResult.Of(Order("true"), 0) with { Matches = [[name]] }, Token);

        await Assert.ThrowsAsync<DamagedDocumentException>(() => files.ReadResultAsync(folder["task"], Token));
    }

    public void Dispose()
    {
        files.Dispose();
        folder.Dispose();
    }

    private static TaskOrder Order(string script) =>
        new() { Name = "test", Launch = "first", Attempt = 1, Script = $"#!/bin/bash -ue\n{script}\n", StageInMode = StageInMode.Copy };

    private async Task<TaskResult?> RunAsync(TaskOrder order, long freeBytes = long.MaxValue, StorePath? directory = null)
    {
        directory ??= folder["task"];
        var volume = Directory.CreateDirectory(folder["volume"].Path).FullName;
        await files.TryPlaceOrderAsync(directory, order, Token);
        var start = new ProcessStartInfo("setsid", SharedVolume.TaskCommandAt(volume))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true
        };
        using var container = Process.Start(start)!;
        var stager = new PodStager(files, folder["volume"], TimeProvider.System) { FreeBytes = _ => freeBytes };
        var result = await stager.RunAsync(directory, Token);
        await container.WaitForExitAsync(Token);
        return result;
    }
}
