using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Workflow.Operators;

namespace Sluice.Workflow.Dataflow;

/// <summary>
/// A sequence of items, each handed at once to every subscriber. A value channel holds at most one item, which ends it
/// and which later subscribers get too.
/// </summary>
internal sealed class Channel(Graph graph, bool isValue) : IScriptObject
{
    /// <summary><c>Channel.STOP</c>, the item that ends a channel.</summary>
    public static readonly object Stop = new();

    private (Action<object?> OnItem, Action OnEnd, Channel[] Feeds)[] subscribers = [];

    public Graph Graph => graph;

    public bool IsValue => isValue;

    public bool IsClosed { get; private set; }

    /// <summary>False once all that this channel feeds has ended, as after <c>take</c>. An endless source stops then.</summary>
    public bool IsWanted
    {
        get
        {
            StackGuard.Check();
            return !IsClosed
                && (subscribers is [] || subscribers.Any(reader => reader.Feeds is [] || reader.Feeds.Any(fed => fed.IsWanted)));
        }
    }

    /// <summary>Whether this value channel has its item.</summary>
    public bool IsBound { get; private set; }

    public object? Value { get; private set; }

    public string TypeName => isValue ? "Value" : "Channel";

    /// <summary>Neither callback runs before the graph starts, so a subscriber can be wired up at leisure.</summary>
    /// <param name="onItem">Takes each item.</param>
    /// <param name="onEnd">Runs after the last.</param>
    /// <param name="feeds">The channels that the subscriber fills, if that is all it is there for.</param>
    public void Subscribe(Action<object?> onItem, Action onEnd, params Channel[] feeds)
    {
        if (!IsClosed)
        {
            subscribers = [.. subscribers, (onItem, onEnd, feeds)];
            return;
        }

        graph.OnStart(() =>
        {
            if (IsBound)
            {
                onItem(Value);
            }

            onEnd();
        });
    }

    /// <summary>What comes after the end is dropped.</summary>
    public void Emit(object? item)
    {
        StackGuard.Check();
        Meter.Step();
        if (IsClosed || item == Stop)
        {
            Close();
            return;
        }

        if (isValue)
        {
            (IsBound, Value) = (true, item);
            Close();
            return;
        }

        foreach (var (onItem, _, _) in subscribers)
        {
            onItem(item);
        }
    }

    public void Close()
    {
        if (IsClosed)
        {
            return;
        }

        StackGuard.Check();
        IsClosed = true;
        foreach (var (onItem, onEnd, _) in subscribers)
        {
            if (IsBound)
            {
                onItem(Value);
            }

            onEnd();
        }

        subscribers = [];
    }

    public bool TryGetProperty(string name, out object? value)
    {
        value = Value;
        var isRead = isValue && name is "val" or "value";
        return isRead && !IsClosed
            ? throw new ScriptException("This value is not there yet; read it in an operator such as `map` or `subscribe`.")
            : isRead;
    }

    public bool TryInvoke(Call call, out object? result) =>
        Piping.TryInvoke(this, call, out result) || OperatorTable.TryInvoke(this, call, out result);
}
