using Sluice.Storage;
using Sluice.Workflow.Caching;

namespace Sluice.Workflow.Publishing;

/// <summary>Where one run has published, kept as digests since there may be millions of places. Any thread may call it.</summary>
internal sealed class PublishedTargets
{
    private readonly Lock gate = new();
    private readonly Dictionary<StorePath, Task> underWay = [];
    private readonly HashSet<UInt128> claimed = [];
    private readonly HashSet<UInt128> written = [];

    /// <summary>Publications to one target happen in the order of the calls, so the last one stays.</summary>
    public Task InTurnAsync(StorePath target, Func<Task> publish)
    {
        var done = new TaskCompletionSource();
        lock (gate)
        {
            claimed.Add(DigestOf(target));
            var earlier = underWay.GetValueOrDefault(target, Task.CompletedTask);
            underWay[target] = done.Task;
            return PublishAfterAsync(earlier);
        }

        async Task PublishAfterAsync(Task earlier)
        {
            try
            {
                await earlier.ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
                await publish();
            }
            finally
            {
                Leave(target, done);
            }
        }
    }

    /// <summary>Notes that the run may be about to change what is at a target.</summary>
    public void MarkWritten(StorePath target)
    {
        lock (gate)
        {
            written.Add(DigestOf(target));
        }
    }

    /// <summary>Whether a file, or a folder around it, may have been changed by this run.</summary>
    public bool IsWritten(StorePath file) => HasAny(written, file, below: null);

    /// <summary>Whether a file in a published folder is a publication of its own, or part of one.</summary>
    public bool IsPublishedApart(StorePath file, StorePath folder) => HasAny(claimed, file, below: folder);

    private bool HasAny(HashSet<UInt128> targets, StorePath file, StorePath? below)
    {
        lock (gate)
        {
            for (var path = file; targets.Count > 0 && path is not null && path != below; path = path.Parent)
            {
                if (targets.Contains(DigestOf(path)))
                {
                    return true;
                }
            }

            return false;
        }
    }

    private void Leave(StorePath target, TaskCompletionSource done)
    {
        lock (gate)
        {
            if (underWay[target] == done.Task)
            {
                underWay.Remove(target);
            }
        }

        done.SetResult();
    }

    private static UInt128 DigestOf(StorePath path) => Digests.ToNumber(Digests.Of(path.ToString()));
}
