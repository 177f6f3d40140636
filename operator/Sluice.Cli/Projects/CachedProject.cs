using Sluice.Cli.CommandLine;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.Projects;

/// <summary>A branch or a tag, and whether its commit has been checked out.</summary>
internal sealed record ProjectRevision(string Name, bool IsTag, bool IsDefault, bool IsCheckedOut);

/// <summary>
/// One downloaded project: a bare repository and a checkout for each commit that has been used. An update never
/// touches a checkout, so it cannot disturb a pipeline that is running.
/// </summary>
internal sealed class CachedProject(string name, string folder, Git git)
{
    private const string Offline = "Sluice is offline. With a network, try again without -offline and NXF_OFFLINE";

    private bool isFresh;

    public string Name => name;

    public string Folder => folder;

    public bool IsOffline { get; init; }

    public bool Exists => IsIn(folder);

    private string Bare => Path.Join(folder, "bare");

    private string Checkouts => Path.Join(folder, "clones");

    public static bool IsIn(string folder) => File.Exists(Path.Join(folder, "bare", "HEAD"));

    public async Task<string> UrlAsync() => ProjectAddress.WithoutCredentials(await OriginAsync());

    public async Task DownloadAsync(string url, TextWriter progress)
    {
        if (IsOffline)
        {
            throw new CommandException($"The project {name} has not been downloaded, and {Offline}.");
        }

        await progress.WriteLineAsync($"Pulling {name} from {ProjectAddress.WithoutCredentials(url)} ...");
        await CreateWholeAsync(Bare, draft => git.RunAsync(folder, "clone", "--quiet", "--bare", "--", url, draft));
        isFresh = true;
    }

    public async Task UpdateAsync()
    {
        if (IsOffline)
        {
            throw new CommandException($"Cannot update {name} while {Offline}.");
        }

        if (!isFresh)
        {
            await git.RunAsync(Bare, "fetch", "--quiet", "--prune", "origin", "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*");
            isFresh = true;
        }
    }

    /// <summary>Finds a branch, tag or commit, or else the default branch.</summary>
    public async Task<SourceRevision> ResolveAsync(string? revision)
    {
        revision ??= await DefaultBranchAsync();
        if (await FindCommitAsync(revision) is not { } commit)
        {
            if (!IsOffline)
            {
                await UpdateAsync();
            }

            commit = await FindCommitAsync(revision)
                ?? throw new CommandException(
                    $"The project {name} has no branch, tag or commit '{revision}'. 'sluice info {name}' lists them.");
        }

        var isNamed = await git.TryAsync(Bare, "show-ref", "--", revision) is not null;
        return new SourceRevision(await UrlAsync(), isNamed ? revision : null, commit);
    }

    /// <summary>The folder with the files of a commit.</summary>
    public async Task<string> CheckOutAsync(string commit)
    {
        var checkout = Path.Join(Checkouts, commit);
        if (!Directory.Exists(checkout))
        {
            await CreateWholeAsync(checkout, async draft =>
            {
                await git.RunAsync(folder, "clone", "--quiet", "--no-checkout", "--", Bare, draft);
                await git.RunAsync(draft, "remote", "set-url", "origin", await OriginAsync());
                await git.RunAsync(draft, "checkout", "--quiet", "--detach", commit);
                if (IsOffline && await git.RunAsync(draft, "submodule", "status") is not "")
                {
                    throw new CommandException($"The submodules of {name} at {commit} have not been downloaded, and {Offline}.");
                }

                await git.RunAsync(draft, "submodule", "--quiet", "update", "--init", "--recursive");
            });
        }

        return checkout;
    }

    public async Task<IReadOnlyList<ProjectRevision>> RevisionsAsync()
    {
        var defaultBranch = await DefaultBranchAsync();

        // An annotated tag is an object of its own, so its commit is the last of the line's two ids.
        var listing = await git.RunAsync(
            Bare, "for-each-ref", "--format=%(refname) %(objectname) %(*objectname)", "refs/heads", "refs/tags");
        return
        [
            .. from line in listing.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
               let fields = line.Split(' ')
               let reference = fields[0].Split('/', 3)
               let isTag = reference[1] == "tags"
               select new ProjectRevision(
                   reference[2], isTag, !isTag && reference[2] == defaultBranch, Directory.Exists(Path.Join(Checkouts, fields[^1]))),
        ];
    }

    /// <summary>Deletes the checkout of one revision, or the whole project.</summary>
    public async Task DropAsync(string? revision, bool discardsChanges)
    {
        var commit = revision is null
            ? "*"
            : await FindCommitAsync(revision) ?? throw new CommandException($"The project {name} has no revision '{revision}'.");
        var checkouts = Directory.Exists(Checkouts) ? Directory.GetDirectories(Checkouts, commit) : [];
        foreach (var checkout in discardsChanges ? [] : checkouts)
        {
            if (await git.TryAsync(checkout, "status", "--porcelain") is not "")
            {
                throw new CommandException($"Files have been changed in {checkout}. Use -f to delete them all the same.");
            }
        }

        foreach (var doomed in revision is null ? [folder] : checkouts)
        {
            Directory.Delete(doomed, recursive: true);
        }
    }

    /// <summary>Fills a folder under another name first, so that neither an interruption nor a second process leaves half of it.</summary>
    private static async Task CreateWholeAsync(string target, Func<string, Task> fill)
    {
        var draft = Path.Join(Path.GetDirectoryName(target), $".draft-{Guid.NewGuid():N}");
        Directory.CreateDirectory(draft);
        try
        {
            await fill(draft);
            Directory.Move(draft, target);
        }
        catch (IOException) when (Directory.Exists(target))
        {
            // Another process has made the same folder meanwhile.
        }
        finally
        {
            if (Directory.Exists(draft))
            {
                Directory.Delete(draft, recursive: true);
            }
        }
    }

    private Task<string> OriginAsync() => git.RunAsync(Bare, "config", "remote.origin.url");

    private async Task<string> DefaultBranchAsync() => await git.TryAsync(Bare, "symbolic-ref", "--short", "HEAD") ?? "HEAD";

    private Task<string?> FindCommitAsync(string revision) =>
        git.TryAsync(Bare, "rev-parse", "--quiet", "--verify", "--end-of-options", $"{revision}^{{commit}}");
}
