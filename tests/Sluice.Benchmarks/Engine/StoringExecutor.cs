using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Benchmarks.Engine;

/// <summary>Runs nothing, but stores a byte for each of a task's outputs and then its result. Unlike a pod, it stores no logs.</summary>
internal sealed class StoringExecutor(FileSystem files, string stamp) : InstantExecutor
{
    private const string Content = "1";

    /// <summary>S3 gives equal files one version, so asking for it once spares a request for each output.</summary>
    public static async Task<StoringExecutor> CreateAsync(FileSystem files, StorePath folder)
    {
        var sample = folder.Join("sample");
        await files.WriteTextAsync(sample, Content, CancellationToken.None);
        return new(files, (await files.StatAsync(sample, CancellationToken.None))!.Version!);
    }

    public override async Task<TaskResult> RunAsync(TaskSubmission submission, Action started, CancellationToken cancellation)
    {
        var claimed = await base.RunAsync(submission, started, cancellation);
        foreach (var output in claimed.Manifest)
        {
            await files.WriteTextAsync(submission.Directory.Join(output.Name), Content, cancellation);
        }

        var result = claimed with { Manifest = [.. claimed.Manifest.Select(output => output with { Stamp = stamp })] };
        await files.WriteResultAsync(submission.Directory, result, cancellation);
        return (await files.ReadResultAsync(submission.Directory, cancellation))!;
    }
}
