using System.CommandLine;
using k8s.Models;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Connection;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.Cluster.Inspect;
using Sluice.Cli.CommandLine;
using Sluice.Cli.Run;
using Sluice.Storage;
using Sluice.Workflow.Config;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>Turns the command line of <c>nextflow run</c> into a run on the cluster.</summary>
internal sealed class SubmitCommand : ClusterVerb
{
    private static readonly string[] Switches = ["-with-docker", "-with-trace", "-with-report", "-with-timeline", "-with-dag"];

    private readonly Option<string> revision;
    private readonly Option<string> hub;
    private readonly Option<string> mainScript;
    private readonly Option<string> entry;
    private readonly Option<string> profiles;
    private readonly Option<string[]> configFiles;
    private readonly Option<string> paramsFile;
    private readonly Option<string> name;
    private readonly Option<string> resume;
    private readonly Option<string> workDirectory;
    private readonly Option<string> outputDirectory;
    private readonly Option<bool> stub;
    private readonly Option<int?> queueSize;
    private readonly Option<string> storageSecret;
    private readonly Option<string> gitSecret;
    private readonly Option<string> taskSecrets;
    private readonly Option<string> serviceAccount;
    private readonly Option<string> labels;
    private readonly Option<bool> noUpload;
    private readonly Option<bool> dryRun;
    private readonly Option<bool> watch;
    private readonly List<(ConfigSwitch Switch, Option<string> Option)> switches;
    private PipelineArguments free = new([], [], []);

    public SubmitCommand()
    {
        Take(OperandKind.Files, "pipeline [--name value]", "A folder, a script, a Git project or an archive; then its parameters", 1, 1);
        revision = Value<string>("revision", "The branch, tag or commit of a Git project", "-r", "-revision");
        hub = Value<string>("provider", "Where a project given by name is: github (default), gitlab or bitbucket", "-hub");
        mainScript = Value<string>("file", "The script to run, relative to the project (default: main.nf)", "-main-script");
        entry = Value<string>("workflow", "Start with this named workflow", "-entry");
        profiles = Value<string>("names", "Apply these config profiles, separated by commas", "-profile");
        configFiles = Value<string[]>("files", "Also apply these config files", "-c", "-config");
        paramsFile = Value<string>("file", "Read parameters from JSON or YAML", "-params-file");
        name = Value<string>("name", "Name the run", "-name");
        resume = OptionalValue("run", "Go on with this run, or with the last one submitted from this folder", "-resume");
        workDirectory = Value<string>("bucket prefix", "Where tasks keep their files (default: the installation's)", "-w", "-work-dir");
        outputDirectory = Value<string>("bucket prefix", "Where the workflow's outputs go; -o for short", "-output-dir");
        stub = Value<bool>("true|false", "Run each process's stub in place of its script", "-stub", "-stub-run");
        queueSize = Value<int?>("tasks", "The most tasks to run at once", "-qs", "-queue-size");
        switches =
        [
            .. ConfigSwitch.All.Where(option => Switches.Contains(option.Name))
                .Select(option => (option, OptionalValue(option.Placeholder, option.Description, option.Name))),
        ];
        Flag("Accepted; a Git revision is always fetched afresh", "-latest");
        Value<bool?>("true|false", "Accepted and ignored", "-ansi-log");
        storageSecret = Value<string>("name", "The Secret with the bucket's keys (default: the installation's)", "--storage-secret");
        gitSecret = Value<string>("name", "The Secret with the Git server's username and password", "--git-secret");
        taskSecrets = Value<string>("name", "The Secret behind the secret directive", "--task-secrets");
        serviceAccount = Value<string>("name", "The service account of the task pods", "--service-account");
        labels = Value<string>("labels", "Label the run, as in team=rna,size=large", "--run-labels");
        noUpload = Flag("Pass paths on as they are, for files that the tasks can already reach", "--no-upload");
        dryRun = Flag("Print the manifest, and neither contact the cluster nor upload", "--dry-run");
        watch = Flag("Then show the run's progress, and exit by its outcome", "--watch");
        Offer(DisplayFormat.Name, DisplayFormat.Json, DisplayFormat.Yaml);
    }

    protected override IReadOnlyList<string> Prepare(List<string> words)
    {
        (var own, free) = SubmitWords.Divide(words, Options);
        return own;
    }

    protected override async Task<int> RunAsync(Session session)
    {
        var (invocation, format) = (session.Invocation, Format);
        var inputs = new LocalInputs(invocation.LaunchDirectory);
        var parameters = SubmittedParams.Read(Given(paramsFile) is { } file ? invocation.Resolve(file) : null, free.Params);
        parameters = Given(noUpload) ? parameters : await inputs.CollectAsync(parameters, session.Cancellation);
        var output = Given(outputDirectory) is { } folder ? inputs.NoteOutput(outputDirectory.Name, folder) : null;
        var pipeline = PipelineChoice.Of(Operands[0], Given(revision), Given(hub), invocation, inputs);
        var run = new WorkflowRun
        {
            Metadata = new() { Labels = LabelsOf(Given(labels)) },
            Spec = SpecOf(invocation, pipeline, output) with { Params = parameters.Count == 0 ? null : parameters },
        };
        var naming = new RunNaming(Given(name), IsGiven(resume) ? Given(resume) ?? RunNaming.Last : null, invocation.LaunchDirectory);
        if (Given(dryRun))
        {
            Manifests.Print(session, naming.Offline(run, session.Flags["--namespace"]), pipeline.Project, inputs.Files, format);
            return 0;
        }

        var (named, earlier) = await naming.ChooseAsync(session, run);
        var started = await new Submission(session, pipeline.Project, inputs.Files).StartAsync(named, earlier);
        if (!session.Screen.TryWriteData(RunBrief.Of(started), format))
        {
            var done = earlier is null ? "submitted" : "resumed";
            session.Screen.Write(format == DisplayFormat.Name ? started.Name() : $"{started.Name()} {done}");
        }

        if (format == DisplayFormat.Text)
        {
            session.Screen.Remark(Given(watch) ? "" : $"Follow it:  {session.Suggest($"watch {started.Name()}")}");
        }

        return Given(watch) ? await new RunWatch(session, format == DisplayFormat.Json).FollowAsync(started, timeout: null) : 0;
    }

    private WorkflowRunSpec SpecOf(Invocation invocation, PipelineChoice pipeline, string? output)
    {
        var isInBucket = output is not null && StorePath.HasScheme(output);
        ConfigOverride[] overrides =
        [
            .. switches.Where(pair => IsGiven(pair.Option)).SelectMany(pair => pair.Switch.Overrides(Given(pair.Option))),
            .. output is null || isInBucket ? [] : new[] { new ConfigOverride("outputDir", output) },
            .. free.Overrides,
        ];
        var files = (Given(configFiles) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries))
            .Select(invocation.Resolve);
        var config = SubmittedConfig.Read([.. pipeline.LaunchConfig(invocation.LaunchDirectory), .. files], overrides);
        return new()
        {
            Source = pipeline.Source with { Git = pipeline.Source.Git is { } git ? git with { SecretRef = Reference(gitSecret) } : null },
            MainScript = Given(mainScript) ?? pipeline.MainScript,
            Entry = Given(entry),
            Profiles = Given(profiles)?.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries),
            Config = config.Text,
            ConfigData = config.Data,
            WorkDir = Given(workDirectory) is { } work && !StorePath.HasScheme(work)
                ? throw new CommandException($"On a cluster, -work-dir is a bucket prefix such as s3://bucket/work, not '{work}'.")
                : Given(workDirectory),
            OutputDir = isInBucket ? output : null,
            Storage = Reference(storageSecret) is { } storage ? new() { SecretRef = storage } : null,
            Secrets = Reference(taskSecrets) is { } secrets ? new() { SecretRef = secrets } : null,
            ServiceAccountName = Given(serviceAccount),
            Stub = Given(stub) ? true : null,
            MaxParallelTasks = Given(queueSize),
        };
    }

    private LocalReference? Reference(Option<string> option) => Given(option) is { } secret ? new() { Name = secret } : null;

    private static Dictionary<string, string>? LabelsOf(string? list) => list?.Split(',')
        .Select(label => label.Split('=', 2) is [var key, var value]
            ? KeyValuePair.Create(key, value)
            : throw new CommandException($"--run-labels takes NAME=VALUE, not '{label}'."))
        .DistinctBy(label => label.Key).ToDictionary();
}
