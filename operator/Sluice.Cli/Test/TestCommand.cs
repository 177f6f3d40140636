using System.CommandLine;
using System.Globalization;
using Sluice.Cli.CommandLine;
using Sluice.Storage;
using Sluice.Testing;

namespace Sluice.Cli.Test;

/// <summary>The command line of <c>nf-test test</c>.</summary>
internal sealed class TestCommand : Verb
{
    private static readonly string[] Unsupported = ["--coverage", "--graph", "--plugins"];

    private readonly Option<string> config;
    private readonly Option<string> profile;
    private readonly Option<string> libraries;
    private readonly Option<string[]> tags;
    private readonly Option<string[]> kinds;
    private readonly Option<string> name;
    private readonly Option<bool> related;
    private readonly Option<bool> onlyChanged;
    private readonly Option<string> changedSince;
    private readonly Option<string> changedUntil;
    private readonly Option<bool> smart;
    private readonly Option<string> shard;
    private readonly Option<string> shardStrategy;
    private readonly Option<bool> update;
    private readonly Option<bool> continuousIntegration;
    private readonly Option<bool> clean;
    private readonly Option<int?> jobs;
    private readonly Option<bool> stopEarly;
    private readonly Option<bool> dryRun;
    private readonly Option<bool> withoutTrace;
    private readonly Option<bool> verbose;
    private readonly Option<bool> debug;
    private readonly Option<string> junit;
    private readonly Option<string> tap;
    private readonly Option<string> csv;

    public TestCommand()
    {
        TakeOperands("path", "Test files, a test as file@hash, and folders to search (default: the config's testsDir)", least: 0);
        config = Value<string>("file", "Read this in place of nf-test.config", "--config", "-c");
        profile = Value<string>("names", "Use these profiles; after a leading + they add to the config's", "--profile");
        libraries = Value<string>("folders", "More folders of Groovy classes, separated by colons", "--lib");
        tags = Value<string[]>("tags", "Run only the tests with one of these tags", "--tag");
        kinds = Value<string[]>("kinds", "Run only these kinds: process, workflow, function, pipeline", "--filter");
        name = Value<string>("regex", "Run only the tests whose name contains a match", "--name");
        related = Flag("Run the tests that depend on the files given as paths", "--related-tests", "--relatedTests");
        onlyChanged = Flag("Run the tests that depend on uncommitted changes", "--only-changed", "--onlyChanged");
        changedSince = Value<string>("revision", "Run the tests that depend on changes since then", "--changed-since", "--changedSince");
        changedUntil = Value<string>("revision", "Count changes only up to then", "--changed-until", "--changedUntil");
        smart = Flag("The same as --ci --changed-since HEAD^", "--smart-testing", "--smartTesting");
        Flag("Accepted; dependencies are always followed", "--follow-dependencies", "--followDependencies");
        shard = Value<string>("i/n", "Run part i of n", "--shard");
        shardStrategy = Value<string>("strategy", "round-robin (default), or none for runs of neighbouring tests", "--shard-strategy");
        shardStrategy.AcceptOnlyFromAmong("round-robin", "none");
        update = Flag("Record again each snapshot that differs", "--update-snapshot", "--updateSnapshot");
        continuousIntegration = Flag("Fail where a snapshot is missing, and record none", "--ci");
        clean = Flag("Remove the snapshots that no test uses", "--clean-snapshot", "--cleanSnapshot", "--wipe-snapshot", "--wipeSnapshot");
        jobs = Value<int?>("tests", "How many tests run at once (default: a quarter of the CPUs, at least 2)", "--jobs", "-j");
        stopEarly = Flag("Start no test after one has failed", "--stop-on-first-failure", "--stopOnFirstFailure");
        dryRun = Flag("List the tests and run none", "--dry-run", "--dryRun");
        withoutTrace = Flag("Keep no trace of the tasks", "--without-trace");
        verbose = Flag("Show each pipeline's log", "--verbose");
        debug = Flag("Show each test's folder, command line and output channels", "--debug");
        junit = Value<string>("file", "Write the results as JUnit XML", "--junitxml");
        tap = Value<string>("file", "Write the results as TAP", "--tap");
        csv = Value<string>("file", "Write the results as CSV", "--csv");
    }

    protected override IReadOnlyList<string> Prepare(Invocation invocation) =>
        invocation.Arguments.Select(word => word.Split('=')[0]).Intersect(Unsupported).FirstOrDefault() is { } unsupported
            ? throw new CommandException($"The option {unsupported} is not supported.")
            : invocation.Arguments;

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        AllowOneOf(update, continuousIntegration);
        AllowOneOf(update, smart);
        var options = ReadOptions(invocation);
        using var interruption = new Interruption();
        return await TestSession.RunAsync(options, Launch, invocation.Output, interruption.Token) ? 0 : 1;

        Task<int> Launch(IReadOnlyList<string> words, StorePath directory, TextWriter output, TextWriter error) => Dispatcher.RunAsync(
            invocation with { AllArguments = words, LaunchDirectory = directory, Output = output, Error = error, IsTerminal = false });
    }

    private static string[] Split(IEnumerable<string>? lists, char separator) =>
        [.. (lists ?? []).SelectMany(list => list.Split(separator)).Select(word => word.Trim()).Where(word => word.Length > 0)];

    private TestOptions ReadOptions(Invocation invocation)
    {
        return new()
        {
            ProjectDirectory = invocation.LaunchDirectory,
            Environment = invocation.Environment,
            Paths = Operands,
            PathsAreChanges = Given(related),
            Changes = ReadChanges(),
            ConfigFile = PathOf(config),
            Profile = Given(profile),
            Libraries = [.. Split([Given(libraries) ?? ""], ':').Select(invocation.Resolve)],
            Tags = Split(Given(tags), ','),
            Kinds = ReadKinds(),
            NamePattern = Given(name),
            Shard = ReadShard(),
            Snapshots = Given(update) ? SnapshotMode.Update
                : Given(continuousIntegration) || Given(smart) ? SnapshotMode.Verify
                : SnapshotMode.RecordNew,
            RemovesObsoleteSnapshots = Given(clean),
            Jobs = Given(jobs) is < 1
                ? throw new CommandException("--jobs must be at least 1.")
                : Given(jobs) ?? Math.Max(2, Environment.ProcessorCount / 4),
            IsDryRun = Given(dryRun),
            StopsAtFirstFailure = Given(stopEarly),
            OmitsTrace = Given(withoutTrace),
            IsVerbose = Given(verbose),
            IsDebugging = Given(debug),
            JUnitFile = PathOf(junit),
            TapFile = PathOf(tap),
            CsvFile = PathOf(csv),
        };

        StorePath? PathOf(Option<string> option) => Given(option) is { } path ? invocation.Resolve(path) : null;
    }

    private ChangeRange? ReadChanges()
    {
        var since = Given(changedSince) ?? (Given(smart) ? "HEAD^" : Given(onlyChanged) ? "HEAD" : null);
        return since is not null ? new(since, Given(changedUntil))
            : IsGiven(changedUntil) ? throw new CommandException("--changed-until needs --changed-since.")
            : null;
    }

    private string[] ReadKinds()
    {
        var wanted = Split(Given(kinds), ',');
        var others = wanted.Except(["process", "workflow", "function", "pipeline"], StringComparer.OrdinalIgnoreCase);
        return others.FirstOrDefault() is { } unknown
            ? throw new CommandException($"--filter takes process, workflow, function and pipeline, not '{unknown}'.")
            : wanted;
    }

    private Shard? ReadShard()
    {
        var numbers = Given(shard)?.Split('/')
            .Select(part => int.TryParse(part, CultureInfo.InvariantCulture, out var number) ? number : 0);
        return numbers?.ToArray() switch
        {
            null => null,
            [> 0 and var index, var count] when index <= count => new(index, count, Given(shardStrategy) != "none"),
            _ => throw new CommandException($"--shard takes a part and the number of parts, as in 2/5, not '{Given(shard)}'."),
        };
    }
}
