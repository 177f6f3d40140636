using Sluice.Interpreter;
using Sluice.Interpreter.Classes;
using Sluice.Interpreter.Values;
using Sluice.Syntax;

namespace Sluice.Workflow.Typing;

/// <summary>What type annotations mean to the engine.</summary>
internal static class DeclaredTypes
{
    public static bool IsCollection(this TypeName type) => type.Name is "List" or "Set" or "Bag" or "Collection" or "Iterable";

    /// <summary>The fields of a record type; null for any other type.</summary>
    public static IReadOnlyList<TypedName>? FieldsOf(this ScriptNamespace names, TypeName type) =>
        (names.FindClass(type.Name) as RecordClass)?.Declaration.Fields;

    /// <summary>The parts of a value that its type says are files.</summary>
    /// <param name="names">Where record types are found.</param>
    /// <param name="value">The value.</param>
    /// <param name="type">Its type, if it has one.</param>
    /// <param name="place">What to call the value in a message.</param>
    /// <exception cref="ScriptException">The value does not have the type's shape.</exception>
    public static IEnumerable<object> FilesIn(this ScriptNamespace names, object? value, TypeName? type, string place)
    {
        StackGuard.Check();
        if (type is null || (value is null && type.IsNullable))
        {
            return [];
        }

        // An output that matched several files is often passed to an input of one, as the untyped syntax allows, and the reverse.
        var holdsItems = type.Name == "Path" || type.IsCollection();
        var itemType = type.Name == "Path" ? type : type.Arguments is [var element] ? element : null;
        var fields = names.FieldsOf(type);
        return Conversions.Unwrap(value) switch
        {
            null => throw new ScriptException($"`{place}` is null; to allow that, declare it as `{type.Span.Text}?`."),
            PathValue file when holdsItems => [file],
            string or GString when type.Name == "Path" => [value!],
            IReadOnlyCollection<object?> parts when type.Name == "Tuple" =>
                parts.Zip(type.Arguments).SelectMany((part, index) => names.FilesIn(part.First, part.Second, $"{place}[{index}]")),
            IReadOnlyCollection<object?> items when holdsItems =>
                items.OfType<object>().SelectMany(item => names.FilesIn(item, itemType, place)),
            MapValue record when fields is not null =>
                fields.SelectMany(field => names.FilesIn(record[field.Name], field.Type, $"{place}.{field.Name}")),
            _ when holdsItems || fields is not null =>
                throw new ScriptException($"`{place}` is declared as {type.Span.Text}, but is {Printing.Inspect(value)}."),
            _ => [],
        };
    }
}
