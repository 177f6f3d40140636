using System.Text.Json.Nodes;
using Sluice.Interpreter.Hosting;
using Sluice.Staging.Launching;
using Sluice.Storage;
using Sluice.Storage.Local;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Local;

/// <summary>
/// The container engine that the config enables, and its command line. Options from the config are shell text, as in
/// Nextflow.
/// </summary>
internal sealed class ContainerRuntime(string name, ExecutorSettings settings, IHost host)
{
    private static readonly string[] Supported = ["docker", "podman", "apptainer", "singularity"];
    private static readonly string[] Unsupported = ["charliecloud", "shifter", "sarus", "appleContainer", "smolvm"];

    public string Name => name;

    private bool IsDockerLike => name is "docker" or "podman";

    /// <summary>Null if the config enables none.</summary>
    public static ContainerRuntime? Enabled(ExecutorSettings settings, IHost host) =>
        Supported.Concat(Unsupported).Where(engine => settings.Option($"{engine}.enabled")?.ToString() == "true").ToList() switch
        {
            [] => null,
            [var engine] when Supported.Contains(engine) => new(engine, settings, host),
            [var engine] =>
                throw new RunFailedException($"The container engine {engine} is not supported; use {string.Join(", ", Supported)}."),
            var engines =>
                throw new RunFailedException($"The config enables several container engines: {string.Join(", ", engines)}. Keep one."),
        };

    /// <summary>The command that runs whatever follows it inside the task's image.</summary>
    /// <param name="task">The task.</param>
    /// <param name="scratch">The folder in which it runs.</param>
    /// <param name="variables">The names of variables to pass on.</param>
    public string CommandFor(TaskSubmission task, StorePath scratch, IEnumerable<string> variables)
    {
        var passed = variables.Concat(Whitelist()).ToList();
        var words = IsDockerLike ? DockerWords(task, scratch, passed) : ApptainerWords(task, scratch, passed);
        return string.Join(' ', words.Where(word => !string.IsNullOrWhiteSpace(word)));
    }

    /// <summary>Stops a container, which outlives the client that started it.</summary>
    public async Task StopAsync(TaskSubmission task)
    {
        if (IsDockerLike)
        {
            var kill = new Subprocess(["/bin/bash", "-c", $"{Program()} kill {ContainerName(task)}"]);
            await host.RunSubprocessAsync(kill, CancellationToken.None);
        }
    }

    private IEnumerable<string?> DockerWords(TaskSubmission task, StorePath scratch, List<string> variables) =>
    [
        Program(), "run -i",
        Text("remove") == "false" ? null : "--rm",
        Text("tty") == "true" ? "-t" : null,
        $"--cpu-shares {task.Resources.Cpus * 1024}",
        task.Resources.MemoryBytes is { } bytes ? $"--memory {bytes}b" : null,
        .. variables.Select(variable => $"-e {Shell.Quote(variable)}"),
        .. Mounts(task, scratch)
            .Select(folder => $"-v {Shell.Quote($"{folder}:{folder}:{Text("mountFlags")}".TrimEnd(':'))}"),
        Text("temp") is { } temp ? $"-v {(temp == "auto" ? "\"$(mktemp -d)\"" : Shell.Quote(temp))}:/tmp" : null,
        $"-w {Shell.Quote(scratch.Path)}",
        Text("fixOwnership") == "true" ? "-u $(id -u):$(id -g)" : null,
        Text("runOptions"), task.ContainerOptions,
        $"--name {ContainerName(task)}",
        Shell.Quote(task.Container!.Replace("docker://", "", StringComparison.Ordinal)),
    ];

    // The image starts from an empty environment, and takes in each variable that has the engine's prefix.
    private IEnumerable<string?> ApptainerWords(TaskSubmission task, StorePath scratch, List<string> variables) =>
    [
        .. variables.Select(variable => variable.Split('=', 2) is [var key, var value]
            ? $"{name.ToUpperInvariant()}ENV_{key}={Shell.Quote(value)}"
            : $"{name.ToUpperInvariant()}ENV_{variable}=\"${variable}\""),
        Program(), "exec --cleanenv --no-home --pid",
        .. Text("autoMounts") == "false" ? [] : Mounts(task, scratch).Select(folder => $"-B {Shell.Quote(folder)}"),
        Text("runOptions"), task.ContainerOptions,
        Shell.Quote(ApptainerImage(task.Container!)),
    ];

    private string ApptainerImage(string image)
    {
        if (image.StartsWith("file://", StringComparison.Ordinal))
        {
            return image["file://".Length..];
        }

        return StorePath.HasScheme(image) ? PulledOrRemote(image)
            : host.LaunchDirectory.Resolve(image).Path is var file && Path.Exists(file) ? file
            : PulledOrRemote($"docker://{image}");
    }

    private string PulledOrRemote(string url)
    {
        var runsOci = url.StartsWith("docker://", StringComparison.Ordinal) && (Text("ociMode") == "true" || Text("ociAutoPull") == "true");
        return runsOci ? url : ImageFolders().Select(folder => folder.Join(PulledName(url)).Path).FirstOrDefault(Path.Exists) ?? url;
    }

    /// <summary>The library and then the cache: where Nextflow looks for an image before it pulls one.</summary>
    private IEnumerable<StorePath> ImageFolders()
    {
        var engine = name.ToUpperInvariant();
        var usual = settings.WorkDirectory.IsLocal ? settings.WorkDirectory.Join("singularity").Path : ".nextflow/singularity";
        string?[] folders =
        [
            FirstGiven(Text("libraryDir"), Variable($"NXF_{engine}_LIBRARYDIR")),
            FirstGiven(Text("cacheDir"), Variable($"NXF_{engine}_CACHEDIR"), Variable($"{engine}_PULLFOLDER"), usual),
        ];
        return folders.OfType<string>().Select(host.LaunchDirectory.Resolve);

        string? Variable(string key) => host.Environment.GetValueOrDefault(key);
        static string? FirstGiven(params string?[] choices) => choices.FirstOrDefault(choice => !string.IsNullOrEmpty(choice));
    }

    /// <summary>The name under which Nextflow stores an image.</summary>
    private static string PulledName(string url)
    {
        var address = url.Split("://", 2)[1];
        var file = address.Contains(".sif:", StringComparison.Ordinal) ? $"{address.Replace(".sif:", "-", StringComparison.Ordinal)}.sif"
            : address.EndsWith(".sif", StringComparison.Ordinal) ? address
            : $"{address}.img";
        return file.Replace(':', '-').Replace('/', '-');
    }

    // Inputs are links, and an input may itself link to an earlier task's, so the whole work directory goes in.
    private IEnumerable<string> Mounts(TaskSubmission task, StorePath scratch)
    {
        var sources = task.Order.Inputs.Select(input => StorePath.Parse(input.Source)).Where(source => source.IsLocal);
        var folders = sources.SelectMany(source => new[] { source, StorePath.Parse(Links.RealPath(source.Path) ?? source.Path) })
            .Select(source => source.Parent is { Path: not "/" } parent ? parent : source)
            .Concat([scratch, settings.WorkDirectory, .. task.Order.Binaries.Select(StorePath.Parse)])
            .Where(folder => folder.IsLocal && Path.Exists(folder.Path)).Distinct().ToList();
        return folders.Where(folder => !folders.Exists(other => other != folder && folder.IsWithin(other))).Select(folder => folder.Path);
    }

    private IEnumerable<string> Whitelist() => settings.Option($"{name}.envWhitelist") switch
    {
        null => [],
        JsonArray names => names.Select(variable => $"{variable}"),
        var names => names.ToString().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
    };

    private string Program() => $"{(Text("sudo") == "true" ? "sudo " : "")}{name} {Text("engineOptions")}".TrimEnd();

    private string? Text(string option) => settings.Option($"{name}.{option}")?.ToString();

    private static string ContainerName(TaskSubmission task) => $"sluice-{task.Hash}";
}
