namespace Sluice.Cli.Tests;

public sealed class ConfigNotationTests : IDisposable
{
    private readonly Terminal terminal = new();

    public void Dispose() => terminal.Dispose();

    [Theory]
    [InlineData("-o properties")]
    [InlineData("-properties")]
    public async Task Properties_have_their_origins_as_comments(string notation)
    {
        terminal.Folder.Write("nextflow.config", "process.cpus = 2\nprocess.memory = '4 GB'\n");

        var printed = await terminal.OutputOfAsync(["config", "-origins", .. notation.Split(' ')]);

        Assert.Equal("# nextflow.config:1\nprocess.cpus=2\n# nextflow.config:2\nprocess.memory=4 GB\n", printed);
    }

    [Fact]
    public async Task A_duration_in_a_YAML_config_is_no_number_in_base_60()
    {
        terminal.Folder.Write("site.yaml", "process:\n  time: 1:30:00\n");

        Assert.Equal("1:30:00\n", await terminal.OutputOfAsync("-c", "site.yaml", "config", "-value", "process.time"));
    }
}
