using System.IO.Pipelines;
using Sluice.Storage;
using Sluice.Storage.Globs;

namespace Sluice.Tests;

/// <summary>What every store that can be written to must do.</summary>
public abstract class StoreBehaviour
{
    protected abstract FileSystem Files { get; }

    /// <summary>An empty folder of this test's own.</summary>
    protected abstract StorePath Root { get; }

    /// <summary>Enough to be sent and fetched in several parts.</summary>
    protected virtual int LargeFileSize => (33 << 20) + 5;

    protected static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("plain.txt")]
    [InlineData("a b+c%20#d?.txt")]
    [InlineData("it's \"quoted\" & <odd>")]
    [InlineData("a=b&c;d,e:f@g$h~(i)[j]{k}^`|")]
    [InlineData(" spaced /%2F and %zz")]
    [InlineData("проба/样本.txt")]
    public async Task A_file_keeps_its_name_and_content(string name)
    {
        await Files.WriteTextAsync(Root.Join(name), "reads", Token);

        Assert.Equal("reads", await Files.ReadTextAsync(Root.Join(name), Token));
        Assert.Equal([name], (await NamesAsync(Root)).Where(found => !found.EndsWith('/')));
    }

    [Fact]
    public async Task A_missing_file_is_named()
    {
        Assert.Null(await Files.StatAsync(Root.Join("absent"), Token));
        var error = await Assert.ThrowsAsync<FileNotFoundException>(() => Files.ReadBytesAsync(Root.Join("absent"), Token));
        Assert.Contains(Root.Join("absent").ToString(), error.Message);
    }

    [Fact]
    public async Task A_copied_tree_keeps_its_empty_files_and_folders()
    {
        await Files.WriteTextAsync(Root.Join("from/deep/er/a.txt"), "a", Token);
        await Files.WriteTextAsync(Root.Join("from/empty.txt"), "", Token);
        await Files.CreateDirectoryAsync(Root.Join("from/hollow"), Token);

        await Files.CopyTreeAsync(Root.Join("from"), Root.Join("to"), Token);

        Assert.Equal(["deep/", "deep/er/", "deep/er/a.txt", "empty.txt", "hollow/"], await NamesAsync(Root.Join("to")));
    }

    [Fact]
    public async Task Deleting_a_folder_spares_those_whose_names_start_alike()
    {
        await Files.WriteTextAsync(Root.Join("run/a"), "a", Token);
        await Files.WriteTextAsync(Root.Join("run2/a"), "a", Token);

        await Files.DeleteAsync(Root.Join("run"), Token);

        Assert.Equal(["run2/", "run2/a"], await NamesAsync(Root));
    }

    [Fact]
    public async Task Only_the_first_to_create_a_file_succeeds()
    {
        Assert.True(await Files.TryCreateAsync(Root.Join("claim/order"), "first"u8.ToArray(), Token));
        Assert.False(await Files.TryCreateAsync(Root.Join("claim/order"), "second"u8.ToArray(), Token));
        Assert.Equal("first", await Files.ReadTextAsync(Root.Join("claim/order"), Token));
    }

    [Fact]
    public async Task A_file_of_several_parts_comes_back_whole()
    {
        var content = Noise((16 << 20) + 17);

        await Files.WriteBytesAsync(Root.Join("large"), content, Token);

        Assert.True((await Files.ReadBytesAsync(Root.Join("large"), Token)).AsSpan().SequenceEqual(content));
    }

    [Fact]
    public async Task Of_many_who_create_a_file_at_once_one_succeeds()
    {
        var claims = Enumerable.Range(0, 8).Select(index => Files.TryCreateAsync(Root.Join("claim"), [(byte)index], Token));

        var winner = Assert.Single((await Task.WhenAll(claims)).Index(), claim => claim.Item);
        Assert.Equal([(byte)winner.Index], await Files.ReadBytesAsync(Root.Join("claim"), Token));
    }

    [Fact]
    public async Task A_tree_from_the_disk_comes_back_with_its_programs_links_and_large_files()
    {
        using var disk = new TemporaryFolder();
        var large = Noise(LargeFileSize);
        disk.Write("out/bin/tool", "#!/bin/sh", isExecutable: true);
        disk.Write("out/empty", "");
        await File.WriteAllBytesAsync(disk["out/large"].Path, large, Token);
        Directory.CreateDirectory(disk["out/hollow/inner"].Path);
        File.CreateSymbolicLink(disk["out/link"].Path, disk.Write("elsewhere", "linked").Path);

        await Files.CopyTreeAsync(disk["out"], Root.Join("stored"), Token);
        await Files.CopyTreeAsync(Root.Join("stored"), Root.Join("published"), Token);
        await Files.CopyTreeAsync(Root.Join("published"), disk["back"], Token);

        Assert.Equal(["bin/", "bin/tool", "empty", "hollow/", "hollow/inner/", "large", "link"], await NamesAsync(disk["back"]));
        Assert.Equal(await NamesAsync(disk["back"]), await NamesAsync(Root.Join("stored")));
        Assert.Equal(
            ["tool"], (await Files.WalkAsync(disk["back"], Token)).Where(file => file.IsExecutable).Select(file => file.Path.Name));
        Assert.Equal("linked", disk.Read("back/link"));
        Assert.True((await File.ReadAllBytesAsync(disk["back/large"].Path, Token)).AsSpan().SequenceEqual(large));
    }

    [Fact]
    public async Task A_source_that_fails_midway_leaves_the_old_file_and_no_parts()
    {
        await Files.WriteTextAsync(Root.Join("file"), "old", Token);
        var pipe = new Pipe(new PipeOptions(pauseWriterThreshold: 1, resumeWriterThreshold: 1));
        var writing = Files.WriteAsync(Root.Join("file"), pipe.Reader.AsStream(), Token);
        await pipe.Writer.WriteAsync(Noise(9 << 20), Token);

        await pipe.Writer.CompleteAsync(new IOException("The source is gone."));

        Assert.Equal("The source is gone.", (await Assert.ThrowsAsync<IOException>(() => writing)).Message);
        Assert.Equal("old", await Files.ReadTextAsync(Root.Join("file"), Token));
        Assert.Equal(["file"], await NamesAsync(Root));
        Assert.Empty(await Files.ListUploadsAsync(Root, Token));
    }

    [Fact]
    public async Task A_file_looks_the_same_in_a_listing_and_differs_once_it_is_replaced()
    {
        await Files.WriteTextAsync(Root.Join("file"), "first", Token);
        var first = await Files.StatAsync(Root.Join("file"), Token);
        var listed = await Files.ListAsync(Root, 1, Token).SingleAsync(Token);

        // S3 lists no metadata, where the checksum is.
        Assert.Equal(first, listed with { Checksum = listed.Checksum ?? first?.Checksum });

        await Files.AppendAsync(Root.Join("file"), " and second"u8.ToArray(), Token);

        Assert.NotEqual(first, await Files.StatAsync(Root.Join("file"), Token));
        Assert.Equal("first and second", await Files.ReadTextAsync(Root.Join("file"), Token));
    }

    [Fact]
    public async Task A_copy_replaces_what_is_there_and_names_a_missing_source()
    {
        await Files.WriteTextAsync(Root.Join("a b+%"), "new", Token);
        await Files.WriteTextAsync(Root.Join("target"), "older", Token);

        await Files.CopyTreeAsync(Root.Join("a b+%"), Root.Join("target"), Token);

        Assert.Equal("new", await Files.ReadTextAsync(Root.Join("target"), Token));
        var error = await Assert.ThrowsAsync<FileNotFoundException>(
            () => Files.CopyFileAsync(new(Root.Join("absent"), IsDirectory: false), Root.Join("target"), Token));
        Assert.Contains("absent", error.Message);
    }

    [Fact]
    public async Task An_empty_folder_exists_until_it_is_deleted()
    {
        await Files.CreateDirectoryAsync(Root.Join("hollow"), Token);
        Assert.True((await Files.StatAsync(Root.Join("hollow"), Token))?.IsDirectory);
        Assert.Empty(await Files.ListAsync(Root.Join("hollow"), 1, Token).ToListAsync(Token));

        await Files.DeleteAsync(Root.Join("hollow"), Token);
        await Files.DeleteAsync(Root.Join("hollow"), Token);

        Assert.Null(await Files.StatAsync(Root.Join("hollow"), Token));
    }

    [Theory]
    [InlineData("*.fq", "a_1.fq a_2.fq")]
    [InlineData("**.fq", "a_1.fq a_2.fq lane/b_1.fq")]
    [InlineData("*/*_{1,2}.fq", "lane/b_1.fq")]
    [InlineData("a_[!1].fq", "a_2.fq")]
    [InlineData(".*", ".hidden.fq")]
    [InlineData("nowhere/*", "")]
    public async Task A_glob_finds_files_in_order_of_name(string pattern, string expected)
    {
        foreach (var name in new[] { "a_2.fq", "a_1.fq", ".hidden.fq", "lane/b_1.fq", "notes.txt" })
        {
            await Files.WriteTextAsync(Root.Join(name), name, Token);
        }

        var found = await Files.GlobAsync(Root, pattern, new GlobOptions(), Token);

        Assert.Equal(expected, string.Join(' ', found.Select(entry => entry.Path.RelativeTo(Root))));
    }

    protected static byte[] Noise(int length)
    {
        var content = new byte[length];
        for (var start = 0; start < length; start += 1 << 20)
        {
            // Every megabyte differs, which is enough to show a part out of place.
            new Random(start).NextBytes(content.AsSpan(start, Math.Min(1 << 17, length - start)));
        }

        return content;
    }

    protected async Task<IEnumerable<string>> NamesAsync(StorePath folder) =>
        (await Files.WalkAsync(folder, Token)).Skip(1).Select(entry => entry.Path.RelativeTo(folder) + (entry.IsDirectory ? "/" : ""));
}
