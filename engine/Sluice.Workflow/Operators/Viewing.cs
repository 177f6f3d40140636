using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Tasks;

namespace Sluice.Workflow.Operators;

/// <summary><c>view</c>, <c>dump</c> and <c>subscribe</c>: the operators that are there for their effects.</summary>
internal static class Viewing
{
    public static Channel View(Channel source, Call call)
    {
        var options = NamedOptions.Of(call, positional: 1, "newLine", "tag");
        var mapper = call.WithoutOptions().Mapper(0);
        var end = options.Flag("newLine", byDefault: true) ? "\n" : "";
        return options.Text("tag") is { } tag && !IsDumped(tag, source.Graph)
            ? source
            : Show(source, call, OutputKind.StandardOutput, item => Describe(mapper(item)) + end);
    }

    public static Channel Dump(Channel source, Call call)
    {
        var options = NamedOptions.Of(call, positional: 1, "pretty", "tag");
        var (tag, isPretty) = (options.Text("tag") ?? "", options.Flag("pretty"));
        var marker = tag.Length == 0 ? "[DUMP]" : $"[DUMP: {tag}]";
        return IsDumped(tag, source.Graph) ? Show(source, call, OutputKind.Info, item => $"{marker} {Render(item)}") : source;

        string Render(object? item) => item switch
        {
            _ when call.TrailingClosure is { } renderer => Printing.ToText(renderer.Call(item)),
            MapValue or IReadOnlyCollection<object?> or PathValue when isPretty => JsonText.Write(WithAddresses(item), pretty: true),
            _ => Printing.Inspect(item),
        };
    }

    public static object? Subscribe(Channel source, Call call)
    {
        var handlers = NamedOptions.Of(call, positional: 1, "onComplete", "onError", "onNext");
        var onNext = call[0] is MapValue ? Handler("onNext") : call.Closure(0);
        var (onComplete, onError) = (Handler("onComplete"), Handler("onError"));
        var hasFailed = false;
        source.Listen([], call, Take, Finish);
        return null;

        Closure? Handler(string name) => handlers.Has(name) ? handlers[name] as Closure ?? throw handlers.Invalid(name, "a closure") : null;

        void Take(object? item)
        {
            if (hasFailed)
            {
                return;
            }

            try
            {
                onNext?.Call(item);
            }
            catch (ScriptException error) when (onError is not null && error is not BudgetException)
            {
                hasFailed = true;
                onError.Call(error);
            }
        }

        void Finish()
        {
            if (!hasFailed)
            {
                onComplete?.Invoke(onComplete.ParameterCount == 0 ? [] : [null]);
            }
        }
    }

    private static Channel Show(Channel source, Call call, OutputKind kind, Func<object?, string> describe)
    {
        var target = source.NewAlike();
        return source.Feed(target, call, item =>
        {
            call.Runtime.Write(kind, describe(item));
            target.Emit(item);
        });
    }

    // Nextflow quotes the strings in what `collect` made, though not when that is part of something else.
    private static string Describe(object? item) => item is Bag ? Printing.Inspect(item) : Printing.ToText(item);

    private static bool IsDumped(string tag, Graph graph) => graph.Options.DumpedTags is { } wanted
        && (wanted.Count == 0 || wanted.Any(pattern => graph.Runtime.CompilePattern(pattern.Replace("*", ".*")).Matches(tag)));

    private static object? WithAddresses(object? value) => FileValues.Export(value, file => file.Location.ToString());
}
