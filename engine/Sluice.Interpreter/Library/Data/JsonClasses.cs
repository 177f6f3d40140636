using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Text;

namespace Sluice.Interpreter.Library.Data;

/// <summary>The package <c>groovy.json</c>.</summary>
internal static class JsonClasses
{
    public static ScriptClass? Find(string name) => name switch
    {
        "JsonSlurper" or "JsonSlurperClassic" => Slurper.Class($"groovy.json.{name}", JsonText.Parse),
        "JsonParserType" => NamedConstant.Class("groovy.json.JsonParserType", "CHAR_BUFFER", "CHARACTER_SOURCE", "INDEX_OVERLAY", "LAX"),
        "JsonBuilder" => DataBuilder.Class("groovy.json.JsonBuilder", JsonText.Write),
        "JsonGenerator" => new ScriptClass("groovy.json.JsonGenerator")
        {
            Statics = new MethodTable<ScriptClass>().AddProperty("Options", (_, _) => JsonGenerator.OptionsClass()),
        },
        "JsonOutput" => new ScriptClass("groovy.json.JsonOutput")
        {
            Statics = new MethodTable<ScriptClass>()
                .Add("toJson", 1, (_, call) => JsonText.Write(DataBuilder.Build(call[0])))
                .Add("prettyPrint", 1, 2, (_, call) =>
                    JsonText.Write(JsonText.Parse(call.Text(0)), pretty: true, escapesUnicode: call[1] is not true)),
        },
        _ => null,
    };
}
