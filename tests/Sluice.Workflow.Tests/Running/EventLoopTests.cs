using Sluice.Workflow.Dataflow;

namespace Sluice.Workflow.Tests.Running;

public sealed class EventLoopTests
{
    [Fact]
    public void The_loop_does_not_end_before_an_event_that_it_posted_while_work_came_back()
    {
        const int Rounds = 20_000;
        using var loop = new EventLoop();
        var handled = 0;
        void Round()
        {
            loop.Await(Task.Run(() => { }));
            Thread.SpinWait(handled % 200);
            loop.Post(() => loop.Post(++handled < Rounds ? Round : () => { }));
        }

        loop.Post(Round);
        loop.Run(TestContext.Current.CancellationToken);

        Assert.Equal(Rounds, handled);
    }
}
