using System.Text.Json.Nodes;
using Sluice.Interpreter;
using Sluice.Interpreter.Values;

namespace Sluice.Workflow.Running;

/// <summary>
/// Hands a script's values to code that knows nothing of the interpreter. That code runs on threads with small stacks and no
/// meter, so the depth and size of what it gets are bounded here.
/// </summary>
internal sealed class JsonValues
{
    private const int DeepestNesting = 50;
    private const int MostValues = 100_000;
    private const string LeftOut = "...";

    private int count;
    private bool isAbridged;

    /// <summary>A path becomes its full address, and anything else that JSON lacks becomes its text.</summary>
    public static JsonNode? From(object? value)
    {
        var values = new JsonValues();
        var node = values.Convert(value, depth: 0);
        return !values.isAbridged ? node : throw new ScriptException(
            $"A setting for the executor is nested more than {DeepestNesting} levels deep or holds more than {MostValues:N0} values");
    }

    /// <summary>For a value that is only shown: what lies beyond the bounds is left out.</summary>
    public static JsonNode? Abridged(object? value) => new JsonValues().Convert(value, depth: 0);

    private JsonNode? Convert(object? value, int depth) => Conversions.Unwrap(value) switch
    {
        null => null,
        bool flag => flag,
        int or long => Conversions.ToLong(value),
        var number when Conversions.IsNumber(number) => Conversions.ToDouble(number),
        PathValue path => path.Location.ToString(),
        MapValue map when HasRoom(map.Count, depth) => new JsonObject(map.DistinctBy(entry => Printing.ToText(entry.Key))
            .Select(entry => KeyValuePair.Create(Printing.ToText(entry.Key), Convert(entry.Value, depth + 1)))),
        IReadOnlyCollection<object?> items when HasRoom(items.Count, depth) =>
            new JsonArray([.. items.Select(item => Convert(item, depth + 1))]),
        MapValue or IReadOnlyCollection<object?> => LeftOut,
        var other => Printing.ToText(other),
    };

    private bool HasRoom(int items, int depth)
    {
        var fits = depth < DeepestNesting && items <= MostValues - count;
        count += fits ? items : 0;
        isAbridged |= !fits;
        return fits;
    }
}
