using System.Text.RegularExpressions;
using Sluice.Storage;
using Sluice.Testing.Suites;

namespace Sluice.Testing.Running;

/// <summary>The command line with which a test runs its script.</summary>
internal sealed partial class LaunchCommand(Project project, TestDefinition definition, TestFolders folders)
{
    public IReadOnlyList<string> Words(StorePath script)
    {
        var options = project.Options;
        var traces = !options.OmitsTrace && project.Config.Flag("withTrace") != false;
        var extra = definition.Test.Text("options") ?? definition.Suite.Text("options") ?? project.Config.Text("options") ?? "";
        return
        [
            .. options.IsVerbose ? [] : new[] { "-quiet" },
            "-log", folders.Meta.Join("nextflow.log").Path,
            "run", script.Path,
            .. ConfigFiles().SelectMany(file => new[] { "-c", file.Path }),
            "-params-file", folders.Meta.Join("params.json").Path,
            "-ansi-log", "false",
            .. Profiles() is [_, ..] profiles ? new[] { "-profile", string.Join(',', profiles) } : [],
            .. traces ? new[] { "-with-trace", folders.Meta.Join(TaskTrace.FileName).Path } : [],
            "-w", folders.Work.Path,
            .. Word().Matches(extra).Select(match => match.Value.Replace("\"", "")),
        ];
    }

    [GeneratedRegex("""(?:"[^"]*"|\S)+""")]
    private static partial Regex Word();

    private IEnumerable<StorePath> ConfigFiles()
    {
        // The project's own is read anyway when the script lies beside it, and reading it twice would apply it twice.
        var own = project.Resolve("nextflow.config");
        var isReadAnyway = definition.Case is not { Kind: SuiteKind.Pipeline, Script: { } script } || script.Parent == project.Directory;
        StorePath?[] files =
        [
            File.Exists(own.Path) && !isReadAnyway ? own : null,
            project.NextflowConfig,
            .. definition.Case.Configs,
        ];
        return files.OfType<StorePath>();
    }

    // Each list of profiles replaces those before it, unless it starts with a plus.
    private List<string> Profiles()
    {
        string?[] lists =
        [
            project.Config.Text("profile"),
            .. definition.Suite.Texts("profile"),
            .. definition.Test.Texts("profile"),
            project.Options.Profile,
        ];
        var profiles = new List<string>();
        foreach (var list in lists.Where(list => !string.IsNullOrWhiteSpace(list)).OfType<string>())
        {
            if (!list.StartsWith('+'))
            {
                profiles.Clear();
            }

            profiles.AddRange(list.Replace("+", "").Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
        }

        return profiles;
    }
}
