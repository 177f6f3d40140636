using System.Net;
using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Operator.Runs;
using Sluice.Operator.Tests.Cluster;
using Sluice.Workflow.Hosting;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Runs;

public sealed class RunRecordsTests
{
    private static readonly ObjectKey Key = new("lab", "demo");

    private readonly ScriptedApi api = new();
    private readonly RunRecord record = Launches.Begin(Run(), null, null, null, Noon);

    [Fact]
    public void A_record_reads_back_whole_and_has_no_owner()
    {
        var ending = new RunEnding(RunPhase.Failed, "Why", "é\n\"", Noon, new() { Failed = 1 });
        var ended = record with { Commit = "abc", ParamsDigest = "def", JournalHead = 3, Ending = ending };

        var configMap = RunRecords.ToConfigMap(Key, ended, null);
        var read = RunRecords.Parse(configMap);

        Assert.Equal(ended, read with { OwnSessions = ended.OwnSessions });
        Assert.Equal(ended.Session, Assert.Single(read.OwnSessions!));
        Assert.Null(configMap.OwnerReferences());
    }

    [Theory]
    [InlineData("{\"format\":2}", "upgrade")]
    [InlineData("{\"format\":1}", "damaged")]
    [InlineData("[]", "damaged")]
    [InlineData("", "damaged")]
    public void An_unreadable_record_says_what_to_do(string text, string advice)
    {
        var configMap = RunRecords.ToConfigMap(Key, record, null);
        configMap.Data["run.json"] = text;

        Assert.Contains(advice, Assert.Throws<RunFailedException>(() => RunRecords.Parse(configMap)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_fuzzed_record_is_usable_or_refused()
    {
        var full = record with { WorkDir = "s3://b/work", Commit = "abc", Ending = new(RunPhase.Failed, "Why", "So", Noon, new()) };
        var configMap = RunRecords.ToConfigMap(Key, full, null);

        new Fuzzer([configMap.Data["run.json"]], Fuzzer.JsonWords).TryText(300, Use, error => error is RunFailedException);

        void Use(string text)
        {
            configMap.Data["run.json"] = text;
            var read = RunRecords.Parse(configMap);
            Assert.NotNull(read.LocationsOf(Key)?.Log.Name ?? read.Launch);
            Assert.NotNull(read.Ending is null ? "" : read.Ending.Message + read.Ending.Reason.Length);
        }
    }

    [Fact]
    public async Task A_record_that_another_process_took_over_cannot_be_written()
    {
        var stored = await CreateAsync();
        api.Refuse(HttpStatusCode.Conflict).Answer(RunRecords.ToConfigMap(Key, record with { Writer = "successor" }, "2"));

        await Assert.ThrowsAsync<ApiException>(() => stored.UpdateAsync(old => old with { JournalHead = 1 }, Cancellation));
    }

    [Fact]
    public async Task A_conflict_with_an_own_write_whose_answer_was_lost_is_no_loss_of_the_record()
    {
        var stored = await CreateAsync();
        var landed = RunRecords.ToConfigMap(Key, stored.Record with { Commit = "abc" }, "2");
        api.Refuse(HttpStatusCode.Conflict).Answer(landed).Answer(landed);

        await stored.UpdateAsync(old => old with { JournalHead = 1 }, Cancellation);

        Assert.Equal(("abc", 1), (stored.Record.Commit, stored.Record.JournalHead));
    }

    private Task<RunRecords.Stored> CreateAsync()
    {
        api.Answer(RunRecords.ToConfigMap(Key, record, "1"));
        return new RunRecords(api.Of<V1ConfigMap>(), Settings).TakeOverAsync(Key, null, record, Cancellation);
    }
}
