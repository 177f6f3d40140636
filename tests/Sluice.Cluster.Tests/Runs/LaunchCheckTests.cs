using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;
using Sluice.Storage;

namespace Sluice.Cluster.Tests.Runs;

public sealed class LaunchCheckTests(TestCluster cluster) : RunTest(cluster)
{
    [Fact]
    public async Task Every_bad_parameter_and_cell_is_in_the_status_before_any_pod_starts()
    {
        var sheet = Space.Prefix.Join("samples.csv");
        await Cluster.Files.WriteTextAsync(sheet, "sample,depth\ngut,10\nliver,deep\n", Cancellation);
        await CreateAsync(
            "configmap",
            "pipeline",
            """
            main.nf=include { validateParameters } from 'plugin/nf-schema'
            process WORK { script: 'true' }
            workflow { WORK(); validateParameters() }
            """,
            """
            nextflow_schema.json={"type": "object", "required": ["outdir"], "properties": {
              "outdir": {"type": "string"}, "input": {"type": "string", "format": "file-path", "schema": "sheet.json"}}}
            """,
            """sheet.json={"type": "array", "items": {"properties": {"sample": {"type": "string"}, "depth": {"type": "integer"}}}}""");
        var spec = From(new() { ConfigMap = new() { Name = "pipeline" } }) with { Params = new() { ["input"] = sheet.ToString() } };

        var status = await FailAsync(spec, "outdir", "samples.csv", "line 3", "'depth'");

        Assert.Equal(new(), status.Tasks ?? new());
        Assert.Equal(0, await CountTasksAsync());
    }

    [Fact]
    public async Task A_misspelt_name_in_a_late_process_fails_the_run_before_the_first()
    {
        var spec = Inline("""
            process FIRST {
                output: val true
                script: 'true'
            }
            process LAST {
                input: val ready
                script: "echo $raedy"
            }
            workflow { FIRST | LAST }
            """);

        var status = await FailAsync(spec, "main.nf:7:", "`raedy` is not defined", "No task was started");

        Assert.Equal(new(), status.Tasks ?? new());
        Assert.Equal(0, await CountTasksAsync());
    }
}
