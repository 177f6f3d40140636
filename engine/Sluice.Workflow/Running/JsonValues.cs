using System.Text.Json.Nodes;
using Sluice.Interpreter;
using Sluice.Interpreter.Values;

namespace Sluice.Workflow.Running;

/// <summary>Hands a script's values to code that knows nothing of the interpreter.</summary>
internal static class JsonValues
{
    private const int DeepestNesting = 50;
    private const int MostValues = 100_000;

    /// <summary>A path becomes its full address, and anything else that JSON lacks becomes its text.</summary>
    public static JsonNode? From(object? value)
    {
        var count = 0;
        return From(value, depth: 0, () => ++count);
    }

    // The result is walked on threads that have small stacks and no meter, so its depth and size are bounded here.
    private static JsonNode? From(object? value, int depth, Func<int> count) => Conversions.Unwrap(value) switch
    {
        _ when depth > DeepestNesting || count() > MostValues => throw new ScriptException(
            $"A setting for the executor is nested more than {DeepestNesting} levels deep or holds more than {MostValues:N0} values"),
        null => null,
        bool flag => flag,
        int or long => Conversions.ToLong(value),
        var number when Conversions.IsNumber(number) => Conversions.ToDouble(number),
        PathValue path => path.Location.ToString(),
        MapValue map => new JsonObject(map.DistinctBy(entry => Printing.ToText(entry.Key))
            .Select(entry => KeyValuePair.Create(Printing.ToText(entry.Key), From(entry.Value, depth + 1, count)))),
        IReadOnlyCollection<object?> items => new JsonArray([.. items.Select(item => From(item, depth + 1, count))]),
        var other => Printing.ToText(other),
    };
}
