using Microsoft.Extensions.Time.Testing;
using Sluice.Api;
using Sluice.Operator.Runs;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Runs;

public sealed class StartGateTests
{
    private static readonly PipelineSource Archive = new() { Url = "s3://bucket/pipeline.tar.gz" };

    private readonly FakeTimeProvider clock = new();
    private readonly TaskCompletionSource started = new();
    private readonly StartGate gate;

    public StartGateTests() => gate = new(clock);

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_run_waits_until_an_earlier_one_has_started_or_has_used_up_its_turn(bool hasStarted)
    {
        await FillAsync();
        var waiting = PassAsync("lab", Archive);
        Assert.False(waiting.IsCompleted);

        if (hasStarted)
        {
            started.SetResult();
        }
        else
        {
            clock.Advance(StartGate.LongestTurn);
        }

        await waiting;
    }

    [Fact]
    public async Task Other_namespaces_and_small_sources_do_not_wait()
    {
        await FillAsync();

        Assert.True(PassAsync("other", Archive).IsCompletedSuccessfully);
        Assert.True(PassAsync("lab", new() { Inline = "workflow { }" }).IsCompletedSuccessfully);
    }

    private Task FillAsync() => Task.WhenAll(Enumerable.Range(0, StartGate.AtOnce).Select(_ => PassAsync("lab", Archive)));

    private Task PassAsync(string @namespace, PipelineSource source) => gate.PassAsync(
        new() { Metadata = new() { NamespaceProperty = @namespace }, Spec = new() { Source = source } }, started.Task, Cancellation);
}
