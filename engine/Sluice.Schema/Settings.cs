using Sluice.Interpreter;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Schema.Validation;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Schema;

/// <summary>How one call is to behave: its named arguments, then the <c>validation</c> scope, then nf-validation's parameters.</summary>
internal sealed class Settings(PluginContext context, MapValue options)
{
    public const string FailureClass = "SchemaValidationException";

    /// <summary>How many sheets are being checked, each because the one before names it.</summary>
    public int OpenSheets { get; set; }

    public PluginContext Context => context;

    public ScriptRuntime Runtime => context.Runtime;

    public MapValue Options => options;

    public MapValue Params => context.Config.Params;

    public string HelpParameter => Text("help.shortParameter") ?? "help";

    public string FullHelpParameter => Text("help.fullParameter") ?? "helpFull";

    public string ShowHiddenParameter => Text("help.showHiddenParameter") ?? "showHidden";

    public bool IsLenient => Flag("lenientMode") || IsSet(Params["validationLenientMode"]);

    public object ParametersSchema =>
        new[] { options["parameters_schema"], options["parametersSchema"], Get("parametersSchema") }.FirstOrDefault(Truth.Of)
            ?? "nextflow_schema.json";

    /// <summary>Whether a switch is on. One from the command line may be the text <c>false</c>.</summary>
    public static bool IsSet(object? value) => Truth.Of(value) && value is not "false";

    public bool IsBefore(string version) => context.Version?.Matches($"<{version}") == true;

    public object? Get(string name) => context.Config.Get($"validation.{name}");

    public string? Text(string name) => context.Config.GetString($"validation.{name}");

    public bool Flag(string name) => IsSet(Get(name));

    public IEnumerable<object?> List(string name) => Iteration.AsCollection(Get(name)) ?? [];

    /// <summary>A text to show, from the call or else from a scope of the config, without its colours.</summary>
    public string Caption(string scope, string name) =>
        AnsiColours.Strip(Printing.ToText(options[name] ?? Get($"{scope}.{name}") ?? ""));

    /// <summary>Reads a schema. A relative name starts at the project.</summary>
    public SchemaDocument LoadSchema(object? name)
    {
        var path = name is PathValue ? Runtime.ToPath(name).Location : context.ProjectDirectory.Resolve(PathValue.AddressOf(name));
        try
        {
            var text = Runtime.Wait(token => Runtime.Host.Files.ReadTextAsync(path, token));
            return new SchemaDocument(path, JsonText.Parse(text) as MapValue ?? throw new ScriptException("It is not a JSON object."));
        }
        catch (Exception error) when (error is IOException or ScriptException)
        {
            throw new ScriptException(FailureClass, $"Cannot read the schema {path}: {error.Message}");
        }
    }

    /// <summary>What <c>validation.logging</c> says to do about something unrecognised.</summary>
    public string LevelOf(string topic, string olderSwitch)
    {
        // nf-validation had the switch as a parameter, such as validationFailUnrecognisedParams.
        var olderParameter = $"validation{char.ToUpperInvariant(olderSwitch[0])}{olderSwitch[1..]}";
        return Text($"logging.{topic}") ?? (Flag(olderSwitch) || IsSet(Params[olderParameter]) ? "error" : "warn");
    }

    public void Report(string level, string message)
    {
        if (level != "skip")
        {
            var kind = level switch
            {
                "debug" => OutputKind.Debug,
                "info" => OutputKind.Info,
                "warn" => OutputKind.Warning,
                "error" => throw new ScriptException(FailureClass, message),
                _ => throw new ScriptException($"A level in validation.logging must be skip, debug, info, warn or error, not '{level}'."),
            };
            Runtime.Host.Write(kind, message);
        }
    }

    /// <summary>A value for a message, with its middle left out if it is long.</summary>
    public string Abbreviate(object? value)
    {
        var (text, limit) = (Printing.ToText(value), context.Config.GetInteger("validation.maxErrValSize") ?? 150);
        return limit < 1 || text.Length <= limit ? text : $"{text[..(limit / 2)]}...{text[^(limit / 2)..]}";
    }
}
