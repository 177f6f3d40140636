namespace Sluice.Cli.Tests;

public sealed class AnnotationTests
{
    [Fact]
    public async Task An_option_without_effect_is_named_once_with_its_position()
    {
        using var terminal = new Terminal();
        terminal.Folder.Write("main.nf", """
            @ToString(includeNames = true, includePackage = false)
            class Sample { String id }
            workflow { println([new Sample(id: 'a'), new Sample(id: 'b')]) }
            """);

        var outcome = await terminal.RunAsync("-q", "run", "main.nf");

        Assert.Equal("[Sample(a), Sample(b)]\n", outcome.Output);
        Assert.EndsWith(
            "main.nf:1:11: the option includeNames of @ToString is not supported and has no effect",
            Assert.Single(outcome.Error.Split('\n'), line => line.Contains("@ToString", StringComparison.Ordinal)));
    }
}
