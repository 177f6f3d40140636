using Sluice.Api;
using Sluice.Cli.CommandLine;
using Sluice.Cli.Projects;
using Sluice.Storage;

namespace Sluice.Cli.Cluster.Submit;

/// <summary>The pipeline that a user named.</summary>
/// <param name="Source">For a local project, a stand-in until it is uploaded.</param>
/// <param name="Project">Null unless the pipeline is on this machine.</param>
/// <param name="MainScript">Null unless the user named a script.</param>
internal sealed record PipelineChoice(PipelineSource Source, LocalProject? Project = null, string? MainScript = null)
{
    private static readonly string[] ArchiveEndings = [".tar", ".tar.gz", ".tgz", ".zip"];

    public static PipelineChoice Of(string name, string? revision, string? hub, Invocation invocation, LocalInputs inputs)
    {
        var path = invocation.Resolve(name);
        var choice = path switch
        {
            _ when name.StartsWith("file:", StringComparison.Ordinal) => throw new CommandException(
                $"The cluster cannot fetch {name}. Name the folder itself, whose files are then uploaded."),
            { IsLocal: true } when Directory.Exists(path.Path) => Local(path, null),
            { IsLocal: true } when File.Exists(path.Path) => Local(path.Parent!, path.Name),
            { IsLocal: true } when name is ['.' or '/', ..] || name.EndsWith(".nf", StringComparison.Ordinal) =>
                throw new CommandException($"There is no script or folder {name}."),
            { IsLocal: false } when ArchiveEndings.Any(ending => path.Name.EndsWith(ending, StringComparison.Ordinal)) =>
                new(Source: new() { Url = name }),
            _ => new PipelineChoice(Source: new() { Git = new() { Url = GitUrlOf(name, hub, invocation), Revision = revision } }),
        };
        return revision is null || choice.Source.Git is not null
            ? choice
            : throw new CommandException($"-r chooses a revision of a Git project, but {name} is not one.");

        PipelineChoice Local(StorePath folder, string? script) => new(
            new() { Inline = "error 'The upload of this pipeline was not finished. Submit it again.'" },
            new(folder, inputs),
            script is "main.nf" ? null : script);
    }

    /// <summary>The <c>nextflow.config</c> of the current folder, which Nextflow reads too, unless it is the project's own.</summary>
    public IEnumerable<StorePath> LaunchConfig(StorePath current) =>
        Project?.Folder != current && File.Exists(current.Join("nextflow.config").Path) ? [current.Join("nextflow.config")] : [];

    private static string GitUrlOf(string name, string? hub, Invocation invocation)
    {
        var url = StorePath.Parse(name).IsWeb ? name : ProjectAddress.Parse(name) switch
        {
            { Url: not null } =>
                throw new CommandException($"The cluster fetches Git over HTTP and HTTPS only. Give that address of {name}."),
            { Name: var project } when project.Contains('/') => $"{new GitProviders(invocation).ServerOf(hub ?? "github")}/{project}",
            _ => throw new CommandException($"There is no script or folder {name}. Name a Git project as OWNER/NAME or by its URL."),
        };
        return ProjectAddress.WithoutCredentials(url) == url
            ? url
            : throw new CommandException("Everyone who may see the run would see the password in that URL. Use --git-secret.");
    }
}
