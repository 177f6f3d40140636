using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Values;
using Sluice.Schema.Parameters;
using Sluice.Schema.Sheets;
using Sluice.Workflow.Hosting;

namespace Sluice.Schema;

/// <summary>nf-schema, with the signatures of both its second and its third version.</summary>
internal sealed class SchemaPlugin : IPlugin
{
    private readonly Lazy<MethodTable<PluginContext>> functions = new(() => new MethodTable<PluginContext>()
        .AddAction("validateParameters", 0, 1, (context, call) => ParameterValidation.Run(new Settings(context, call.Options)))
        .Add("paramsSummaryMap", 0, 2, (context, call) => ParameterSummary.ToMap(new Settings(context, OptionsOf(call))))
        .Add("paramsSummaryLog", 0, 2, (context, call) => ParameterSummary.ToText(new Settings(context, OptionsOf(call))))
        .Add("paramsHelp", 0, 2, Help)
        .Add("samplesheetToList", 2, 3, ToList));

    public string Name => "nf-schema";

    public MethodTable<PluginContext> Functions => functions.Value;

    /// <summary>The named arguments, which some callers put last. The <c>workflow</c> object is not among them.</summary>
    public static MapValue OptionsOf(Call call) => call.Arguments.OfType<MapValue>().FirstOrDefault() ?? [];

    // Until its third version, the plugin answered --help by itself.
    public void Start(PluginContext context)
    {
        var settings = new Settings(context, []);
        var (asked, askedInFull) = (settings.Params[settings.HelpParameter], settings.Params[settings.FullHelpParameter]);
        if (!settings.Flag("help.enabled") || !(Settings.IsSet(asked) || Settings.IsSet(askedInFull)))
        {
            return;
        }

        if (settings.IsBefore("3"))
        {
            var options = new MapValue { ["fullHelp"] = askedInFull, ["showHidden"] = settings.Params[settings.ShowHiddenParameter] };
            context.Runtime.Host.Write(OutputKind.Info, new ParameterHelp(new Settings(context, options), listsOwnSwitches: true)
                .Describe(asked));
            throw new ScriptExitException(0, null);
        }

        context.Runtime.Host.Write(
            OutputKind.Warning,
            "validation.help.enabled has no effect from nf-schema 3 on, or where no version is pinned, so the pipeline runs. "
                + "Pin a version before 3, or call paramsHelp().");
    }

    // In older versions the text argument is the example command; in newer ones, the parameter to describe.
    private static string Help(PluginContext context, Call call)
    {
        var options = new MapValue(OptionsOf(call));
        var text = call.Arguments.Select(Conversions.AsString).FirstOrDefault(argument => argument is not null);
        var isCommand = text is not null && text.Contains(' ');
        options["command"] ??= isCommand ? text : null;
        return new ParameterHelp(new Settings(context, options), listsOwnSwitches: false)
            .Describe(options["parameter"] ?? (isCommand ? context.Config.Params["help"] : text));
    }

    private static List<object?> ToList(PluginContext context, Call call)
    {
        var (settings, positional) = (new Settings(context, OptionsOf(call)), call.WithoutOptions());
        return SampleSheet.ToList(settings, positional.Path(0), settings.LoadSchema(positional[1]));
    }
}
