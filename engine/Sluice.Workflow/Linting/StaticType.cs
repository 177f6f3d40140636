using Sluice.Interpreter;

namespace Sluice.Workflow.Linting;

/// <summary>What a declaration or a literal tells of a value.</summary>
/// <param name="Name">The type's name, as a script would write it.</param>
internal sealed record StaticType(string Name)
{
    /// <summary>The type of the items of a channel, a dataflow value or a collection.</summary>
    public StaticType? Item { get; init; }

    /// <summary>The fields of a record.</summary>
    public IReadOnlyDictionary<string, StaticType?>? Fields { get; init; }

    public bool IsNullable { get; init; }

    public bool IsDataflow => Name is "Channel" or "Value";

    /// <summary>Types of different families never stand for each other. Null for a type of which that cannot be said.</summary>
    private string? Family => Fields is not null ? "record" : Name switch
    {
        "String" => "text",
        "Integer" or "int" or "Long" or "long" or "Float" or "float" or "Double" or "double" or "Number" or "BigDecimal" => "number",
        "Boolean" or "boolean" => "truth",
        "Path" => "path",
        "List" or "Set" or "Bag" => "collection",
        _ => null,
    };

    /// <summary>Why a value of another type cannot stand for this one; null if it may.</summary>
    public string? Refuses(StaticType? actual)
    {
        StackGuard.Check();
        // A path may be given by its name.
        if (actual?.Family is null || Family is null || (Family, actual.Family) is ("path", "text"))
        {
            return null;
        }

        if (Family != actual.Family)
        {
            return $"expected {Name} but found {actual.Name}";
        }

        return Fields is null
            ? Item?.Refuses(actual.Item)
            : Fields.Select(field => RefusesField(field.Key, field.Value, actual)).FirstOrDefault(reason => reason is not null);
    }

    private string? RefusesField(string name, StaticType? declared, StaticType actual) => actual.Fields!.TryGetValue(name, out var given)
        ? declared?.Refuses(given) is { } reason ? $"in the field `{name}`, {reason}" : null
        : declared is { IsNullable: true } ? null : $"the field `{name}` of {Name} is missing";
}
