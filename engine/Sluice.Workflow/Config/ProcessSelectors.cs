using Sluice.Interpreter;
using Sluice.Interpreter.Values;

namespace Sluice.Workflow.Config;

/// <summary>
/// What the config says of one process: <c>Defaults</c> yield to the process's own directives and <c>Overrides</c> win
/// over them. Closures are not evaluated, and <c>ext</c> is a map whose entries rank one by one.
/// </summary>
public sealed record ProcessSettings(ConfigScope Defaults, ConfigScope Overrides);

/// <summary>Matches processes against the <c>withLabel</c> and <c>withName</c> blocks of the <c>process</c> scope.</summary>
internal sealed class ProcessSelectors
{
    public const string NamePrefix = "withName:";
    public const string LabelPrefix = "withLabel:";

    private readonly ConfigScope defaults = [];
    private readonly List<Selector> byLabel;
    private readonly List<Selector> byName;
    private readonly HashSet<string> matchedPatterns = [];

    public ProcessSelectors(ConfigScope process, ScriptRuntime runtime)
    {
        Apply(process, defaults);
        byLabel = SelectorsOf(process, LabelPrefix, runtime);
        byName = SelectorsOf(process, NamePrefix, runtime);
    }

    public IReadOnlyList<string> UnmatchedNames => [.. byName.Select(selector => selector.Text).Except(matchedPatterns)];

    /// <summary>Fails if the pattern in a selector's key is no regular expression.</summary>
    public static void CheckPattern(string key, ScriptRuntime runtime) =>
        new Selector(key.Split(':', 2)[1].Trim(), [], runtime).Matches([""]);

    /// <param name="names">The names of the process, from the least to the most specific.</param>
    /// <param name="labels">Its labels.</param>
    public ProcessSettings For(IEnumerable<string> names, IReadOnlyList<string> labels)
    {
        ConfigScope overrides = [];
        foreach (var selector in byLabel.Where(selector => selector.Matches(labels.Count > 0 ? labels : [""])))
        {
            Apply(selector.Settings, overrides);
        }

        foreach (var selector in names.Distinct().SelectMany(name => byName.Where(selector => selector.Matches([name]))))
        {
            matchedPatterns.Add(selector.Text);
            Apply(selector.Settings, overrides);
        }

        return new ProcessSettings(defaults, overrides);
    }

    private static List<Selector> SelectorsOf(ConfigScope process, string prefix, ScriptRuntime runtime) =>
    [
        .. process
            .Where(entry => entry is { Key: string key, Value: ConfigScope } && key.StartsWith(prefix, StringComparison.Ordinal))
            .Select(entry => new Selector(((string)entry.Key!)[prefix.Length..].Trim(), (ConfigScope)entry.Value!, runtime)),
    ];

    private static bool IsSelector(string key) =>
        key.StartsWith(NamePrefix, StringComparison.Ordinal) || key.StartsWith(LabelPrefix, StringComparison.Ordinal);

    private static void Apply(ConfigScope settings, ConfigScope target)
    {
        foreach (var name in settings.Keys.OfType<string>().Where(name => !IsSelector(name)))
        {
            var value = name == "ext" && settings[name] is MapValue ext
                ? new MapValue([.. target[name] as MapValue ?? [], .. ext])
                : settings[name];
            target.Set(name, value, settings.ProvenanceOf(name));
        }
    }

    private sealed class Selector(string text, ConfigScope settings, ScriptRuntime runtime)
    {
        private readonly bool isNegated = text.StartsWith('!');
        private readonly Func<string, bool> isMatch = Compile(text.StartsWith('!') ? text[1..].Trim() : text, runtime);

        public string Text => text;

        public ConfigScope Settings => settings;

        public bool Matches(IEnumerable<string> candidates) => candidates.Any(isMatch) != isNegated;

        // Most of a large pipeline's hundreds of selectors are plain names, which need no regular expression.
        // The others ask the runtime for theirs at each match and do not keep it, so that ForgetPatterns can free it.
        private static Func<string, bool> Compile(string pattern, ScriptRuntime runtime) =>
            pattern.All(character => char.IsAsciiLetterOrDigit(character) || character is '_' or ':' or '|')
                ? pattern.Split('|').ToHashSet().Contains
                : name => runtime.CompilePattern(pattern).Matches(name);
    }
}
