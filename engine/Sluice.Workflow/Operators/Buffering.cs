using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Workflow.Dataflow;

namespace Sluice.Workflow.Operators;

/// <summary><c>buffer</c> and <c>collate</c>: runs of neighbouring items become lists.</summary>
internal static class Buffering
{
    public static Channel Buffer(Channel source, Call call)
    {
        var options = NamedOptions.Of(call, positional: 2, "remainder", "size", "skip");
        var (conditions, keepsRemainder) = (call.WithoutOptions(), options.Flag("remainder"));
        if (conditions.Count == 0)
        {
            var size = options.Integer("size") is { } given and > 0 ? given : throw options.Invalid("size", "greater than zero");
            var skip = options.Count("skip") ?? 0;
            return Windows(source, call, size, step: (long)size + skip, keepsRemainder, offset: skip);
        }

        if (options.Has("size") || options.Has("skip"))
        {
            throw new ScriptException("`buffer` takes either a condition or the options `size` and `skip`, not both.");
        }

        var opens = conditions.Count == 2 ? conditions.Criterion(0) : _ => true;
        return Between(source, call, opens, conditions.Criterion(conditions.Count - 1), keepsRemainder);
    }

    public static Channel Collate(Channel source, Call call)
    {
        var hasStep = call.Count == 3 || call[1] is not (null or bool);
        var (size, step) = (call.Integer(0), call.Integer(hasStep ? 1 : 0));
        return size > 0 && step > 0
            ? Windows(source, call, size, step, keepsRemainder: call.Arguments[^1] is not false)
            : throw new ScriptException("IllegalArgumentException", "The size and the step of `collate` must be greater than zero.");
    }

    private static Channel Windows(Channel source, Call call, int size, long step, bool keepsRemainder, int offset = 0)
    {
        var target = source.Graph.NewQueue();
        var open = new Queue<List<object?>>();
        long untilNext = offset;
        return source.Feed(target, call, Take, Finish);

        void Take(object? item)
        {
            if (untilNext-- == 0)
            {
                open.Enqueue([]);
                untilNext = step - 1;
            }

            foreach (var window in open)
            {
                Meter.Pulse();
                window.Add(item);
            }

            if (open.TryPeek(out var oldest) && oldest.Count == size)
            {
                target.Emit(open.Dequeue());
            }
        }

        void Finish()
        {
            while (keepsRemainder && open.TryDequeue(out var window))
            {
                target.Emit(window);
            }
        }
    }

    // As in Nextflow, a closing item that follows no opening one gives an empty list.
    private static Channel Between(Channel source, Call call, Func<object?, bool> opens, Func<object?, bool> closes, bool keepsRemainder)
    {
        var target = source.Graph.NewQueue();
        List<object?> items = [];
        return source.Feed(target, call, Take, Finish);

        void Take(object? item)
        {
            if (items.Count > 0 || opens(item))
            {
                items.Add(item);
            }

            if (closes(item))
            {
                target.Emit(items);
                items = [];
            }
        }

        void Finish()
        {
            if (keepsRemainder && items.Count > 0)
            {
                target.Emit(items);
            }
        }
    }
}
