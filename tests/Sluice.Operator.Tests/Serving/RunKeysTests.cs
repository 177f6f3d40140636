using k8s.Models;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Operator.Serving;
using Sluice.Operator.Tests.Cluster;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Serving;

public sealed class RunKeysTests
{
    private readonly ScriptedApi api = new();
    private readonly FakeTimeProvider clock = new(Noon);
    private readonly RunKeys keys;

    public RunKeysTests() => keys = new(api.Of<WorkflowRun>(), clock, NullLogger<RunKeys>.Instance);

    [Fact]
    public void A_key_opens_one_run_of_one_operator_for_two_minutes_at_most()
    {
        var key = keys.KeyOf(Run());

        clock.Advance(TimeSpan.FromSeconds(119));

        Assert.True(keys.Accepts(Run(), key));
        Assert.False(keys.Accepts(Run(uid: "a later run of the same name"), key));
        Assert.False(keys.Accepts(Run(), ""));
        Assert.False(new RunKeys(api.Of<WorkflowRun>(), clock, NullLogger<RunKeys>.Instance).Accepts(Run(), key));
        clock.Advance(TimeSpan.FromSeconds(1));
        Assert.False(keys.Accepts(Run(), key));
    }

    [Fact]
    public async Task However_many_ask_a_key_is_written_once()
    {
        var run = Run();
        var offers = Task.WhenAll(keys.OfferAsync(run), keys.OfferAsync(run));
        Assert.Contains(keys.KeyOf(run), await api.NextRequestAsync());
        run.SetAnnotation(WellKnown.KeyAnnotation, keys.KeyOf(run));
        api.Answer(run);
        await offers;

        await keys.OfferAsync(run);

        Assert.Equal(0, api.Unread);
    }

    [Fact]
    public void What_a_viewer_can_read_on_a_run_is_not_its_upload_ticket()
    {
        var run = Run();
        Assert.False(RunKeys.AcceptsTicket(run, "ticket"));

        run.SetAnnotation(WellKnown.UploadAnnotation, RunApi.DigestOf("ticket"));

        Assert.True(RunKeys.AcceptsTicket(run, "ticket"));
        Assert.False(RunKeys.AcceptsTicket(run, run.GetAnnotation(WellKnown.UploadAnnotation)));
    }
}
