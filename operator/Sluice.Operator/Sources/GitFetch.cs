using LibGit2Sharp;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Sources;

internal sealed record GitLogin(string Username, string Password);

/// <summary>Fetches one commit into a temporary bare repository and reads its files. Nothing is checked out.</summary>
internal sealed class GitFetch(string url, GitLogin? login, HttpClient http, SourceLimits limits, CancellationToken cancellation)
{
    private const string Wanted = "refs/sluice/wanted";
    private const int CommitLength = 40;
    private const int ShortestCommit = 4;

    /// <summary>Blocks until the server has answered.</summary>
    /// <param name="revision">A branch, a tag or a commit; null for the default branch.</param>
    public FetchedSource Fetch(string? revision)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var address) || address.Scheme is not ("http" or "https"))
        {
            throw new RunFailedException($"spec.source.git.url must be an http:// or https:// address, but is '{url}'.");
        }

        var server = new GitRemote(address, login, http, limits, cancellation);
        var folder = Directory.CreateTempSubdirectory("sluice-git-");
        try
        {
            using var repository = new Repository(Repository.Init(folder.FullName, isBare: true));
            repository.Network.Remotes.Add("origin", address.AbsoluteUri);
            var commit = GitTransport.Through(server, () => FetchCommit(repository, revision));
            var tree = new SourceTree(limits);
            Read(commit.Tree, tree);
            return new(tree.Build(), commit.Sha);
        }
        catch (Exception error) when (error is LibGit2SharpException or IOException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new IOException($"Cannot fetch {url}: {error.Message}", error);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private Commit FetchCommit(Repository repository, string? revision)
    {
        var offered = repository.Network.ListReferences(repository.Network.Remotes["origin"])
            .Select(reference => reference.CanonicalName).ToHashSet();
        string[] candidates = revision is null ? ["HEAD"] : [$"refs/tags/{revision}", $"refs/heads/{revision}", revision];
        if (candidates.FirstOrDefault(offered.Contains) is { } name)
        {
            Download(repository, depth: 1, $"+{name}:{Wanted}");
            return repository.Lookup(Wanted)?.Peel<Commit>()
                ?? throw new RunFailedException($"'{name}' in {url} is not a commit.");
        }

        var commit = revision is { Length: >= ShortestCommit and <= CommitLength } && revision.All(char.IsAsciiHexDigit)
            ? FetchById(repository, revision)
            : null;
        return commit ?? throw new RunFailedException(revision is null
            ? $"{url} has no default branch; set spec.source.git.revision."
            : $"{url} has no branch, tag or commit '{revision}' (spec.source.git.revision).");
    }

    private static Commit? FetchById(Repository repository, string id)
    {
        if (id.Length == CommitLength && TryDownloadAlone(repository, id) && repository.Lookup<Commit>(id) is { } commit)
        {
            return commit;
        }

        Download(repository, depth: 0, "+refs/heads/*:refs/heads/*", "+refs/tags/*:refs/tags/*");
        return repository.Lookup<Commit>(id);
    }

    // Many servers hand out only what a branch or a tag names.
    private static bool TryDownloadAlone(Repository repository, string id)
    {
        try
        {
            Download(repository, depth: 1, $"+{id}:{Wanted}");
            return true;
        }
        catch (LibGit2SharpException)
        {
            return false;
        }
    }

    private static void Download(Repository repository, int depth, params string[] specifications) =>
        Commands.Fetch(repository, "origin", specifications, new() { Depth = depth, TagFetchMode = TagFetchMode.None }, logMessage: null);

    private static void Read(Tree root, SourceTree tree)
    {
        var folders = new Stack<Tree>([root]);
        while (folders.TryPop(out var folder))
        {
            foreach (var entry in folder)
            {
                switch (entry.Target)
                {
                    case Tree inner:
                        tree.Skip();
                        folders.Push(inner);
                        break;
                    case Blob { Size: <= SourceTree.LongestLink } link when entry.Mode == Mode.SymbolicLink:
                        tree.AddLink(entry.Path, link.GetContentText());
                        break;
                    case Blob file:
                        tree.AddFile(entry.Path, file.Size, file.GetContentStream, entry.Mode == Mode.ExecutableFile);
                        break;
                }
            }
        }
    }
}
