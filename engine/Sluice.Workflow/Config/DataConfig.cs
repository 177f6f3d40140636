using Sluice.Interpreter;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Syntax;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace Sluice.Workflow.Config;

/// <summary>Reads a config that is plain YAML or JSON as the statements that would say the same, so that both kinds load alike.</summary>
internal sealed class DataConfig
{
    private const char PathSeparator = '\0';
    private const int MostNamesInAKey = 100;

    /// <summary>Process options whose value is a map and not a block of further options.</summary>
    private static readonly string[] MapOptions =
        ["publishDir", "resourceLimits", "resourceLabels", "accelerator", "disk", "arch", "hints", "pod"];

    private readonly SourceText source;
    private readonly Dictionary<string, SourceSpan> keyPositions = [];

    private DataConfig(SourceText source) => this.source = source;

    public static bool IsDataFile(string name) => Path.GetExtension(name).ToUpperInvariant() is ".YAML" or ".YML" or ".JSON";

    public static SourceFile Parse(SourceText source)
    {
        var start = new SourceSpan(source, 0, 0);
        object? data;
        try
        {
            var isJson = source.Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) && !string.IsNullOrWhiteSpace(source.Text);
            data = isJson ? JsonText.Parse(source.Text) : YamlText.Parse(source.Text);
        }
        catch (Exception error) when (ScriptException.Translate(error) is { } cause)
        {
            throw new ScriptException($"Cannot read the config file {source.Path}: {cause.Message}");
        }

        var config = new DataConfig(source);
        config.FindKeys();
        var options = (data ?? new MapValue()) as MapValue ?? throw new SyntaxException("a config must be a map of options", start);
        return new SourceFile(config.StatementsOf(options, [], start)) { Span = start };
    }

    private static ExpressionStatement Call(string name, Expression argument) =>
        new(new FunctionCall(name, new Arguments([argument], [])) { Span = argument.Span }) { Span = argument.Span };

    private static IEnumerable<object?> Items(object? value) => Iteration.AsCollection(value) ?? [value];

    private List<Statement> StatementsOf(MapValue options, string[] path, SourceSpan parent)
    {
        StackGuard.Check();
        return [.. options.SelectMany(option => StatementsOf([.. path, Printing.ToText(option.Key)], option.Value, parent))];
    }

    private IEnumerable<Statement> StatementsOf(string[] path, object? value, SourceSpan parent)
    {
        var key = path[^1];
        var span = keyPositions.GetValueOrDefault(string.Join(PathSeparator, path), parent);
        LiteralExpression Literal(object? literal) => new(literal) { Span = span };
        ClosureExpression Block(IEnumerable<Statement> body) => new(null, [.. body]) { Span = span };

        return (key.Split(':', 2), value) switch
        {
            (["includeConfig"], _) => Items(value).Select(file => Call(key, Literal(file))),
            (["plugins"], not MapValue) when path is [_] or ["profiles", _, _] =>
                [Call(key, Block(Items(value).Select(id => Call("id", Literal(id)))))],
            (["withName" or "withLabel"], MapValue selectors) =>
                selectors.SelectMany(selector => StatementsOf([.. path[..^1], $"{key}:{selector.Key}"], selector.Value, span)),
            ([("withName" or "withLabel") and var kind, var pattern], MapValue settings) =>
            [
                new ConfigSelector(KindOf(kind), Literal(pattern), Block(StatementsOf(settings, path, span))) { Span = span },
            ],
            (_, MapValue inner) when IsBlock(path) =>
                [new ExpressionStatement(BlockCall(key, Block(StatementsOf(inner, path, span)), span)) { Span = span }],
            _ => [new ExpressionStatement(new AssignmentExpression(Target(key, span), Literal(value)) { Span = span }) { Span = span }],
        };
    }

    // A parameter's map is a value, whose keys are not to be taken apart at their dots.
    private static bool IsBlock(string[] path)
    {
        var names = path.SelectMany(key => key.Split('.')).ToList();
        return !MapOptions.Contains(names[^1]) && !names.SkipLast(1).Contains("params");
    }

    private static SelectorKind KindOf(string selector) => selector == "withName" ? SelectorKind.Name : SelectorKind.Label;

    private static Expression Target(string key, SourceSpan span)
    {
        var names = key.Split('.');
        if (names.Length > MostNamesInAKey)
        {
            throw new SyntaxException($"a key has more than {MostNamesInAKey} dots", span);
        }

        Expression root = new NameExpression(names[0]) { Span = span };
        return names.Skip(1).Aggregate(root, (scope, name) => new PropertyExpression(scope, name) { Span = span });
    }

    private static Expression BlockCall(string key, ClosureExpression block, SourceSpan span) => Target(key, span) switch
    {
        PropertyExpression dotted => new MethodCall(dotted.Target, dotted.Name, new Arguments([block], [])) { Span = span },
        _ => new FunctionCall(key, new Arguments([block], [])) { Span = span },
    };

    /// <summary>Notes where each key of the nested maps stands. JSON is read as the YAML that it nearly always is.</summary>
    private void FindKeys()
    {
        try
        {
            var events = new YamlDotNet.Core.Parser(new StringReader(source.Text));
            events.Consume<StreamStart>();
            if (events.TryConsume<DocumentStart>(out _))
            {
                FindKeys(events, []);
            }
        }
        catch (Exception error) when (error is YamlException or InvalidOperationException)
        {
            // The keys that were not reached take the position of the map around them.
        }
    }

    private void FindKeys(IParser events, string[] path)
    {
        if (!events.TryConsume<MappingStart>(out _))
        {
            events.SkipThisAndNestedEvents();
            return;
        }

        while (events.TryConsume<Scalar>(out var key))
        {
            string[] inner = path is [.. var outer, ("withName" or "withLabel") and var kind]
                ? [.. outer, $"{kind}:{key.Value}"]
                : [.. path, key.Value];
            keyPositions[string.Join(PathSeparator, inner)] = new SourceSpan(source, (int)key.Start.Index, (int)key.End.Index);
            FindKeys(events, inner);
        }

        events.Consume<MappingEnd>();
    }
}
