using System.Text;
using k8s.Models;
using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Runs;
using Sluice.Operator.Sandbox;
using Sluice.Operator.Tests.Cluster;
using Sluice.Storage;
using Sluice.Storage.Secrets;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Runs;

public sealed class ParamsCopiesTests : IDisposable
{
    private const string Password = "open-sesame";

    private static readonly StorePath Folder = StorePath.Parse("s3://bucket/work/runs/lab/demo/.sluice");

    private readonly WorkflowRun run = Run(PlainSpec with { ParamsFrom = [new() { ConfigMapRef = new() { Name = "site" } }] });
    private readonly ScriptedApi api = new();
    private readonly RunLog log = new(new("lab", "demo"), NullLogger.Instance);
    private readonly MemoryStore store = new();
    private readonly FileSystem files;

    public ParamsCopiesTests() => files = new FileSystem().Add("s3", () => store);

    public void Dispose() => files.Dispose();

    [Fact]
    public async Task An_edited_ConfigMap_reaches_only_a_launch_that_has_no_copy()
    {
        var digest = await PinAsync("GRCh37");
        Serve("GRCh38");

        Assert.Equal("GRCh37", await ReadAsync(digest));
        Assert.Equal("GRCh38", await ReadAsync(digest: null));
        Assert.Empty(log.Text);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_copy_that_is_gone_or_was_changed_gives_way_to_the_ConfigMap_with_a_warning(bool isGone)
    {
        var digest = await PinAsync("GRCh37");
        var forged = """{"format":1,"configMaps":{"site":{"genome":"forged"}}}""";
        await (isGone ? files.DeleteAsync(PathOf(digest), Cancellation) : files.WriteTextAsync(PathOf(digest), forged, Cancellation));
        Serve("GRCh38");

        Assert.Equal("GRCh38", await ReadAsync(digest));
        Assert.Equal($"WARN: {PathOf(digest)} is gone or unusable, so spec.paramsFrom is read as it is now.\n", log.Text);
    }

    [Fact]
    public async Task A_secret_value_in_a_ConfigMap_is_not_stored_and_can_rotate()
    {
        var digest = await PinAsync($"ftp://lab:{Password}@example.org/genome.fa");
        Serve("ftp://lab:open-barley@example.org/genome.fa");

        Assert.DoesNotContain(Password, Encoding.UTF8.GetString(await files.ReadBytesAsync(PathOf(digest), Cancellation)));
        Assert.Equal($"ftp://lab:{Password}@example.org/genome.fa", await ReadAsync(digest));
        Assert.Equal("ftp://lab:open-barley@example.org/genome.fa", await ReadAsync(digest, password: "open-barley"));
    }

    // This sample never changes: users' work directories hold such files.
    [Fact]
    public async Task A_stored_copy_of_format_1_is_read()
    {
        const string Sample = """{"format":1,"configMaps":{"site":{"genome":"GRCh37"}}}""";
        await files.WriteTextAsync(PathOf(HexDigest.Of(Sample)), Sample, Cancellation);

        Assert.Equal("GRCh37", await ReadAsync(HexDigest.Of(Sample)));
    }

    [Fact]
    public async Task A_run_without_ConfigMaps_costs_no_request()
    {
        var copies = Copies(Password);

        Assert.Null(await copies.SaveAsync(await copies.ReadAsync(Run(), null, Cancellation), Cancellation));
        Assert.Equal((0, 0), (api.Unread, store.Requests));
    }

    private static StorePath PathOf(string? digest) => Folder.Join($"params-{digest}.json");

    private ParamsCopies Copies(string password) =>
        new(new References(api.Of<V1Secret>(), api.Of<V1ConfigMap>()), files, Folder, new SecretSeal([password]), log);

    private void Serve(string genome) => api.Answer(new V1ConfigMap { Data = new Dictionary<string, string> { ["genome"] = genome } });

    private async Task<string?> PinAsync(string genome)
    {
        Serve(genome);
        var copies = Copies(Password);
        return await copies.SaveAsync(await copies.ReadAsync(run, null, Cancellation), Cancellation);
    }

    private async Task<string> ReadAsync(string? digest, string password = Password) =>
        (await Copies(password).ReadAsync(run, digest, Cancellation)).ConfigMaps["site"]["genome"];
}
