using System.Text;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Files;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using static Sluice.Interpreter.Library.Strings.StringMethods;

namespace Sluice.Interpreter.Library.Strings;

/// <summary>Turning a string into another kind of value.</summary>
internal static class StringConversions
{
    public static MethodTable<string> Table { get; } = new MethodTable<string>()
        .Add("toInteger", 0, (text, _) => NumberText.ParseInt(Trim(text)))
        .Alias("toInteger", "toShort")
        .Add("toLong", 0, (text, _) => NumberText.ParseLong(Trim(text)))
        .Add("toFloat", 0, (text, _) => (float)NumberText.ParseDouble(text))
        .Add("toDouble", 0, (text, _) => NumberText.ParseDouble(text))
        .Add("toBigInteger", 0, (text, _) => NumberText.ParseBigInteger(Trim(text)))
        .Add("toBigDecimal", 0, (text, _) => BigDecimal.Parse(Trim(text)))
        .Add("isInteger", 0, (text, _) => NumberText.TryInt(Trim(text)) is not null)
        .Add("isLong", 0, (text, _) => NumberText.TryLong(Trim(text)) is not null)
        .Add("isBigInteger", 0, (text, _) => NumberText.TryBigInteger(Trim(text)) is not null)
        .Add("isDouble", 0, (text, _) => NumberText.TryDouble(text) is not null)
        .Alias("isDouble", "isFloat")
        .Add("isNumber", 0, (text, _) => NumberText.TryDecimal(Trim(text)) is not null)
        .Alias("isNumber", "isBigDecimal")
        .Add("toBoolean", 0, (text, _) => Trim(text).ToLowerInvariant() is "true" or "y" or "1")
        .Add("toCharacter", 0, (text, _) => text[0])
        .Add("toList", 0, (text, _) => Iteration.Items(text).ToList())
        .Add("toSet", 0, (text, _) => SetValue.InHashOrder([.. Iteration.Items(text)]))
        .Add("toCharArray", 0, (text, _) => new ArrayValue("char", text.Cast<object?>()))
        .Alias("toCharArray", "getChars")
        .Add("toDuration", 0, (text, _) => Duration.Parse(text))
        .Add("toMemory", 0, (text, _) => MemoryUnit.Parse(text))
        .Add("toPath", 0, (text, _) => new PathValue(StorePath.Parse(text)))
        .Add("toURL", 0, (text, _) => Address.Url(text))
        .Add("toURI", 0, (text, _) => Address.Uri(text))
        .Add("getBytes", 0, 1, (text, call) => ArrayValue.OfBytes(Charsets.Of(call[0]).GetBytes(text)))
        .Add("decodeBase64", 0, (text, _) => ArrayValue.OfBytes(Convert.FromBase64String(text)))
        .Add("decodeHex", 0, (text, _) => ArrayValue.OfBytes(Convert.FromHexString(text)))
        .Add("md5", 0, (text, _) => Digests.Hex("MD5", Encoding.UTF8.GetBytes(text)))
        .Add("sha256", 0, (text, _) => Digests.Hex("SHA-256", Encoding.UTF8.GetBytes(text)))
        .Add("digest", 1, (text, call) => Digests.Hex(call.Text(0), Encoding.UTF8.GetBytes(text)))
        .Add("execute", 0, 2, (text, call) => FinishedProcess.Run(text.Split(Blanks, StringSplitOptions.RemoveEmptyEntries), call));

    public static ScriptClass StringClass() => new("java.lang.String")
    {
        Test = value => value is string,
        Conversion = (_, value) => Printing.ToText(value),
        Constructor = call => call[0] switch
        {
            null => "",
            ArrayValue { ElementType: "char" } characters => string.Concat(characters),
            ArrayValue bytes => Charsets.Of(call[1]).GetString(bytes.ToBytes()),
            _ => call.Text(0),
        },
        Statics = new MethodTable<ScriptClass>()
            .Add("valueOf", 1, (_, call) => Printing.ToText(call[0]))
            .Add("join", 1, MethodTable.Many, (_, call) => Sizes.Join(call.Text(0), call.Rest(1).Select(Printing.ToText)))
            .Add("format", 1, MethodTable.Many, (_, call) =>
                Format(call[0] is NamedConstant ? call with { Arguments = call.Arguments[1..] } : call))
            .AddProperty("CASE_INSENSITIVE_ORDER", (_, call) =>
                Closure.From(2, pair => call.Runtime.CallMethod(pair[0], "compareToIgnoreCase", pair[1]))),
    };

    /// <summary>Formats the arguments after the first. As in Java, an array stands for all of them and a list for one.</summary>
    public static string Format(Call call) =>
        JavaFormat.Apply(call.Text(0), call.Arguments is [_, ArrayValue array] ? array : call.Arguments[1..]);
}
