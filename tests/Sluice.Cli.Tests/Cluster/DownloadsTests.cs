using Sluice.Cli.Cluster.Outputs;
using Sluice.Cli.CommandLine;
using Sluice.Storage;

namespace Sluice.Cli.Tests.Cluster;

public sealed class DownloadsTests
{
    [Theory]
    [InlineData("../profile")]
    [InlineData("a/../../b")]
    [InlineData(".")]
    public void A_download_stays_in_its_folder(string name) =>
        Assert.Throws<CommandException>(() => Downloads.PlaceOf(name, StorePath.Parse("/home/ada/results")));
}
