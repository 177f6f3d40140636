using Sluice.Storage.Gcs;
using Sluice.Storage.Objects;
using Sluice.Storage.Settings;
using Sluice.Tests.Servers;

namespace Sluice.Storage.Tests;

/// <summary>An identity is shown only to a cloud's own endpoints, so two servers stand for what is seen with it and without.</summary>
public sealed class IdentityScopeTests : IDisposable
{
    private readonly GcsServer withIdentity = new();
    private readonly GcsServer without = new();
    private readonly FileSystem files;

    public IdentityScopeTests()
    {
        IObjectService Connect(StoreVariables variables)
        {
            var server = variables.MayUseOwnIdentity(customEndpoint: null) ? withIdentity : without;
            return GcsService.Cloud.Connect(new(new Dictionary<string, string> { ["STORAGE_EMULATOR_HOST"] = server.Address }, Trust.None));
        }

        var settings = new StoreSettings(new Dictionary<string, string>(), Trust.CloudIdentity);
        var cloud = GcsService.Cloud with { Connect = Connect };
        files = new FileSystem().Add("gs", () => new ScopedStore(cloud, settings, new(["gs://sluice/a"])));
        withIdentity.Put("a/own", [1]);
        withIdentity.Put("ab/theirs", [2]);
        without.Put("public", [3]);
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData("s3://bucket/team", "s3://bucket/team", true)]
    [InlineData("s3://bucket/team/", "s3://bucket/team/a/b", true)]
    [InlineData("s3://bucket", "s3://bucket/any", true)]
    [InlineData("s3://bucket", "s3://bucket2/any", false)]
    [InlineData("s3://bucket/team", "gs://bucket/team/a", false)]
    [InlineData("s3://bucket/team", "s3://bucket/team2/a", false)]
    [InlineData("s3://bucket/team", "s3://bucket", false)]
    [InlineData("s3://bucket/team", @"s3://bucket/team/..\other/a", false)]
    [InlineData("az://ours.data/team", "az://data/team/a", true)]
    [InlineData("az://theirs.data/team", "az://data/team/a", false)]
    public void A_prefix_covers_whole_names(string prefix, string path, bool isCovered) =>
        Assert.Equal(isCovered, new IdentityScope([prefix]).Covers(StorePath.Parse(path), azureAccount: "ours"));

    [Fact]
    public async Task Only_what_lies_within_a_prefix_is_read_or_listed_with_the_identity()
    {
        Assert.Equal([1], await files.ReadBytesAsync(At("a/own"), Token));
        Assert.Equal([3], await files.ReadBytesAsync(At("public"), Token));
        Assert.Null(await files.StatAsync(At("a/../ab/theirs"), Token));
        Assert.Empty(await files.ListAsync(At(""), "a", int.MaxValue, Token).ToListAsync(Token));
    }

    [Fact]
    public async Task A_copy_into_a_prefix_does_not_read_its_source_with_the_identity()
    {
        await files.CopyFileAsync(new(At("public"), IsDirectory: false), At("a/copy"), Token);
        await Assert.ThrowsAsync<FileNotFoundException>(() => files.CopyFileAsync(new(At("ab/theirs"), false), At("a/stolen"), Token));
        await files.DeleteAsync(At("ab"), Token);

        Assert.Equal(["a/copy", "a/own", "ab/theirs"], withIdentity.Keys.Order(StringComparer.Ordinal));
    }

    public void Dispose()
    {
        files.Dispose();
        withIdentity.Dispose();
        without.Dispose();
    }

    private static StorePath At(string key) => StorePath.Parse($"gs://sluice/{key}");
}
