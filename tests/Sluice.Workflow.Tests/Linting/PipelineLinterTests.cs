using Sluice.Syntax;
using Sluice.Workflow.Linting;
using Sluice.Workflow.Tests.Config;

namespace Sluice.Workflow.Tests.Linting;

public sealed class PipelineLinterTests : IDisposable
{
    private const string Includes = "include { ALIGN; QC as CHECK; twice; Sample; COUNT } from './tools'\n";

    private readonly ConfigFixture fixture = new();

    public PipelineLinterTests()
    {
        fixture.Folder.Write("lib/Names.groovy", "class Names { }");
        fixture.Folder.Write("tools.nf", """
            record Sample { id: String; reads: Path; note: String? }
            def twice(n: Integer, label = '') { n * 2 }
            process ALIGN {
                input: val reads; path index
                output: path '*.bam', emit: bam; env VERSION, emit: version
                script: "align $reads $index"
            }
            process COUNT {
                input: sample: Sample
                script: "wc $sample.reads"
            }
            workflow QC {
                take: reads
                main: ALIGN(reads, [])
                emit: report = ALIGN.out.bam
            }
            """);
    }

    public void Dispose() => fixture.Dispose();

    [Theory]
    [InlineData("workflow { ALIGN(1) }", "Error: the process `ALIGN` has 2 inputs but is given 1")]
    [InlineData("workflow { if (params.x) { CHECK(1, 2) } }", "Error: the workflow `CHECK` has 1 input but is given 2")]
    [InlineData("workflow { twice(1, 2, 3) }", "Error: the function `twice` has 2 parameters but is given 3")]
    [InlineData("workflow { ALIGN.out.bams }", "Error: `ALIGN` has no output `bams`. Did you mean 'bam'?")]
    [InlineData("workflow { ALING(1, 2) }", "Error: there is no process, workflow or function `ALING`. Did you mean 'ALIGN'?")]
    [InlineData("workflow { channel.of(1).map { meta -> mata.id } }", "Error: `mata` is not defined. Did you mean 'meta'?")]
    [InlineData("workflow { if (params.x) { error \"bad $valeu\" } }", "Warning: `valeu` is not defined")]
    [InlineData("workflow { channel.empty().ifEmpty(exit(1)) }", "Error: this runs at once")]
    [InlineData("process A { output: path \"${prefix}.txt\"\n script: def prefix = 'a'\n 'true' }", "Error: `prefix` is not defined")]
    [InlineData("process A { script: flags = ''\n 'true'\n stub: \"echo $flags\" }", "Warning: `flags` is not defined")]
    [InlineData("process A { cpu 2\n 'true' }", "Error: `cpu` is not a process directive. Did you mean 'cpus'?")]
    [InlineData("include { SORT } from './tools'", "Error: './tools' has no `SORT`")]
    [InlineData("include { SORT } from './absent'\nworkflow { SORT(1) }", "Error: there is no module './absent'")]
    [InlineData("include { hello } from 'plugin/nf-hello'", "Error: the plugin nf-hello is not supported")]
    [InlineData("workflow { publish: bams = 1 }\noutput { bam { } }", "Error: the output block has no `bams`")]
    [InlineData("workflow { new Socket2() }", "Warning: Sluice has no class Socket2")]
    [InlineData("params { threads: Integer = 'four' }", "Error: expected Integer but found String")]
    [InlineData("params { input: Smaple }", "Warning: there is no type Smaple. Did you mean 'Sample'?")]
    [InlineData("workflow { twice('2', '') }", "Error: expected Integer but found String")]
    [InlineData("workflow { COUNT(channel.of(record(id: 'a'))) }", "Error: the field `reads` of Sample is missing")]
    [InlineData("workflow { COUNT(record(id: 1, reads: 'a.fq')) }", "Error: in the field `id`, expected String but found Integer")]
    [InlineData("workflow W { take: all: Channel<Sample>\n main: all.filter { true }.map { one -> one.read } }",
        "Error: Sample has no field `read`. Did you mean 'reads'?")]
    public void A_fault_is_found_without_running(string code, string finding) =>
        Assert.StartsWith(finding, Assert.Single(Script(Includes + code)));

    [Theory]
    [InlineData("workflow { channel.of(1) | CHECK | map { it } | set { later }\n later.view() }")]
    [InlineData("workflow { parts = channel.of(1).multiMap { a: it; b: it }\n ALIGN(parts) }")]
    [InlineData("workflow { def walk = { n -> walk(n) }\n for (i in 1..2) { walk(i) }\n try { } catch (e) { e.message } }")]
    [InlineData("workflow { Names.any(java.time.Duration.ZERO, Math.PI)\n [a: 1].with { a } }\nworkflow.onComplete { success }")]
    [InlineData("workflow { COUNT(record(id: 'a', reads: file('a'), extra: 1))\n String size = 1 }")]
    [InlineData("limit = 1\nprocess A { tag \"$id\"\n input: tuple val(id), path(x)\n output: path \"$name\", emit: all\n"
        + " script: name = id\n \"head -$limit $x $task.cpus\" }")]
    public void Working_code_has_no_findings(string code) => Assert.Empty(Script(Includes + code));

    [Fact]
    public void The_first_dialect_is_understood() => Assert.Equal(
        ["Error: `missing` is not defined"],
        Script("process A { input: val x from missing\n output: file out into made\n \"echo $x\" }\nmade.println()"));

    [Theory]
    [InlineData("import a.B", "Error: the strict syntax does not allow imports")]
    [InlineData("workflow { for (i in [1]) { } }", "Error: the strict syntax does not allow loops")]
    [InlineData("workflow { String a = '' }", "Error: the strict syntax does not allow this declaration")]
    [InlineData("params.a = 1\nprintln 1\nworkflow { }", "Error: the strict syntax does not allow statements beside declarations")]
    [InlineData("workflow { [1].each { println it } }", "Warning: the implicit parameter `it`")]
    public void Legacy_syntax_is_flagged_only_on_request(string code, string finding)
    {
        Assert.Empty(Script(code));
        Assert.StartsWith(finding, Assert.Single(Script(code, isStrict: true)));
    }

    [Theory]
    [InlineData("profiles { a { docker.enable = true } }", "Warning: there is no config option `docker.enable`. Did you mean 'enabled'?")]
    [InlineData("sluice.mirrors = ['https://example.org/data': 's3://bucket/data']", null)]
    [InlineData("sluice.mirror = [:]", "Warning: there is no config option `sluice.mirror`. Did you mean 'mirrors'?")]
    [InlineData("proces { cpus = 1 }", "Warning: there is no config option or scope `proces`")]
    [InlineData("process { withLabel: a { memroy = 1 } }", "Warning: there is no config option `process.memroy`")]
    [InlineData("process { withName: 'QC:ALIGN' { cpus = 1 } }", "Warning: no process matches 'QC:ALIGN'")]
    [InlineData("process { withName: '*ALIGN' { cpus = 1 } }", "Error: ")]
    [InlineData("process { withName: 'CHECK:ALIGN' { ext.args = { x = 1 } }; withName: '.*IGN' { } }\n"
        + "executor.$local.cpus = 1\nparams.any = 1", null)]
    public void A_config_is_checked_against_the_options_and_the_project(string code, string? finding)
    {
        fixture.Folder.Write("main.nf", Includes + "workflow { CHECK(1) }");
        var findings = Describe(
            new PipelineLinter(fixture, []).CheckConfig(new SourceText("a.config", code), fixture.Folder["conf/a.config"]));
        Assert.Equal(finding is null ? 0 : 1, findings.Count);
        Assert.All(findings, found => Assert.StartsWith(finding, found));
    }

    [Theory]
    [InlineData("SLOW() | LATE", "", true)]
    [InlineData("SLOW()", "", false)]
    [InlineData("SLOW(); LATE(channel.empty())", "lint.enabled = false", false)]
    public async Task Before_a_launch_only_a_called_process_that_cannot_work_stops_the_run(string body, string config, bool stops)
    {
        using var pipeline = new TestPipeline(
            $"process SLOW {{ output: stdout\n 'true' }}\nprocess LATE {{ input: val word\n \"echo $wrod\" }}\nworkflow {{ {body} }}",
            config);
        var run = await pipeline.RunAsync(request => request with { LintsFirst = true });
        Assert.Equal((stops, stops), (run.Outcome.Message.Contains("main.nf:4:9: `wrod` is not defined"), run.Tasks.Count == 0));
    }

    private static List<string> Describe(IEnumerable<Finding> findings) =>
        [.. findings.Select(finding => $"{finding.Severity}: {finding.Message}")];

    private List<string> Script(string code, bool isStrict = false) =>
        Describe(new PipelineLinter(fixture, [], isStrict).CheckScript(new SourceText("main.nf", code), fixture.Folder["main.nf"]));
}
