using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Data;

/// <summary><c>JsonGenerator</c>, which is also its own <c>Options</c>.</summary>
internal sealed class JsonGenerator : ILibraryObject
{
    private static readonly MethodTable<JsonGenerator> Table = new MethodTable<JsonGenerator>()
        .Add("excludeNulls", 0, (generator, _) => generator.With(() => generator.excludesNulls = true))
        .Add("disableUnicodeEscaping", 0, (generator, _) => generator.With(() => generator.escapesUnicode = false))
        .Add("excludeFieldsByName", 1, MethodTable.Many, (generator, call) =>
            generator.With(() => generator.excludedNames.AddRange(call.Rest(0))))
        .Add("excludeFieldsByType", 1, MethodTable.Many, (generator, call) =>
            generator.With(() => generator.excludedTypes.AddRange(call.Rest(0).OfType<ScriptClass>())))
        .Add("addConverter", 2, (generator, call) =>
            generator.With(() => generator.converters.Add((call.Get<ScriptClass>(0, "a class"), call.Closure(1)))))
        .Add("dateFormat", 1, 2, (generator, call) => generator.With(() => generator.converters.Add((
            call.Runtime.Classes.Find("Date")!,
            Closure.From(1, date => call.Runtime.CallMethod(date[0], "format", call[0]))))))
        .Add("build", 0, (generator, _) => generator)
        .Add("toJson", 1, (generator, call) => JsonText.Write(generator.Prepare(call[0], null), pretty: false, generator.escapesUnicode));

    private readonly List<(ScriptClass Type, Closure Convert)> converters = [];
    private readonly List<object?> excludedNames = [];
    private readonly List<ScriptClass> excludedTypes = [];
    private bool excludesNulls;
    private bool escapesUnicode = true;

    public string ClassName => "groovy.json.JsonGenerator";

    public MethodTable Methods => Table;

    public static ScriptClass OptionsClass() => new("groovy.json.JsonGenerator.Options") { Constructor = _ => new JsonGenerator() };

    /// <summary>The value with this generator's conversions and exclusions applied.</summary>
    public object? Prepare(object? value, object? key)
    {
        StackGuard.Check();
        var convert = converters.Find(converter => converter.Type.IsInstance(value)).Convert;
        return JsonText.AsData(convert is null ? value : convert.Invoke(convert.ParameterCount == 2 ? [value, key] : [value])) switch
        {
            MapValue map => new MapValue(map
                .Where(entry => IsKept(entry.Value) && !excludedNames.Contains(entry.Key, Equality.Comparer))
                .Select(entry => new KeyValuePair<object?, object?>(entry.Key, Prepare(entry.Value, entry.Key)))),
            IReadOnlyCollection<object?> items => items.Where(IsKept).Select(item => Prepare(item, null)).ToList(),
            var scalar => scalar,
        };
    }

    private bool IsKept(object? value) => value is null ? !excludesNulls : !excludedTypes.Exists(type => type.IsInstance(value));

    private JsonGenerator With(Action change)
    {
        change();
        return this;
    }
}
