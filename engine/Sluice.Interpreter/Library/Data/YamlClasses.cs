using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Files;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Data;

/// <summary>SnakeYAML's classes and the package <c>groovy.yaml</c>.</summary>
internal static class YamlClasses
{
    private static readonly YamlLayout BuilderLayout = new() { MarksStart = true, QuotesStrings = true };

    public static ScriptClass? Find(string name) => name switch
    {
        "Yaml" => new ScriptClass("org.yaml.snakeyaml.Yaml")
        {
            Constructor = call => new Yaml((call.Arguments.OfType<DumperOptions>().FirstOrDefault() ?? new DumperOptions()).Layout),
        },
        "DumperOptions" => new ScriptClass("org.yaml.snakeyaml.DumperOptions")
        {
            Constructor = call => DumperOptions.Create(call),
            Statics = new MethodTable<ScriptClass>().AddProperty("FlowStyle", (_, _) => Find("FlowStyle")),
        },
        "FlowStyle" => NamedConstant.Class("org.yaml.snakeyaml.DumperOptions.FlowStyle", "BLOCK", "FLOW", "AUTO"),
        "YamlSlurper" =>
            Slurper.Class("groovy.yaml.YamlSlurper", text => YamlText.ParseAll(text) is [_, _, ..] all ? all : YamlText.Parse(text)),
        "YamlBuilder" => DataBuilder.Class("groovy.yaml.YamlBuilder", (content, _) => YamlWriter.Write(content, BuilderLayout)),
        _ => null,
    };

    private sealed record Yaml(YamlLayout Layout) : ILibraryObject
    {
        private static readonly MethodTable<Yaml> Table = new MethodTable<Yaml>()
            .Add("load", 1, (_, call) => YamlText.Parse(Reading.TextOf(call)))
            .Add("loadAll", 1, (_, call) => YamlText.ParseAll(Reading.TextOf(call)))
            .Add("dump", 1, (yaml, call) => YamlWriter.Write(call[0], yaml.Layout))
            .AddAction("dump", 2, 2, (yaml, call) => call.Runtime.CallMethod(call[1], "write", YamlWriter.Write(call[0], yaml.Layout)))
            .Add("dumpAsMap", 1, (yaml, call) => YamlWriter.Write(call[0], yaml.Layout with { Flow = YamlFlow.None }));

        public string ClassName => "org.yaml.snakeyaml.Yaml";

        public MethodTable Methods => Table;

        public override string ToString() => "Yaml";
    }

    private sealed class DumperOptions : ILibraryObject
    {
        private static readonly MethodTable<DumperOptions> Table = new MethodTable<DumperOptions>()
            .AddAction("setDefaultFlowStyle", 1, 1, (options, call) => options.Layout = options.Layout with { Flow = FlowOf(call) })
            .AddAction("setIndent", 1, 1, (options, call) => options.Layout = options.Layout with { Indent = call.Integer(0) })
            .AddAction("setWidth", 1, 1, (options, call) => options.Layout = options.Layout with { Width = call.Integer(0) })
            .AddAction("setSplitLines", 1, 1, (options, call) =>
                options.Layout = options.Layout with { Width = call[0] is true ? 80 : int.MaxValue })
            .AddAction("setExplicitStart", 1, 1, (options, call) => options.Layout = options.Layout with { MarksStart = call[0] is true })
            .AddAction("setIndicatorIndent", 1, 1, (options, call) =>
                options.Layout = options.Layout with { IndentsLists = Truth.Of(call[0]) })
            .Alias("setIndicatorIndent", "setIndentWithIndicator")

            // These two only change how flow style is spaced and which characters are escaped; the data reads back the same.
            .Add("setPrettyFlow", 1, (_, _) => null)
            .Alias("setPrettyFlow", "setAllowUnicode");

        public YamlLayout Layout { get; private set; } = new(YamlFlow.Innermost);

        public string ClassName => "org.yaml.snakeyaml.DumperOptions";

        public MethodTable Methods => Table;

        public static DumperOptions Create(Call call)
        {
            var options = new DumperOptions();
            foreach (var (name, value) in call.Options)
            {
                call.Runtime.SetProperty(options, Printing.ToText(name), value);
            }

            return options;
        }

        private static YamlFlow FlowOf(Call call) =>
            NamedConstant.IsAmong(call, "BLOCK") ? YamlFlow.None : NamedConstant.IsAmong(call, "FLOW") ? YamlFlow.All : YamlFlow.Innermost;
    }
}
