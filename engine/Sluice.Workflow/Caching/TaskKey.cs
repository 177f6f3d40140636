using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Storage;

namespace Sluice.Workflow.Caching;

/// <param name="Path">The file.</param>
/// <param name="IsStaged">Whether the task is given it. Of a folder that is only named, the content does not count.</param>
/// <param name="Changes">How often the pipeline's code had changed it when the task was made.</param>
internal readonly record struct KeyedFile(StorePath Path, bool IsStaged, int Changes = 0)
{
    /// <summary>The timestamp at which it reached the task. Whatever led to the task had written it by then.</summary>
    public long Arrival { get; init; } = long.MaxValue;
}

/// <summary>
/// The named ingredients that decide a task's result. Two tasks with equal ingredients are the same task. How each is
/// written is a stored format: changing it would empty every user's cache.
/// </summary>
internal sealed class TaskKey(WorkDirectory work, long arrival)
{
    private readonly SortedDictionary<string, (string Text, IReadOnlyList<KeyedFile> Files)> ingredients = new(StringComparer.Ordinal);

    /// <summary>Whether some value was an object whose state its text may not show.</summary>
    public bool HasOpaqueValue { get; private set; }

    /// <summary>An empty ingredient is left out.</summary>
    public void Add(string name, string? text)
    {
        if (!string.IsNullOrEmpty(text))
        {
            ingredients.TryAdd(name, (text, []));
        }
    }

    public void AddFiles(string name, IReadOnlyList<KeyedFile> files)
    {
        if (files.Count > 0)
        {
            ingredients.TryAdd(name, ("", files));
        }
    }

    /// <summary>Adds a script's value as it is now. Of several under one name, the first counts.</summary>
    public void AddValue(string name, object? value)
    {
        if (ingredients.TryAdd(name, ("", [])))
        {
            var (text, files) = (new StringBuilder(), new List<KeyedFile>());
            Write(value, text, files);
            ingredients[name] = (text.ToString(), files);
        }
    }

    /// <summary>The ingredients as text, with each file described by what it holds.</summary>
    public async Task<IReadOnlyList<(string Name, string Value)>> ResolveAsync(
        FileIdentities identities, CacheMode mode, CancellationToken cancellation)
    {
        var resolved = new List<(string, string)>();
        foreach (var (name, (text, files)) in ingredients)
        {
            var parts = new List<string> { text };
            foreach (var batch in files.Chunk(16))
            {
                parts.AddRange(await Task.WhenAll(batch.Select(file => identities.DescribeAsync(file, mode, cancellation))));
            }

            resolved.Add((name, string.Join('\n', parts)));
        }

        return resolved;
    }

    private void Write(object? value, StringBuilder text, List<KeyedFile> files)
    {
        StackGuard.Check();
        switch (Conversions.Unwrap(value))
        {
            case PathValue path:
                files.Add(new(path.Location, path.StagedName is not null, work.ChangesTo(path.Location)) { Arrival = arrival });
                text.Append("file(").Append(path.StagedName).Append(')');
                break;
            case var plain when plain is null or bool or char or string or GString or RangeValue || Conversions.IsNumber(plain):
                text.Append(Printing.Inspect(plain));
                break;
            case MapValue map:
                text.Append('{');
                foreach (var (index, entry) in map.Index())
                {
                    Write(entry.Key, text.Append(index > 0 ? ", " : ""), files);
                    Write(entry.Value, text.Append(": "), files);
                }

                text.Append('}');
                break;
            case IReadOnlyCollection<object?> items:
                text.Append('[');
                foreach (var (index, item) in items.Index())
                {
                    Write(item, text.Append(index > 0 ? ", " : ""), files);
                }

                text.Append(']');
                break;
            case var measure and (Duration or MemoryUnit):
                text.Append(measure is Duration time ? $"{time.Milliseconds} ms" : $"{((MemoryUnit)measure).Bytes} B");
                break;
            case var other:
                HasOpaqueValue = true;
                text.Append(other is ScriptClosure closure ? closure.Syntax.Span.Text : $"{TypeNames.Of(other)}({Printing.ToText(other)})");
                break;
        }
    }
}
