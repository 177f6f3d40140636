using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Operator.Cluster;
using Sluice.Operator.Sandbox;
using Sluice.Storage;
using Sluice.Storage.Settings;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Sandbox;

public sealed class SandboxTests : IDisposable
{
    private readonly string localFile = Path.GetTempFileName();
    private readonly WriteFence fence = new(TimeProvider.System);
    private readonly SandboxHost host;

    public SandboxTests() => host = new(
        SandboxHost.OpenStores(new(new Dictionary<string, string> { ["AWS_ENDPOINT_URL"] = "http://store.invalid" }, Trust.None), fence),
        new(SandboxHost.Project, [new("main.nf", [(byte)'a'])]),
        StorePath.Parse("s3://bucket/work/runs/lab/demo"),
        new RunLog(new("lab", "demo"), NullLogger.Instance),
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

    public void Dispose()
    {
        host.Files.Dispose();
        File.Delete(localFile);
    }
}
