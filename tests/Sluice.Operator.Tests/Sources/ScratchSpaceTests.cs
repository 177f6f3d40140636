using Sluice.Operator.Sources;

namespace Sluice.Operator.Tests.Sources;

public sealed class ScratchSpaceTests
{
    [Fact]
    public void Large_fetches_leave_room_for_small_ones_and_give_theirs_back()
    {
        var space = new ScratchSpace(2000);
        var (first, second, small) = (space.Open(), space.Open(), space.Open());
        first.Grow(1000);
        second.Grow(400);

        Assert.Contains("scratchSize", Assert.Throws<IOException>(() => second.Grow(1)).Message);
        Assert.Null(Record.Exception(() => small.Grow(10)));
        first.Dispose();
        Assert.Null(Record.Exception(() => small.Grow(900)));
    }
}
