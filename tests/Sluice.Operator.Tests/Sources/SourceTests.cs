using System.Formats.Tar;
using System.IO.Compression;
using System.Text;
using CsCheck;
using Sluice.Api;
using Sluice.Operator.Sources;
using Sluice.Storage;
using Sluice.Storage.Snapshots;
using Sluice.Workflow.Hosting;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Sources;

public sealed class SourceTests
{
    private static readonly SourceLimits Small = new(Mebibytes: 1, Files: 20, DownloadMebibytes: 1);

    [Fact]
    public void A_release_archive_loses_its_wrapper_and_keeps_its_programs()
    {
        var archive = Tar(
            new PaxGlobalExtendedAttributesTarEntry([new("comment", "abc")]),
            new PaxTarEntry(TarEntryType.Directory, "./demo-1/"),
            TarFile("./demo-1/main.nf", "a"),
            TarFile("./._demo-1", "finder"),
            TarFile("./demo-1/bin/run", "b", UnixFileMode.UserExecute));

        Assert.Equal(["bin/run*=b", "main.nf=a"], Listed(Archives.WithoutWrapper(Read(archive))));
        Assert.Equal(["bin/run*=b", "main.nf=a"], Listed(Archives.WithoutWrapper(Read(Gzip(archive)))));
    }

    [Fact]
    public void A_zip_file_made_on_Windows_has_folders_and_programs()
    {
        using var archive = new MemoryStream();
        using (var zip = new ZipArchive(archive, ZipArchiveMode.Create, leaveOpen: true))
        {
            zip.CreateEntry("main.nf").ExternalAttributes = 0;
            zip.CreateEntry(@"bin\run").ExternalAttributes = 0;
        }

        Assert.Equal(["bin/run*=", "main.nf="], Listed(Archives.WithoutWrapper(Read(archive.ToArray()))));
    }

    [Fact]
    public void Links_within_the_project_become_copies_and_others_lead_nowhere()
    {
        var archive = Tar(
            Link("chain", "b/near"),
            TarFile("a/file", "x"),
            Link("b/near", "../a/file"),
            Link("folder", "a"),
            new PaxTarEntry(TarEntryType.HardLink, "hard") { LinkName = "a/file" },
            Link("absolute", "/a/file"),
            Link("above", "../a/file"),
            Link("a/loop", "."),
            Link("self", "self"));

        Assert.Equal(["a/file=x", "b/near=x", "chain=x", "folder/file=x", "hard=x"], Listed(Read(archive)));
    }

    [Fact]
    public void A_name_that_leaves_the_project_is_refused() => AssertRefused("leads outside", Tar(TarFile("a/../../b", "x")));

    [Fact]
    public void A_source_past_a_limit_is_refused_by_that_limit()
    {
        var half = new string('x', 600_000);

        AssertRefused("larger than 1 MiB", Gzip(Tar(TarFile("a", half), TarFile("b", half))));
        AssertRefused("larger than 1 MiB", Tar(TarFile("a", half), Link("b", "a")));
        AssertRefused("more than 20 files", Tar([.. Enumerable.Range(0, 21).Select(number => TarFile($"{number}", ""))]));
    }

    [Fact]
    public async Task A_download_past_the_limit_is_refused()
    {
        using var download = new MemoryStream(new byte[2 << 20]);

        var refusal = await Assert.ThrowsAsync<RunFailedException>(() => Archives.SpoolAsync(download, Small, Cancellation));

        Assert.Contains("(budget: downloadMebibytes)", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_web_page_or_half_an_archive_is_refused()
    {
        var whole = Gzip(Tar(TarFile("a", string.Join(' ', Enumerable.Range(0, 5000))), TarFile("b", "x")));

        AssertRefused("origin", Encoding.UTF8.GetBytes("<html>Sign in</html>"));
        AssertRefused("not a whole", whole[..(whole.Length / 2)]);
    }

    [Fact]
    public void A_damaged_archive_is_read_or_refused_but_never_a_fault()
    {
        var archive = Tar(TarFile("a/file", "x"), Link("b", "a"));

        Gen.Select(Gen.Int[0, archive.Length - 1], Gen.Byte).Array[1, 8].Seeded().Sample(
            changes =>
            {
                byte[] damaged = [.. archive];
                Array.ForEach(changes, change => damaged[change.Item1] = change.Item2);
                return Record.Exception(() => Read(damaged)) is null or RunFailedException;
            },
            iter: 2000);
    }

    [Fact]
    public void Items_put_the_keys_of_a_ConfigMap_in_folders()
    {
        var entries = new Dictionary<string, byte[]> { ["main.nf"] = [(byte)'a'], ["run"] = [(byte)'b'] };
        static ConfigMapSource Source(string key) => new() { Name = "demo", Items = [new() { Key = key, Path = "bin/run" }] };

        Assert.Equal(["bin/run*=b", "main.nf=a"], Listed(SourceFetcher.FilesOf(Source("run"), entries)));
        var refusal = Assert.Throws<RunFailedException>(() => SourceFetcher.FilesOf(Source("typo"), entries));
        Assert.Contains("no key 'typo'", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stored_copy_reads_back_the_same_unless_it_was_changed()
    {
        using var folder = new TemporaryFolder();
        using var disk = new FileSystem().AddLocalDisk();
        SnapshotFile[] files = [new("bin/run", [1], IsExecutable: true), new($"{new string('d', 120)}/é.nf", [])];

        using var archive = new MemoryStream();
        SourceCopies.Pack(files, archive);
        var digest = await SourceCopies.SaveAsync(disk, folder.Root, archive, Cancellation);
        var loaded = await SourceCopies.LoadAsync(disk, folder.Root, digest, Small, Cancellation);
        await File.AppendAllTextAsync(Directory.GetFiles(folder.Root.Path).Single(), "x", Cancellation);
        var changed = await SourceCopies.LoadAsync(disk, folder.Root, digest, Small, Cancellation);

        Assert.Equal(Listed(files), Listed(loaded!));
        Assert.Null(changed);
    }

    [Fact]
    public void Runs_share_the_files_whose_content_is_the_same()
    {
        var contents = new SharedContents();

        var first = contents.Share(Read(Tar(TarFile("a", "same"), TarFile("b", "one"))));
        var second = contents.Share(Read(Tar(TarFile("c", "same"), TarFile("b", "two"))));

        Assert.Same(first[0].Content, second[0].Content);
        Assert.Equal(["b=two", "c=same"], Listed(second));
    }

    [Fact]
    public void A_fuzzed_archive_is_read_or_refused()
    {
        var tar = Tar(TarFile("main.nf", "workflow { }"), TarFile($"bin/{new string('x', 120)}", "true"), Link("again", "bin"));
        using var zip = new MemoryStream();
        using (var writer = new ZipArchive(zip, ZipArchiveMode.Create, leaveOpen: true))
        {
            using var entry = writer.CreateEntry("bin/run").Open();
            entry.Write(tar);
        }

        new Fuzzer([tar, Gzip(tar), zip.ToArray()], ["../", "/", "\0", "7777777", "\u00ff\u00ff", "L", "x", "S", "9 size=9\n"])
            .Try(1000, archive => Archives.WithoutWrapper(Read(archive)), error => error is RunFailedException);
    }

    private static void AssertRefused(string cause, byte[] archive) =>
        Assert.Contains(cause, Assert.Throws<RunFailedException>(() => Read(archive)).Message, StringComparison.Ordinal);

    private static IReadOnlyList<SnapshotFile> Read(byte[] archive) => Archives.Read(new MemoryStream(archive), "origin", Small);

    private static IEnumerable<string> Listed(IEnumerable<SnapshotFile> files) =>
        files.Select(file => $"{file.Name}{(file.IsExecutable ? "*" : "")}={Encoding.UTF8.GetString(file.Content)}")
            .Order(StringComparer.Ordinal);

    private static PaxTarEntry TarFile(string name, string text, UnixFileMode mode = UnixFileMode.UserRead) =>
        new(TarEntryType.RegularFile, name) { DataStream = new MemoryStream(Encoding.UTF8.GetBytes(text)), Mode = mode };

    private static PaxTarEntry Link(string name, string target) => new(TarEntryType.SymbolicLink, name) { LinkName = target };

    private static byte[] Tar(params TarEntry[] entries)
    {
        using var archive = new MemoryStream();
        using (var writer = new TarWriter(archive, leaveOpen: true))
        {
            Array.ForEach(entries, writer.WriteEntry);
        }

        return archive.ToArray();
    }

    private static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(content);
        }

        return packed.ToArray();
    }
}
