using System.CommandLine;
using Sluice.Cli.CommandLine;
using Sluice.Storage;

namespace Sluice.Cli.Projects;

internal sealed class ViewCommand : Verb
{
    private readonly Option<string> revision;
    private readonly Option<bool> list;
    private readonly Option<bool> quiet;

    public ViewCommand()
    {
        TakeOperands("project", "The name of a downloaded project", least: 1, most: 1);
        revision = Value<string>("revision", "The branch, tag or commit", "-r", "-revision");
        list = Flag("List the project's files instead", "-l");
        quiet = Flag("Leave out the heading", "-q");
    }

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        // Finding refuses a project that is not here. Obtaining adds the credentials for a revision that is not.
        var cache = new ProjectCache(invocation);
        var project = await cache.ObtainAsync(cache.Find(Operands[0]).Name, hub: null, user: null);
        var folder = await project.CheckOutAsync((await project.ResolveAsync(Given(revision))).CommitId);
        var (heading, content) = Given(list)
            ? Listing(folder)
            : Script(Path.Join(folder, ProjectManifest.Read(invocation, folder).MainScript));
        await invocation.Output.WriteAsync(Given(quiet) ? content : $"== content of {heading}\n{content}");
        return 0;
    }

    private static (string Heading, string Content) Listing(string folder)
    {
        var names = Directory.EnumerateFileSystemEntries(folder).Select(Path.GetFileName).Order(StringComparer.Ordinal);
        return ($"path: {folder}", string.Concat(names.Select(name => $"{name}\n")));
    }

    private static (string Heading, string Content) Script(string file) => ($"file: {file}", TextDecoding.Decode(File.ReadAllBytes(file)));
}
