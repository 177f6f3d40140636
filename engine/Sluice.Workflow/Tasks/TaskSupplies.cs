using System.Collections.Concurrent;
using Sluice.Staging.Documents;
using Sluice.Staging.Transfers;
using Sluice.Storage;
using Sluice.Workflow.Caching;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tasks;

/// <summary>
/// Brings what a task needs within its reach: an input or a project that it cannot fetch is copied, once, to the work
/// directory.
/// </summary>
internal sealed class TaskSupplies(FileSystem files, WorkDirectory work, FileIdentities identities, ITaskExecutor executor)
{
    private const string CompleteMark = ".complete";

    private readonly ConcurrentDictionary<string, Lazy<Task<TaskInput>>> copies = [];
    private readonly ConcurrentDictionary<string, Lazy<Task<ProjectArchive>>> archives = [];

    /// <summary>The same order, with every address in it one that the executor's tasks can fetch.</summary>
    public async Task<TaskOrder> SupplyAsync(TaskOrder order, StorePath project, CancellationToken cancellation) => order with
    {
        Inputs = order.Inputs.Count == 0 ? [] : await SupplyAsync(order.Inputs, cancellation),
        Project = executor.CanReach(project) ? null : await SupplyProjectAsync(order, project, cancellation),
    };

    // A few at a time: a task may have ten thousand inputs, and each copy holds files and connections open.
    private async Task<TaskInput[]> SupplyAsync(IReadOnlyList<TaskInput> inputs, CancellationToken cancellation)
    {
        var supplied = new TaskInput[inputs.Count];
        await Parallel.ForAsync(0, inputs.Count, FileTrees.InParallel(cancellation), async (index, _) =>
            supplied[index] = await SupplyAsync(inputs[index], cancellation));
        return supplied;
    }

    private async Task<TaskInput> SupplyAsync(TaskInput input, CancellationToken cancellation)
    {
        var source = files.Locate(StorePath.Parse(input.Source));

        // With its work directory in a bucket, the local executor fetches from there, and a copy would bring nothing closer.
        // The web is asked only once all the same, and its addresses, which may be signed, stay out of the order.
        var isCopyUseless = !executor.CanReach(files.Locate(work.Path)) && !source.IsWeb && source.Scheme != "ftp";
        if (executor.CanReach(source) || isCopyUseless || source.IsWithin(files.Locate(work.Path)))
        {
            return input with { Source = source.ToString(), Executables = work.ExecutablesIn(StorePath.Parse(input.Source)) };
        }

        var digest = Digests.Of(
            await identities.DescribeAsync(new(source, IsStaged: true, work.ChangesTo(source)), CacheMode.Standard, cancellation));
        return await copies.GetOrAdd(digest, _ => new(() => CopyAsync(source, digest, cancellation))).Value with { Name = input.Name };
    }

    private async Task<TaskInput> CopyAsync(StorePath source, string digest, CancellationToken cancellation)
    {
        var (copy, mark) = (work.CopyOf(digest, source.Name), work.CopyOf(digest, CompleteMark));
        var entries = await files.WalkAsync(source, cancellation);
        if (await files.StatAsync(mark, cancellation) is null || await files.StatAsync(copy, cancellation) is null)
        {
            await files.CopyTreeAsync(source, copy, cancellation);
            await files.WriteBytesAsync(mark, [], cancellation);
        }

        var executables = entries.Where(entry => entry.IsExecutable).Select(entry => entry.Path.RelativeTo(source)!).ToList();
        return new(source.Name, files.Locate(copy).ToString()) { Executables = executables.Count > 0 ? executables : null };
    }

    // Most tasks need only bin/. The whole project goes to those that name it.
    private async Task<ProjectArchive?> SupplyProjectAsync(TaskOrder order, StorePath project, CancellationToken cancellation)
    {
        string?[] texts =
        [
            order.Script, order.BeforeScript, order.AfterScript, order.StandardInput,
            .. order.Environment.Select(variable => variable.Value),
            .. order.Captures.Select(capture => capture.Expression),
        ];
        var folders = texts.Any(text => text?.Contains(project.Path, StringComparison.Ordinal) == true) ? [project.Path] : order.Binaries;
        return folders.Count == 0
            ? null
            : await archives.GetOrAdd(Digests.Of(folders), _ => new(() => PackAsync(project, folders, cancellation))).Value;
    }

    private async Task<ProjectArchive> PackAsync(StorePath project, IEnumerable<string> folders, CancellationToken cancellation)
    {
        var content = await ProjectArchives.PackAsync(files, project, folders.Select(StorePath.Parse), cancellation);
        return new(files.Locate(await work.StoreAsync("project.tar", content, cancellation)).ToString(), project.Path);
    }
}
