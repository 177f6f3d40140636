using System.CommandLine;
using Sluice.Cli.CommandLine;
using Sluice.Cli.History;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.Run;

internal sealed class RunCommand : PipelineVerb
{
    private static readonly string[] Unsupported =
    [
        "-with-conda", "-with-spack", "-with-charliecloud", "-with-wave", "-with-fusion", "-with-tower", "-with-weblog",
        "-with-cloudcache", "-with-notification", "-N", "-with-agent-trace", "-bucket-dir", "-disable-jobs-cancellation", "-test",
    ];

    private readonly Option<string> resume;
    private readonly Option<string> name;
    private readonly Option<string> entry;
    private readonly Option<string> workDirectory;
    private readonly Option<string> outputDirectory;
    private readonly Option<OutputFormat> outputFormat;
    private readonly Option<bool> stub;
    private readonly Option<bool> preview;
    private readonly Option<bool?> live;
    private readonly Option<bool?> cache;
    private readonly Option<int?> queueSize;
    private readonly Option<bool> exportsEnvironment;
    private readonly Option<string> plugins;
    private readonly Option<string> dumpedChannels;
    private readonly Option<string> dumpsKeys;
    private readonly List<(ConfigSwitch Switch, Option<string> Option)> switches;

    public RunCommand()
    {
        resume = OptionalValue("run", "Reuse the results of the last run, or of this run or session", "-resume");
        name = Value<string>("name", "Name the run", "-name");
        entry = Value<string>("workflow", "Start with this named workflow", "-entry");
        workDirectory = Value<string>("folder", "Where tasks run (default: work)", "-w", "-work-dir");
        outputDirectory = Value<string>("folder", "Where the workflow's outputs go (default: results)", "-o", "-output-dir");
        outputFormat = Value<OutputFormat>("format", "How outputs are listed at the end: text (default), json or none", "-output-format");
        stub = Value<bool>("true|false", "Run each process's stub in place of its script", "-stub", "-stub-run");
        preview = Flag("Wire up the workflow and run no task", "-preview");
        live = Value<bool?>("true|false", "Redraw the progress in place (default: on a terminal)", "-ansi-log");
        cache = Value<bool?>("true|false", "Whether tasks may be taken from the cache", "-cache");
        queueSize = Value<int?>("tasks", "The most tasks to run at once", "-qs", "-queue-size");
        exportsEnvironment = Flag("Pass every environment variable to the tasks; -e.NAME=value passes one", "-E");
        plugins = Value<string>("ids", "Use these plugins in place of the config's", "-plugins");
        dumpedChannels = OptionalValue("tags", "Let the dump operators print; all, or those with these tags", "-dump-channels");
        dumpsKeys = OptionalValue("json", "Log what each task's cache key is made of", "-dump-hashes");
        Value<int?>("commits", "Accepted and ignored; a Git project is downloaded whole", "-d", "-deep");
        switches = [.. ConfigSwitch.All.Select(option => (option, DeclareSwitch(option)))];
    }

    protected override IReadOnlyList<string> Prepare(Invocation invocation)
    {
        List<string> words = [.. base.Prepare(invocation)];
        if (words.Intersect(Unsupported).FirstOrDefault() is { } unsupported)
        {
            throw new CommandException($"The option {unsupported} is not supported.");
        }

        // In 'run -resume main.nf' the word after -resume is the pipeline.
        var index = words.IndexOf("-resume");
        if (index >= 0 && words.ElementAtOrDefault(index + 1) is { } next && !NamesRun(next, words[..index], invocation))
        {
            words.Insert(index + 1, RunHistory.Last);
        }

        return words;
    }

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        if (invocation.Options.Background)
        {
            Background.Start(invocation);
            return 0;
        }

        Rehearsal.Begin();
        var history = new RunHistory(invocation);
        var request = await CreateRequestAsync(invocation, RunNames.Choose(Given(name), history), Overrides(invocation)) with
        {
            Entry = Given(entry),
            WorkDirectory = Given(workDirectory) is { } work ? invocation.Resolve(work) : null,
            OutputDirectory = Given(outputDirectory) is { } output ? invocation.Resolve(output) : null,
            OutputFormat = Given(outputFormat),
            Stub = Given(stub),
            Preview = Given(preview),
            DumpedChannels = IsGiven(dumpedChannels) ? Split(Given(dumpedChannels), ',') : null,
            DumpKeys = IsGiven(dumpsKeys),
        };
        using var interruption = new Interruption();
        using var run = new LocalRun(invocation, Operands[0], request, history, StyleOf(invocation));
        return await run.RunAsync(IsGiven(resume) ? Given(resume) ?? RunHistory.Last : null, interruption.Token);
    }

    /// <summary>Once the pipeline has been named, a mistyped run name must be an error and not a word for <c>args</c>.</summary>
    private static bool NamesRun(string word, List<string> earlierWords, Invocation invocation) =>
        !word.StartsWith('-')
        && (word == RunHistory.Last || Guid.TryParse(word, out _) || earlierWords is [not ['-', ..], ..]
            || new RunHistory(invocation).Matching(word).Count > 0);

    private Option<string> DeclareSwitch(ConfigSwitch option)
    {
        var declared = OptionalValue(option.Placeholder, option.Description, option.Name);
        declared.Arity = option.ValueOption is null ? ArgumentArity.Zero : declared.Arity;
        return declared;
    }

    private IEnumerable<ConfigOverride> Overrides(Invocation invocation)
    {
        var exported = Given(exportsEnvironment) ? invocation.Environment.Where(variable => IsShellName(variable.Key)) : [];
        ConfigOverride[] single =
        [
            new("process.cache", Given(cache)),
            new("executor.queueSize", Given(queueSize)),
            new("plugins", Given(plugins) is { } ids ? new List<object?>(Split(ids, ',')) : null),
        ];
        return
        [
            .. exported.Select(variable => new ConfigOverride($"env.{variable.Key}", variable.Value)),
            .. single.Where(option => option.Value is not null),
            .. switches.Where(pair => IsGiven(pair.Option))
                .SelectMany(pair => pair.Switch.Overrides(pair.Switch.Enables ? Given(pair.Option) : null)),
        ];
    }

    private static bool IsShellName(string name) => name.All(character => char.IsAsciiLetterOrDigit(character) || character == '_');

    private ConsoleStyle StyleOf(Invocation invocation)
    {
        var variables = invocation.Environment;
        if (variables.GetValueOrDefault("NXF_AGENT_MODE") is "true" or "1")
        {
            return ConsoleStyle.Tagged;
        }

        if (invocation.Options.Quiet || Given(outputFormat) == OutputFormat.Json)
        {
            return ConsoleStyle.Quiet;
        }

        var suitsTerminal = invocation.IsTerminal && !variables.ContainsKey("NO_COLOR") && variables.GetValueOrDefault("TERM") != "dumb";
        var isLive = Given(live) ?? (bool.TryParse(variables.GetValueOrDefault("NXF_ANSI_LOG"), out var asked) ? asked : suitsTerminal);
        return isLive ? ConsoleStyle.Live : ConsoleStyle.Plain;
    }
}
