using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Interpreter.Hosting;
using Sluice.Operator.Cluster;
using Sluice.Operator.Sandbox;
using Sluice.Storage;
using Sluice.Storage.Settings;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Sandbox;

public sealed class SandboxTests : IDisposable
{
    private readonly string localFile = Path.GetTempFileName();
    private readonly RunLog log = new(new("lab", "demo"), NullLogger.Instance, capacity: 40);
    private readonly WriteFence fence = new(TimeProvider.System);
    private readonly SandboxHost host;

    public SandboxTests() => host = new(
        SandboxHost.OpenStores(new(new Dictionary<string, string> { ["AWS_ENDPOINT_URL"] = "http://store.invalid" }, Trust.None), fence),
        new(SandboxHost.Project, [new("main.nf", [(byte)'a'])]),
        StorePath.Parse("s3://bucket/work/runs/lab/demo"),
        log,
        TimeProvider.System);

    [Theory]
    [InlineData("")]
    [InlineData("file://")]
    [InlineData("/sluice/project/../..")]
    [InlineData("../..")]
    public async Task No_path_leads_to_the_disk_of_the_operator(string start)
    {
        var path = host.LaunchDirectory.Resolve(start + localFile);

        Assert.Null(await host.Files.StatAsync(path, Cancellation));
        await Assert.ThrowsAnyAsync<IOException>(() => host.Files.WriteTextAsync(path, "x", Cancellation));
    }

    [Fact]
    public async Task The_project_is_read_only_and_relative_paths_lie_in_the_store()
    {
        var script = SandboxHost.Project.Join("main.nf");

        Assert.Equal("a", await host.Files.ReadTextAsync(script, Cancellation));
        await Assert.ThrowsAsync<IOException>(() => host.Files.WriteTextAsync(script, "b", Cancellation));
        Assert.Equal("s3://bucket/work/runs/lab/demo/results", host.Files.Locate(host.LaunchDirectory.Resolve("results")).ToString());
    }

    [Fact]
    public async Task A_deposed_leader_changes_nothing_in_the_store()
    {
        fence.OpenFor(TimeSpan.Zero, TimeProvider.System.GetTimestamp());
        var path = host.LaunchDirectory.Join("file");
        Func<Task>[] changes =
        [
            () => host.Files.WriteTextAsync(path, "x", Cancellation),
            () => host.Files.TryCreateAsync(path, [], Cancellation),
            () => host.Files.CopyFileAsync(new(path, IsDirectory: false), path, Cancellation),
            () => host.Files.CreateDirectoryAsync(path, Cancellation),
            () => host.Files.DeleteAsync(path, Cancellation),
        ];

        foreach (var change in changes)
        {
            Assert.Contains("no longer the leader", (await Assert.ThrowsAsync<IOException>(change)).Message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task There_are_no_subprocesses_and_none_of_the_variables_of_the_operator()
    {
        await Assert.ThrowsAsync<IOException>(() => host.RunSubprocessAsync(new(["true"]), Cancellation));
        Assert.Equal(["HOME", "PWD", "USER"], host.Environment.Keys.Order());
    }

    [Fact]
    public async Task The_log_has_no_secrets_colours_or_debugging()
    {
        log.Conceal("hunter2");
        host.Write(OutputKind.StandardOutput, "\e[0;32mkey\e[0m hunter2\n");
        host.Write(OutputKind.Debug, "detail");
        host.Write(OutputKind.Warning, "careful");

        Assert.Equal("key [secret]\nWARN: careful\n", await SavedAsync());
    }

    [Fact]
    public async Task A_long_log_keeps_its_start_and_its_end()
    {
        foreach (var number in Enumerable.Range(1000, 100))
        {
            host.Write(OutputKind.Info, $"{number}");
        }

        Assert.Equal("1000\n1001\n1002\n1003\n\n[460 characters are left out]\n1096\n1097\n1098\n1099\n", await SavedAsync());
    }

    public void Dispose()
    {
        host.Files.Dispose();
        File.Delete(localFile);
    }

    private async Task<string> SavedAsync()
    {
        using var disk = new FileSystem().AddLocalDisk();
        await log.SaveAsync(disk, StorePath.Parse(localFile), Cancellation);
        return await File.ReadAllTextAsync(localFile, Cancellation);
    }
}
