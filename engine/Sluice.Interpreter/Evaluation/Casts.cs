using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Syntax;

namespace Sluice.Interpreter.Evaluation;

internal static class Casts
{
    public static bool IsNumeric(string typeName) => typeName
        is "int" or "Integer" or "long" or "Long" or "short" or "Short" or "byte" or "Byte"
        or "double" or "Double" or "float" or "Float" or "BigDecimal" or "BigInteger";

    /// <summary>The value of a variable that was given none.</summary>
    public static object? DefaultOf(TypeName? type) => type is not { ArrayRank: 0 } ? null : type.Name switch
    {
        "boolean" => false,
        "int" or "short" or "byte" => 0,
        "long" => 0L,
        "double" => 0.0,
        "float" => 0f,
        "char" => '\0',
        _ => null,
    };

    /// <summary>Groovy's <c>as</c>.</summary>
    public static object? Coerce(ScriptRuntime runtime, object? value, ScriptClass type)
    {
        if (value is null)
        {
            return type.Name == "boolean" ? false : char.IsLower(type.Name[0]) ? throw CannotCast(value, type.Name) : null;
        }

        if (type.IsInstance(value))
        {
            return value;
        }

        return value is IScriptObject custom && custom.TryInvoke(new Call(runtime, "asType", [type]), out var converted)
            ? converted
            : type.Convert(runtime, Conversions.Unwrap(value)) ?? throw CannotCast(value, type.Name);
    }

    public static ArrayValue? ToArray(object? value, string elementType, Func<object?, object?> convert) =>
        value is null ? null : new ArrayValue(elementType, Iteration.Items(value).Select(convert));

    /// <summary>
    /// What a typed variable, parameter or result makes of a value. It converts where Groovy does so silently, and
    /// otherwise lets the value pass, since the types in typed pipelines are annotations and not Java classes.
    /// </summary>
    public static object? Assign(object? value, TypeName? type, ScriptNamespace names) => type switch
    {
        null => value,
        { Name: "boolean", ArrayRank: 0 } => Truth.Of(value),
        _ when value is null or IScriptObject => value,
        { ArrayRank: > 0 } => value is ArrayValue ? value : names.Coerce(value, type),
        { Name: "String" } => Printing.ToText(value),
        { Name: "Boolean" } => Truth.Of(value),
        { Name: "Integer" } when value is long => value,
        { Name: "Float" } when Conversions.IsNumber(value) => ToFloatIfExact(value),
        _ when IsNumeric(type.Name) => names.Coerce(NumberOrCharacterCode(value, type.Name), type),
        { Name: "char" or "Character" } => names.Coerce(value, type),
        { Name: "Set" or "HashSet" or "LinkedHashSet" or "TreeSet" or "SortedSet" } when value is IReadOnlyList<object?> =>
            names.Coerce(value, type),
        _ when value is string or GString && names.FindClass(type.Name) is { Constants: not null } => names.Coerce(value, type),
        _ => value,
    };

    private static object ToFloatIfExact(object number)
    {
        var wide = Conversions.ToDouble(number);
        return wide == (float)wide ? (float)wide : number;
    }

    private static object NumberOrCharacterCode(object? value, string typeName)
    {
        if (Conversions.IsNumber(value))
        {
            return value;
        }

        return value is char or string or GString && Printing.ToText(value) is [var character]
            ? (int)character
            : throw CannotCast(value, typeName);
    }

    private static ScriptException CannotCast(object? value, string typeName) =>
        new("GroovyCastException", $"Cannot cast {TypeNames.Describe(value)} to {typeName}");
}
