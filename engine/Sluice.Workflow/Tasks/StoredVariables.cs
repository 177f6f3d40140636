using System.Globalization;
using System.Numerics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Sluice.Interpreter;
using Sluice.Interpreter.Values;
using Sluice.Staging.Documents;
using Sluice.Storage;

namespace Sluice.Workflow.Tasks;

/// <summary>
/// Stores the variables that a task's body set, so that a cached task's outputs are those that it gave when it ran,
/// even if they came from a date or a random number. Each value is a JSON array of its type and its parts.
/// </summary>
internal static class StoredVariables
{
    private const int MaxDepth = 30;

    /// <summary>The text, null if there is nothing to store, and whether it has every variable: some objects cannot be stored.</summary>
    public static (string? Text, bool IsComplete) Write(TaskContext task)
    {
        var (stored, isComplete) = (new JsonObject(), true);
        foreach (var (name, value) in task.Variables)
        {
            // A script's body is evaluated again for a cached task. Native code is not, and may have changed an input in place.
            var isInput = task.Inputs.Values.TryGetValue(name, out var input) && ReferenceEquals(input, value);
            if (isInput && !(task.Process.IsNative && value is MapValue or List<object?>))
            {
                continue;
            }

            if (Encode(value, 0) is { } encoded)
            {
                stored[name] = encoded;
            }
            else
            {
                isComplete &= isInput;
            }
        }

        return (stored.Count == 0 ? null : stored.ToJsonString(), isComplete);
    }

    public static void Read(string text, Dictionary<string, object?> variables)
    {
        try
        {
            foreach (var (name, value) in (JsonNode.Parse(text) ?? throw new JsonException()).AsObject())
            {
                variables[name] = Decode(value);
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException
            or OverflowException)
        {
            throw new DamagedDocumentException("The variables in a task's stored result are damaged; delete the task's directory.", error);
        }
    }

    private static JsonArray? Encode(object? value, int depth) => depth > MaxDepth ? null : value switch
    {
        null => ["null"],
        string or GString => ["string", Printing.ToText(value)],
        bool or int or long or BigInteger or BigDecimal or double => [value.GetType().Name, Printing.ToText(value)],
        Duration time => ["duration", time.Milliseconds.ToString(CultureInfo.InvariantCulture)],
        MemoryUnit memory => ["memory", memory.Bytes.ToString(CultureInfo.InvariantCulture)],
        PathValue path => ["path", path.Location.ToString(), path.StagedName],
        MapValue map => EncodeAll(map is RecordValue ? "record" : "map", map.SelectMany(entry => new[] { entry.Key, entry.Value }), depth),
        IReadOnlyCollection<object?> items =>
            EncodeAll(items switch { SetValue => "set", BlankSeparatedList => "files", _ => "list" }, items, depth),
        _ => null,
    };

    private static JsonArray? EncodeAll(string type, IEnumerable<object?> items, int depth)
    {
        StackGuard.Check();
        var encoded = items.Select(item => Encode(item, depth + 1)).ToList();
        return encoded.Contains(null) ? null : [type, .. encoded];
    }

    private static object? Decode(JsonNode? node)
    {
        var parts = node is JsonArray { Count: > 0 } array && array[0] is not null ? array : throw new JsonException();
        var items = parts.Skip(1).Select(Decode);
        var pairs = items.Chunk(2).Select(pair => KeyValuePair.Create(pair[0], pair[1]));
        string Text() => (string?)parts[1] ?? throw new JsonException();
        T Number<T>()
            where T : IParsable<T> => T.Parse(Text(), CultureInfo.InvariantCulture);

        return (string)parts[0]! switch
        {
            "string" => Text(),
            nameof(Boolean) => Text() == "true",
            nameof(Int32) => Number<int>(),
            nameof(Int64) => Number<long>(),
            nameof(BigInteger) => Number<BigInteger>(),
            nameof(Double) => Number<double>(),
            nameof(BigDecimal) => BigDecimal.TryParse(Text(), out var number) ? number : null,
            "duration" => new Duration(Number<long>()),
            "memory" => new MemoryUnit(Number<long>()),
            "path" => new PathValue(StorePath.Parse(Text()), (string?)parts[2]),
            "map" => new MapValue(pairs),
            "record" => new RecordValue(pairs),
            "set" => new SetValue(items),
            "files" => new BlankSeparatedList(items),
            "list" => items.ToList(),
            _ => null,
        };
    }
}
