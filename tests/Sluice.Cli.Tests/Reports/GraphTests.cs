using System.Xml.Linq;

namespace Sluice.Cli.Tests.Reports;

public sealed class GraphTests : IDisposable
{
    private const string Pipeline = """
        process ALIGN {
            input: val reads; val genome; val extra
            output: val reads, emit: bam; val 1, topic: 'versions'
            script: 'true'
        }
        process COUNT { input: val bam; output: val bam; script: 'true' }
        process REPORT { input: val all; output: val all; script: 'true' }
        workflow QUANTIFY {
            take: reads
            main: COUNT(ALIGN(reads, 'hg38', []).bam)
            emit: COUNT.out
        }
        workflow {
            main:
            samples = channel.of(1, 2).map { it * 2 }
            report = REPORT(QUANTIFY(samples).mix(channel.topic('versions'), channel.empty()).collect())
            publish:
            summary = report
        }
        output { summary { } }
        """;

    private readonly Terminal terminal = new();

    public void Dispose() => terminal.Dispose();

    [Fact]
    public async Task A_preview_draws_the_processes_in_their_workflows_and_runs_none()
    {
        Assert.Equal(
            """
            flowchart TB
                v0["channel.of"]
                v3(["REPORT"])
                v4["summary"]
                subgraph w0 ["QUANTIFY"]
                    v1(["ALIGN"])
                    v2(["COUNT"])
                    v5["genome"]
                end
                v0 --> v1
                v1 --> v2
                v1 --> v3
                v2 --> v3
                v3 --> v4
                v5 --> v1

            """,
            await DrawAsync("dag.mmd"));
        Assert.Empty(terminal.Folder.FilesIn("work"));
    }

    [Fact]
    public async Task A_depth_folds_the_workflows_below_it() => Assert.Equal(
        """
        digraph workflow {
            rankdir=LR;
            v0 [label="channel.of", shape=box];
            v1 [label="QUANTIFY"];
            v2 [label="REPORT"];
            v3 [label="summary", shape=box];
            v0 -> v1;
            v1 -> v2;
            v2 -> v3;
        }

        """,
        await DrawAsync("dag.dot", "depth = 0; direction = 'LR'"));

    [Fact]
    public async Task A_verbose_graph_has_the_operators_and_the_names_of_channels()
    {
        var graph = await DrawAsync("dag.mmd", "verbose = true");

        Assert.All(["(\"map\")", "(\"mix\")", "(\"versions\")", "-->|\"samples\"|", "-->|\"bam\"|"], part => Assert.Contains(part, graph));
    }

    [Fact]
    public async Task The_processes_of_a_dsl1_script_are_joined_by_their_channels()
    {
        var graph = await DrawAsync("dag.mmd", pipeline: """
            Channel.from(1, 2).into { left; right }
            process A { input: val x from left; output: val x into middle; script: 'true' }
            process B { input: val x from middle; val y from right; script: 'true' }
            """);

        Assert.EndsWith("v0 --> v1\n    v0 --> v2\n    v1 --> v2\n", graph);
    }

    [Fact]
    public async Task A_name_stays_a_label_in_every_format()
    {
        const string Hostile = """workflow { channel.topic('a"]\\N<b>&#1;\n%%`').view() }""";

        Assert.Contains("""v0("a#34;#93;#92;N#60;b#62;#38;#35;1#59; #37;#37;#96;")""", await DrawAsync("a.mmd", "verbose = true", Hostile));
        Assert.Contains("""label="a\"]\\N<b>&amp;#1; %%`",""", await DrawAsync("a.dot", "verbose = true", Hostile));
        var labels = XDocument.Parse(await DrawAsync("a.gexf", "verbose = true", Hostile)).Descendants().Attributes("label");
        Assert.Equal(["a\"]\\N<b>&#1; %%`", "view"], labels.Select(label => label.Value));
    }

    [Theory]
    [InlineData("dag.jpg", "", "must end in one of .html, .mmd, .dot")]
    [InlineData("dag.mmd", "direction = 'up'", "must be 'TB' or 'LR'")]
    public async Task An_option_that_means_nothing_stops_the_run(string file, string options, string message)
    {
        terminal.Folder.Write("main.nf", Pipeline);
        terminal.Folder.Write("nextflow.config", $"dag {{ {options} }}");

        var run = await terminal.RunAsync("run", "main.nf", "-with-dag", file);

        Assert.Equal(1, run.ExitCode);
        Assert.Contains(message, run.Output);
    }

    private async Task<string> DrawAsync(string file, string options = "", string pipeline = Pipeline)
    {
        terminal.Folder.Write("main.nf", pipeline);
        terminal.Folder.Write("nextflow.config", $"dag {{ {options} }}");
        await terminal.OutputOfAsync("run", "main.nf", "-preview", "-with-dag", file);
        return terminal.Folder.Read(file);
    }
}
