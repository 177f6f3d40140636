namespace Sluice.Schema.Tests;

public sealed class PluginTests : IDisposable
{
    private const string Manifest = "manifest { name = 'lab/flow'; version = '1.2' }\n";

    private readonly Project project = new();

    public void Dispose() => project.Dispose();

    [Fact]
    public async Task Another_plugin_is_skipped_with_a_warning_until_a_script_uses_it()
    {
        const string config = "plugins { id 'nf-prov@1.0'; id 'nf-amazon' }";

        var unused = await project.RunAsync("workflow { println 'ran' }", config);
        var used = await project.RunAsync("include { trace } from 'plugin/nf-prov'\nworkflow { }", config);

        Assert.Equal(new Shown(true, "", "ran", "Warning: The plugin nf-prov is skipped: Sluice loads no JVM plugins.\n"), unused);
        Assert.StartsWith("main.nf:1:1: The plugin nf-prov is not supported", used.Error);
    }

    [Fact]
    public async Task A_misspelt_function_names_the_nearest() => Assert.Contains(
        "no function `paramHelp`. Did you mean 'paramsHelp'?",
        (await project.RunAsync("include { paramHelp } from 'plugin/nf-schema'\nworkflow { }")).Error);

    [Theory]
    [InlineData("id,group,mate\na,,\n", "[[id:a, group:null], []]", "")]
    [InlineData("id,group,mate\na,,\na,,\n", "", "duplicate entries: [id:a]")]
    [InlineData("id,group,mate\na,,m\n", "", "Missing required field(s): group")]
    public async Task The_older_plugin_makes_a_channel_with_its_own_keywords(string sheet, string printed, string error)
    {
        project.Folder.Write("s.csv", sheet);
        project.Folder.Write("nextflow_schema.json", """{"definitions": {"main": {"properties": {"input": {"schema": "sheet.json"}}}}}""");
        project.Folder.Write("sheet.json", """
            {"$schema": "http://json-schema.org/draft-07/schema", "type": "array", "items": {"properties": {
              "id": {"meta": ["id"], "unique": true}, "group": {"meta": ["group"]}, "mate": {"dependentRequired": ["group"]}}}}
            """);

        var run = await project.RunAsync(
            "include { fromSamplesheet } from 'plugin/nf-validation'\nworkflow { Channel.fromSamplesheet('input').view() }",
            config: "",
            "input=s.csv");

        Assert.Equal((error.Length == 0, printed), (run.Succeeded, run.Printed));
        Assert.Contains(error, run.Error);
    }

    [Fact]
    public async Task Versions_from_files_and_tuples_become_one_document()
    {
        project.Folder.Write("versions.yml", "\"MAIN:SORT\":\n    samtools: 1.10\n");

        var run = await project.RunAsync(
            """
            include { softwareVersionsToYAML } from 'plugin/nf-core-utils'
            workflow {
                def versions = channel.of(file('versions.yml'), ['MAIN:ALIGN', 'bwa', '0.7.17'], ['OTHER:ALIGN', 'bwa', '0.7.17'])
                softwareVersionsToYAML(softwareVersions: versions, nextflowVersion: '25.10.0').view()
            }
            """,
            Manifest);

        Assert.Equal("ALIGN:\n  bwa: 0.7.17\nSORT:\n  samtools: '1.10'\nWorkflow:\n  lab/flow: v1.2\n  Nextflow: 25.10.0", run.Printed);
    }

    [Fact]
    public async Task The_templates_helpers_read_the_run()
    {
        project.Folder.Write("methods.yml", "data: ${workflow.manifest.name} ${doi_text}");

        var run = await project.RunAsync(
            """
            include { getGenomeAttribute; dumpParametersToJSON; paramsSummaryMultiqc; methodsDescriptionText } from 'plugin/nf-core-utils'
            include { completionSummary; checkConfigProvided } from 'plugin/nf-core-utils'
            workflow {
                dumpParametersToJSON('out', params)
                def section = new org.yaml.snakeyaml.Yaml().load(paramsSummaryMultiqc([Main: [mode: '<b>']]))
                println([getGenomeAttribute('fasta'), getGenomeAttribute('gtf'), checkConfigProvided(), section.id])
                println([section.data.contains('&lt;b&gt;'), methodsDescriptionText('methods.yml'), files('out/pipeline_info/params_*.json')
                    .size()])
                workflow.onComplete { completionSummary(true) }
            }
            """,
            Manifest + "manifest.doi = '10.1/x'\nparams { genome = 'tiny'; genomes = [tiny: [fasta: 'tiny.fa']] }");

        Assert.Equal(
            "[tiny.fa, null, false, lab-flow-summary]\n[true, data: lab/flow (doi: <a href='https://doi.org/10.1/x'>10.1/x</a>), 1]",
            run.Printed);
        Assert.Contains("-[lab/flow] Pipeline completed successfully-", run.Log);
    }
}
