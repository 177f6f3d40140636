using Sluice.Storage;

namespace Sluice.Workflow.Processes;

/// <summary>The scripts on the <c>PATH</c> of a process's tasks: the project's <c>bin/</c> and, if enabled, its module's.</summary>
internal sealed class ProjectBinaries
{
    private readonly Dictionary<string, StorePath> scripts = [];

    public ProjectBinaries(ProcessCall process)
    {
        var (run, module) = (process.Run, process.Module);
        string[] own = run.Features.ModuleBinaries ? ["resources/bin", "resources/usr/bin", "resources/usr/local/bin"] : [];
        foreach (var folder in own.Select(module.Path.Parent!.Join).Append(module.ProjectDirectory.Join("bin")))
        {
            var entries = run.Runtime.Wait(token => run.Files.ListAsync(folder, 1, token).ToListAsync(token).AsTask());
            if (entries.Count > 0)
            {
                Folders.Add(folder);
                entries.ForEach(entry => scripts.TryAdd(entry.Path.Name, entry.Path));
            }
        }
    }

    public List<StorePath> Folders { get; } = [];

    public StorePath? Find(string word) => scripts.GetValueOrDefault(word);
}
