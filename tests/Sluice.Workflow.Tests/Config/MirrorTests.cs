namespace Sluice.Workflow.Tests.Config;

public sealed class MirrorTests
{
    [Fact]
    public async Task A_mirror_in_the_config_serves_a_web_input()
    {
        using var pipeline = new TestPipeline(
            "workflow { println file('https://data.invalid/sets/reads').text }",
            """sluice.mirrors = ['https://data.invalid/sets': "$projectDir/mirror"]""");
        pipeline.Folder.Write("mirror/reads", "acgt");

        Assert.Equal(["acgt"], (await pipeline.SucceedAsync()).Printed);
    }
}
