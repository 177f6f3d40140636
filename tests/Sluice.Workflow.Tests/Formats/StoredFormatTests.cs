using System.Text.Json;
using Sluice.Storage;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Journaling;
using Sluice.Workflow.Tests.Journaling;

namespace Sluice.Workflow.Tests.Formats;

/// <summary>
/// Each format-N.json is a whole bucket after a run of main.nf by the release that wrote that format, and what the run
/// printed. These files never change: a release that fails here has emptied its users' caches.
/// </summary>
public sealed class StoredFormatTests
{
    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "Formats");

    [Theory]
    [InlineData("1")]
    [InlineData("1-volume")]
    public async Task A_stored_launch_recovers_without_running_or_saying_anything_again(string format)
    {
        using var cluster = await LoadAsync(format);

        Assert.Equal(SampleOf(format).Printed, (await cluster.EvaluateAsync()).Printed);
        Assert.Empty(cluster.Executed);
        Assert.Empty(cluster.Shown);
    }

    [Theory]
    [InlineData("1")]
    [InlineData("1-volume")]
    public async Task A_stored_session_resumes_from_the_cache(string format)
    {
        using var cluster = await LoadAsync(format);

        Assert.Equal(SampleOf(format).Printed.Skip(1), (await cluster.EvaluateAsync(launch: "second")).Printed.Skip(1));
        Assert.Empty(cluster.Executed);
        Assert.Empty(await RerunExplanation.ExplainAsync(
            cluster.Files, SimulatedCluster.WorkDirectory, SimulatedCluster.Session, "second", TestContext.Current.CancellationToken));
    }

    [Fact]
    public async Task The_first_resume_of_a_session_without_copies_of_its_results_makes_them()
    {
        using var cluster = await LoadAsync("1");

        await cluster.EvaluateAsync(launch: "second");

        var journal = new JournalFolder(cluster.Files, SimulatedCluster.WorkDirectory, SimulatedCluster.Session);
        Assert.Equal(3, (await journal.ReadAsync(TestContext.Current.CancellationToken)).Sum(segment => segment.Results?.Count));
    }

    [Fact]
    public async Task A_stored_volume_stands_in_for_its_segments_and_their_copies_of_results()
    {
        using var cluster = await LoadAsync("1-volume");
        var journal = new JournalFolder(cluster.Files, SimulatedCluster.WorkDirectory, SimulatedCluster.Session);
        for (var number = 1; number <= 5; number++)
        {
            await cluster.Files.DeleteAsync(journal.Path.Join($"{number:D8}.json"), TestContext.Current.CancellationToken);
        }

        var segments = await journal.ReadAsync(TestContext.Current.CancellationToken);

        Assert.Equal(3, segments.Sum(segment => segment.Consumed.Count));
        Assert.Equal(
            segments.SelectMany(segment => segment.Consumed).Order(),
            segments.SelectMany(segment => segment.Results ?? []).Select(copy => copy.Hash).Order());
    }

    [Fact]
    public async Task A_later_format_is_refused_by_name()
    {
        using var cluster = await LoadAsync("1", text => text.Replace("\"format\":1", "\"format\":99"));

        Assert.Contains("has format 99", (await cluster.EvaluateAsync()).Outcome.Message);
    }

    [Theory]
    [InlineData("1", "\"consumed\"")]
    [InlineData("1-volume", "\"segments\"")]
    [InlineData("1", "\"script\"")]
    [InlineData("1", "\"exitStatus\"")]
    public void A_fuzzed_journal_order_or_result_causes_no_internal_error(string format, string mark)
    {
        var sample = SampleOf(format);
        var documents = sample.Objects.Values.Where(text => text.StartsWith('{') && text.Contains(mark, StringComparison.Ordinal)).ToList();

        new Fuzzer(documents, Fuzzer.JsonWords).TryText(10, damaged => RecoverAsync(damaged).GetAwaiter().GetResult(), _ => false);

        async Task RecoverAsync(string damaged)
        {
            var original = documents.MaxBy(document => document.Split('"').Intersect(damaged.Split('"')).Count());
            using var cluster = await LoadAsync(format, text => text == original ? damaged : text);
            foreach (var launch in new[] { "first", "second" })
            {
                var message = (await cluster.EvaluateAsync(launch: launch)).Outcome.Message;
                Assert.False(message.Contains("internal error", StringComparison.Ordinal), message);
            }
        }
    }

    private static Sample SampleOf(string format) =>
        JsonSerializer.Deserialize<Sample>(File.ReadAllText(Path.Combine(Folder, $"format-{format}.json")))!;

    private static async Task<SimulatedCluster> LoadAsync(string format, Func<string, string>? change = null)
    {
        var sample = SampleOf(format);
        var cluster = new SimulatedCluster(File.ReadAllText(Path.Combine(Folder, "main.nf")), seed: 0);
        foreach (var (address, text) in sample.Objects)
        {
            await cluster.Files.WriteTextAsync(
                StorePath.Parse(address), change?.Invoke(text) ?? text, TestContext.Current.CancellationToken);
        }

        return cluster;
    }

    private sealed record Sample(string[] Printed, Dictionary<string, string> Objects);
}
