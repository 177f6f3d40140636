using Sluice.Storage.Local;

namespace Sluice.Storage.Tests;

public sealed class LocalStoreTests : StoreBehaviour, IDisposable
{
    private readonly TemporaryFolder folder = new();

    protected override FileSystem Files { get; } = new FileSystem().AddLocalDisk();

    protected override StorePath Root => folder.Root;

    [Fact]
    public async Task A_walk_reports_a_loop_of_links_and_ends()
    {
        folder.Write("data/a", "a");
        File.CreateSymbolicLink(folder["data/again"].Path, folder["data"].Path);

        var entries = await Files.WalkAsync(folder["data"], Token);

        Assert.Equal([("data", false), ("a", false), ("again", true)], entries.Select(entry => (entry.Path.Name, entry.IsBrokenLink)));
    }

    [Fact]
    public async Task Deleting_a_link_spares_its_target()
    {
        folder.Write("data/a", "a");
        File.CreateSymbolicLink(folder["link"].Path, folder["data"].Path);

        await Files.DeleteAsync(folder["link"], Token);

        Assert.Equal(["data/a"], folder.FilesIn(""));
    }

    [Fact]
    public async Task A_full_disk_is_named()
    {
        var error = await Assert.ThrowsAsync<DiskFullException>(() => Files.AppendAsync(StorePath.Parse("/dev/full"), [1], Token));

        Assert.Equal("The disk is full: there is no room for /dev/full.", error.Message);
    }

    public void Dispose() => folder.Dispose();
}
