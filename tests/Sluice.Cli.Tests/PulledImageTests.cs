namespace Sluice.Cli.Tests;

/// <summary>The engines are stand-ins that note the image, which is the word before the command, and run the command without it.</summary>
public sealed class PulledImageTests : IDisposable
{
    private const string Engine = """
        #!/bin/bash
        while [[ $2 != /bin/bash ]]; do shift; done
        printf %s "$1" > "$IMAGE_NOTE"
        shift
        exec "$@"
        """;

    private readonly Terminal terminal = new();

    public PulledImageTests()
    {
        terminal.Folder.Write("engines/singularity", Engine, isExecutable: true);
        terminal.Folder.Write("engines/apptainer", Engine, isExecutable: true);
        terminal.Variables["PATH"] = $"{terminal.Folder["engines"]}:{terminal.Variables["PATH"]}";
        terminal.Variables["IMAGE_NOTE"] = terminal.Folder["image.txt"].Path;
        terminal.Folder.Write("main.nf", "process A { script: 'true' }\nworkflow { A() }");
    }

    public void Dispose() => terminal.Dispose();

    [Theory]
    [InlineData("lab/tool:1", "", "work/singularity/lab-tool-1.img")]
    [InlineData("lab/tool:1", "cacheDir = 'cache'; registry = 'example.invalid'", "cache/example.invalid-lab-tool-1.img")]
    [InlineData("https://example.invalid/tool:1--a_0", "cacheDir = 'cache'", "cache/example.invalid-tool-1--a_0.img")]
    [InlineData("oras://example.invalid/tool.sif:1", "libraryDir = 'library'", "library/example.invalid-tool-1.sif")]
    [InlineData("library://lab/tool.sif", "libraryDir = 'library'", "library/lab-tool.sif")]
    public async Task An_image_is_found_under_the_name_that_Nextflow_gives_it(string image, string options, string file)
    {
        terminal.Folder.Write(file, "");
        Assert.Equal(terminal.Folder[file].Path, await ImageUsedAsync("singularity", image, options));
    }

    [Fact]
    public async Task The_library_comes_before_the_cache_and_the_cache_before_the_registry()
    {
        terminal.Variables["NXF_APPTAINER_LIBRARYDIR"] = terminal.Folder["library"].Path;
        terminal.Variables["NXF_APPTAINER_CACHEDIR"] = terminal.Folder["cache"].Path;
        Assert.Equal("docker://tool:1", await ImageUsedAsync("apptainer", "tool:1"));

        var cached = terminal.Folder.Write("cache/tool-1.img", "");
        Assert.Equal(cached.Path, await ImageUsedAsync("apptainer", "tool:1"));

        var shelved = terminal.Folder.Write("library/tool-1.img", "");
        Assert.Equal(shelved.Path, await ImageUsedAsync("apptainer", "tool:1"));
        Assert.Equal("docker://tool:1", await ImageUsedAsync("apptainer", "tool:1", "ociAutoPull = true"));
    }

    private async Task<string> ImageUsedAsync(string engine, string image, string options = "")
    {
        terminal.Folder.Write("nextflow.config", $"process.container = '{image}'\n{engine} {{ enabled = true; {options} }}");
        await terminal.OutputOfAsync("run", "main.nf");
        return terminal.Folder.Read("image.txt");
    }
}
