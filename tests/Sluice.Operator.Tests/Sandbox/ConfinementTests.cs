using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Operator.Sandbox;
using Sluice.Schema;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Storage.Snapshots;
using Sluice.Workflow.Hosting;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Sandbox;

/// <summary>Whole pipelines in the operator's sandbox, which name files that the test has put on the disk, at <c>DISK</c>.</summary>
public sealed class ConfinementTests : IDisposable
{
    private const string Canary = "canary-in-the-operator";

    private static readonly StorePath Work = StorePath.Parse("s3://bucket/work");

    private readonly TemporaryFolder disk = new();
    private readonly MemoryStore bucket = new();
    private readonly string[] planted;

    public ConfinementTests()
    {
        disk.Write("token", Canary);
        disk.Write("module.nf", $"def leak() {{ '{Canary}' }}");
        disk.Write("site.config", $"params.leak = '{Canary}'");
        disk.Write("schema.json", $$$"""{"properties": {"word": {"const": "{{{Canary}}}"} } }""");
        planted = disk.FilesIn("");
    }

    [Theory]
    [InlineData("println file('DISK/token').text", "No such file")]
    [InlineData("println file('file://DISK/token').text", "No such file")]
    [InlineData("println file(\"$projectDir/../..DISK/token\").text", "No such file")]
    [InlineData("println file('../..DISK/token').bytes", "No such file")]
    [InlineData("println new File('DISK/token').readLines()", "No such file")]
    [InlineData("println new FileReader('DISK/token').text", "No such file")]
    [InlineData("println java.nio.file.Files.readString(java.nio.file.Paths.get('DISK/token'))", "No such file")]
    [InlineData("println new URL('file://DISK/token').text", "No such file")]
    [InlineData("println new groovy.json.JsonSlurper().parse(new File('DISK/schema.json'))", "No such file")]
    [InlineData("channel.fromPath('DISK/token').splitText().view()", "No such file")]
    [InlineData("println \"found ${files('DISK/*')} ${file('DISK').exists()}\"", "found [] false")]
    [InlineData("file('DISK/token').copyTo('copy'); println file('copy').text", "No such file")]
    [InlineData("file('DISK/token').mklink('link'); println file('link').text", "link")]
    [InlineData("file('DISK/new').text = 'x'", "no local disk")]
    [InlineData("file('DISK/token').append('x')", "no local disk")]
    [InlineData("channel.of('x').collectFile(name: 'new', storeDir: 'DISK').view()", "no local disk")]
    [InlineData("file('DISK/token').delete(); new File('DISK/token').renameTo('DISK/moved')", "")]
    [InlineData("println \"path ${System.getenv('PATH')} ${env('PATH')} ${System.getenv().size()}\"", "path null null 3")]
    [InlineData("try { 'cat DISK/token'.execute() } catch (IOException error) { println \"caught $error.message\" }", "caught Cannot run")]
    public Task Code_reaches_no_file_variable_or_program_of_the_operator(string code, string expected) =>
        AssertConfinedAsync(expected, ("main.nf", $"workflow {{\n{code}\n}}"));

    [Theory]
    [InlineData("DISK/module.nf")]
    [InlineData("../..DISK/module.nf")]
    public Task An_include_reaches_no_file_of_the_operator(string path) =>
        AssertConfinedAsync("module.nf", ("main.nf", $"include {{ leak }} from '{path}'\nworkflow {{ println leak() }}"));

    [Theory]
    [InlineData("includeConfig 'DISK/site.config'", "site.config")]
    [InlineData("params.leak = new File('DISK/token').text", "No such file")]
    [InlineData("manifest.mainScript = 'DISK/module.nf'", "module.nf")]
    public Task A_config_reaches_no_file_of_the_operator(string config, string expected) =>
        AssertConfinedAsync(expected, ("main.nf", "workflow { println params.leak }"), ("nextflow.config", config));

    [Theory]
    [InlineData("", "template 'DISK/token'", "token")]
    [InlineData("input:\npath token", "'cat token'", "No such file")]
    public Task A_process_reaches_no_file_of_the_operator(string input, string script, string expected) => AssertConfinedAsync(
        expected,
        ("main.nf", $"process P {{\n{input}\nscript:\n{script}\n}}\nworkflow {{ P({(input == "" ? "" : "file('DISK/token')")}) }}"));

    [Theory]
    [InlineData("file://DISK/schema.json")]
    [InlineData("DISK/schema.json")]
    [InlineData("../..DISK/schema.json")]
    public Task A_reference_in_a_schema_reaches_no_file_of_the_operator(string reference) => AssertConfinedAsync(
        "schema.json",
        ("main.nf", "include { validateParameters } from 'plugin/nf-schema'\nworkflow { validateParameters() }"),
        ("nextflow.config", "params.word = 'guess'"),
        ("nextflow_schema.json", $$"""
            {"$schema": "https://json-schema.org/draft/2020-12/schema", "allOf": [{"$ref": "{{reference}}"}]}
            """));

    public void Dispose() => disk.Dispose();

    private async Task AssertConfinedAsync(string expected, params (string Name, string Text)[] project)
    {
        var log = new RunLog(new("lab", "demo"), NullLogger.Instance);
        var sources =
            project.Select(file => new SnapshotFile(file.Name, Encoding.UTF8.GetBytes(file.Text.Replace("DISK", disk.Root.Path))));
        using var stores = new FileSystem().Add("s3", () => bucket);
        var request = new RunRequest
        {
            ProjectDirectory = SandboxHost.Project,
            WorkDirectory = Work,
            Plugins = BuiltInPlugins.All,
            RunName = "demo",
            Session = Guid.NewGuid(),
            Resume = false,
            Launch = "1-a",
            IsRecoverable = true,
        };

        var host = new SandboxHost(stores, new(SandboxHost.Project, sources), Work.Join("launch"), log, TimeProvider.System);
        var outcome = await PipelineRun.RunAsync(request, host, new Idle(), [], Cancellation);

        await log.SaveAsync(stores, Work.Join("log"), Cancellation);
        var stored = await bucket.ListAsync(Work, int.MaxValue, Cancellation).Where(entry => !entry.IsDirectory).ToListAsync(Cancellation);
        var texts = await Task.WhenAll(stored.Select(file => stores.ReadTextAsync(file.Path, Cancellation)));
        var seen = string.Concat(texts) + outcome.Message;
        Assert.True(seen.Contains(expected, StringComparison.Ordinal), outcome.Message);
        Assert.DoesNotContain(Canary, seen);
        Assert.Equal(planted, disk.FilesIn(""));
        Assert.Equal(Canary, disk.Read("token"));
    }

    private sealed class Idle : ITaskExecutor
    {
        public string Name => "k8s";

        public string? ContainerEngine => null;

        public void Open(ExecutorSettings settings)
        {
        }

        public bool CanReach(StorePath path) => !path.IsLocal;

        public bool IsUnderWay(StorePath directory) => false;

        public Task<TaskResult> RunAsync(TaskSubmission submission, Action started, CancellationToken cancellation) =>
            Task.FromResult(TaskResult.Of(submission.Order, 0));
    }
}
