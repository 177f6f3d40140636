using CsCheck;
using Sluice.Storage;
using Sluice.Workflow.Caching;

namespace Sluice.Workflow.Tests.Caching;

public sealed class FolderListingTests
{
    private static readonly StorePath Folder = StorePath.Parse("s3://bucket/folder");

    // These letters lie on both sides of the slash in the order of keys.
    private static readonly Gen<string> Names = Gen.String[Gen.Char["-0a"], 1, 2].Array[1, 3].Select(parts => string.Join('/', parts));

    [Fact]
    public async Task A_listing_gives_what_asking_the_store_would() =>
        await Gen.Select(Names.Array[0, 40], Names.Array[20]).Seeded().SampleAsync(async (stored, asked) =>
        {
            var token = TestContext.Current.CancellationToken;
            using var files = new FileSystem().Add("s3", () => new MemoryStore());
            foreach (var name in stored)
            {
                await files.WriteTextAsync(Folder.Join(name), name, token);
            }

            var listing = new FolderListing(files, Folder, _ => true);
            foreach (var path in asked.Select(Folder.Join))
            {
                var expected = await files.StatAsync(path, token) is null ? null : await files.WalkAsync(path, token);
                Assert.Equal(expected?.ToHashSet(), (await listing.FindAsync(path, token))?.ToHashSet());
            }
        });
}
