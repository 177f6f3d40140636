using Sluice.Storage;
using Sluice.Storage.Local;
using Sluice.Workflow.Caching;

namespace Sluice.Workflow.Publishing;

/// <summary>Puts files where people look for them. Doing it twice is harmless, and mends whatever is missing.</summary>
internal sealed class Publisher(FileSystem files, TimeProvider clock) : IDisposable
{
    private readonly SemaphoreSlim transfers = new(16);
    private readonly PublishedTargets targets = new();
    private readonly BucketListings listings = new(files, clock);

    /// <summary>Is told, on any thread, of a file that cannot be copied and is left out.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>For a move, this makes only the copy.</summary>
    public Task PublishAsync(Publication publication, CancellationToken cancellation) => targets.InTurnAsync(
        publication.Target, () => AsTransferAsync(publication, () => PlaceAsync(publication, cancellation), cancellation));

    /// <summary>Ends a move, unless the target is another file that was not to be overwritten.</summary>
    public Task RemoveSourceAsync(Publication move, CancellationToken cancellation) =>
        AsTransferAsync(move, () => RemoveIfCopiedAsync(move, cancellation), cancellation);

    public void Dispose() => transfers.Dispose();

    private async Task PlaceAsync(Publication publication, CancellationToken cancellation)
    {
        if (!await IsInPlaceAsync(publication, cancellation))
        {
            targets.MarkWritten(publication.Target);
            await TransferAsync(publication, cancellation);
        }
    }

    private async Task RemoveIfCopiedAsync(Publication move, CancellationToken cancellation)
    {
        if (RealPlace(move.Source) != RealPlace(move.Target)
            && (move.Overwrite != Overwrite.Never || await new PublishedCopies(files, targets).IsMadeAsync(move, cancellation)))
        {
            await files.DeleteAsync(move.Source, cancellation);
        }
    }

    private async Task AsTransferAsync(Publication publication, Func<Task> work, CancellationToken cancellation)
    {
        await transfers.WaitAsync(cancellation);
        try
        {
            await work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IOException($"Cannot publish {publication.Source} to {publication.Target}. {error.Message}", error);
        }
        finally
        {
            transfers.Release();
        }
    }

    // Most of what a resume publishes is there already, which a listing shows for a thousand files at once.
    private async Task<bool> IsInPlaceAsync(Publication publication, CancellationToken cancellation)
    {
        var target = publication.Target;
        if (publication.Recorded is not { } recorded)
        {
            return false;
        }

        var present = await listings.FindAsync(target, since: long.MinValue, cancellation);
        if (present is null && recorded is [{ IsDirectory: false }] && await files.StatAsync(target, cancellation) is { } file)
        {
            present = [file];
        }

        var wanted = recorded.Select(output => (target.Join(output.Name), output.IsDirectory, output.Size, output.Stamp)).ToHashSet();
        return present is not null
            && wanted.SetEquals(present.Select(entry => (entry.Path, entry.IsDirectory, entry.Size, entry.Version)))
            && !present.Any(entry => targets.IsWritten(entry.Path));
    }

    private async Task TransferAsync(Publication publication, CancellationToken cancellation)
    {
        var (source, target, mode, overwrite) = publication;
        if (RealPlace(source) == RealPlace(target))
        {
            return;
        }

        if (RealPlace(source).IsWithin(RealPlace(target)))
        {
            throw new IOException("The target holds the source, and would be replaced by it.");
        }

        var isOnDisk = files.IsOnDisk(source) && files.IsOnDisk(target);
        if (isOnDisk && overwrite == Overwrite.Never && Links.RealPath(target.Path) is not null)
        {
            return;
        }

        switch (mode)
        {
            case PublishMode.Symlink or PublishMode.Rellink or PublishMode.Link when isOnDisk:
                await files.DeleteAsync(target, cancellation);
                var kind = mode switch
                {
                    PublishMode.Symlink => LinkKind.Absolute,
                    PublishMode.Rellink => LinkKind.Relative,
                    _ => LinkKind.Hard,
                };
                await Links.CreateAsync(files, source, target, kind, cancellation);
                if (kind != LinkKind.Hard)
                {
                    PublishedLinks.Note(source, target);
                }

                break;
            case PublishMode.CopyNoFollow when isOnDisk && new FileInfo(source.Path).LinkTarget is { } linkText:
                await files.DeleteAsync(target, cancellation);
                await files.CreateDirectoryAsync(target.Parent!, cancellation);
                File.CreateSymbolicLink(target.Path, linkText);
                break;
            default:
                await new PublishedCopies(files, targets).MakeAsync(publication, Warn, cancellation);
                break;
        }
    }

    // The last name is not followed: a link that was published earlier is a file of its own.
    private StorePath RealPlace(StorePath path) =>
        files.IsOnDisk(path) && path.Parent is { } folder && Links.RealPath(folder.Path) is { } real
            ? StorePath.Parse(real).Join(path.Name)
            : files.Locate(path);
}
