using Microsoft.Extensions.Time.Testing;
using Sluice.Operator.Control;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Control;

public sealed class WorkQueueTests
{
    private readonly FakeTimeProvider clock = new();
    private readonly WorkQueue<string> queue;

    public WorkQueueTests() => queue = new(clock);

    [Fact]
    public async Task Duplicates_merge()
    {
        queue.Add("a");
        queue.Add("a");
        queue.Add("b");

        Assert.Equal(["a", "b"], [await queue.TakeAsync(Cancellation), await queue.TakeAsync(Cancellation)]);
    }

    [Fact]
    public async Task A_key_added_during_its_work_returns_only_when_that_is_done()
    {
        queue.Add("a");
        await queue.TakeAsync(Cancellation);
        queue.Add("a");
        queue.Add("b");
        queue.Done("a", again: null);

        Assert.Equal(["b", "a"], [await queue.TakeAsync(Cancellation), await queue.TakeAsync(Cancellation)]);
    }

    [Fact]
    public async Task A_delayed_key_returns_when_its_time_has_come()
    {
        queue.Add("a");
        queue.Done(await queue.TakeAsync(Cancellation), TimeSpan.FromSeconds(10));
        clock.Advance(TimeSpan.FromSeconds(9));
        queue.Add("b");
        clock.Advance(TimeSpan.FromSeconds(1));

        Assert.Equal(["b", "a"], [await queue.TakeAsync(Cancellation), await queue.TakeAsync(Cancellation)]);
    }

    [Fact]
    public async Task Of_several_delays_the_one_that_ends_first_counts()
    {
        queue.AddWithin("a", TimeSpan.FromHours(1));
        queue.AddWithin("a", TimeSpan.FromSeconds(10));
        clock.Advance(TimeSpan.FromSeconds(9));
        queue.AddWithin("a", TimeSpan.FromSeconds(10));
        queue.Add("b");
        clock.Advance(TimeSpan.FromSeconds(1));
        queue.Add("c");

        Assert.Equal(["b", "a"], [await queue.TakeAsync(Cancellation), await queue.TakeAsync(Cancellation)]);
    }

    [Fact]
    public async Task A_delay_of_years_is_accepted()
    {
        queue.Add("a");
        queue.Done(await queue.TakeAsync(Cancellation), TimeSpan.FromSeconds(int.MaxValue));
        clock.Advance(TimeSpan.FromDays(1));

        Assert.Equal("a", await queue.TakeAsync(Cancellation));
    }
}
