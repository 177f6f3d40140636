using CsCheck;
using Sluice.Workflow.Journaling;

namespace Sluice.Workflow.Tests.Journaling;

public sealed class ResultSequencerTests
{
    private static readonly string[] Tasks = [.. Enumerable.Range(0, 8).Select(number => $"task{number}")];

    // Whatever an earlier launch recorded, and whichever of those tasks a launch has: the next one takes them in the same order.
    [Fact]
    public void A_launch_repeats_the_order_of_the_one_before() =>
        Gen.Select(Gen.Shuffle(Tasks, 0, 8), Gen.Shuffle(Tasks, 1, 8), Gen.Int).Seeded().Sample((recorded, arrivals, seed) =>
        {
            var journal = recorded.ToList();
            var first = Consume(journal, arrivals);
            var shuffled = arrivals.ToArray();
            new Random(seed).Shuffle(shuffled);
            var length = journal.Count;

            Assert.Equal(arrivals.Order(), first.Order());
            Assert.Equal(first, Consume(journal, shuffled));
            Assert.Equal(length, journal.Count);
        });

    private static List<string> Consume(List<string> journal, string[] arrivals)
    {
        var (sequencer, consumed) = (new ResultSequencer([.. journal], journal.Add), new List<string>());
        Array.ForEach(arrivals, _ => sequencer.BeginLookup());
        foreach (var task in arrivals)
        {
            sequencer.Offer(task, () => consumed.Add(task));
            sequencer.EndLookup();
        }

        return consumed;
    }
}
