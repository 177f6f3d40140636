using System.Text.Json.Nodes;
using k8s;
using Sluice.Api;
using Sluice.Cli.Cluster.Submit;

namespace Sluice.Cli.Tests.Cluster;

/// <summary>What a command line becomes. No test here has a kubeconfig, so none can contact a cluster.</summary>
public sealed class SubmitTests : IDisposable
{
    private readonly Terminal terminal = new();

    public void Dispose() => terminal.Dispose();

    [Fact]
    public async Task The_options_of_nextflow_run_become_the_spec()
    {
        terminal.Folder.Write("params.yaml", "genome: hg38\nsteps: {trim: true}\n");
        terminal.Folder.Write(
            "site/main.config", "profiles { big { includeConfig 'big.config' } }\nincludeConfig 'conf/of-the-project.config'\n");
        terminal.Folder.Write("site/big.config", "process.cpus = 8");

        var run = await ManifestAsync(
            "nf-core/demo", "-r", "1.0.2", "-profile", "docker,big", "-name", "First_Try", "-n", "rna", "-params-file", "params.yaml",
            "--steps.align", "false", "--id", "007", "--evalue", "1e-5", "--max-cpus", "4", "--output", "table", "-c", "site/main.config",
            "-process.queue", "it's", "-w", "s3://lab/work", "-o", "s3://lab/out", "-qs", "5", "-stub", "--", "--context", "CpG");

        Assert.Equal(("first-try", "rna"), (run.Metadata.Name, run.Metadata.NamespaceProperty));
        Assert.Equal(new() { Url = "https://github.com/nf-core/demo", Revision = "1.0.2" }, run.Spec.Source.Git);
        Assert.Equal(["docker", "big"], run.Spec.Profiles);
        Assert.Equal(("s3://lab/work", "s3://lab/out"), (run.Spec.WorkDir, run.Spec.OutputDir));
        Assert.Equal((5, true), (run.Spec.MaxParallelTasks, run.Spec.Stub));
        Assert.Equal(
            """{"genome":"hg38","steps":{"trim":true,"align":false},"id":"007","evalue":"""
                + """0.00001,"maxCpus":4,"output":"table","context":"CpG"}""",
            run.Spec.Params!.ToJsonString());
        Assert.Equal(
            "profiles { big { \nprocess.cpus = 8\n } }\nincludeConfig 'conf/of-the-project.config'\nprocess.queue = 'it\\'s'\n",
            run.Spec.Config);
    }

    [Fact]
    public async Task A_time_with_colons_is_text_in_a_YAML_config_and_in_a_params_file()
    {
        terminal.Folder.Write("site.yaml", "process:\n  time: 1:30:00\n");
        terminal.Folder.Write("params.yaml", "time: 1:30:00\n");

        var run = await ManifestAsync("lab/rna", "-c", "site.yaml", "-params-file", "params.yaml");

        Assert.Equal("""{"process":{"time":"1:30:00"}}""", run.Spec.ConfigData!.ToJsonString());
        Assert.Equal("""{"time":"1:30:00"}""", run.Spec.Params!.ToJsonString());
    }

    [Fact]
    public async Task A_local_project_is_printed_as_a_ConfigMap_without_what_runs_and_tools_left_in_it()
    {
        Array.ForEach(
            ["main.nf", "bin/count.sh", "work/ab/x", "out/y", ".git/config", ".env"], name => terminal.Folder.Write($"p/{name}", name));
        terminal.Folder.Write("reads.fq", "@a");

        var outcome = await terminal.RunAsync("cluster", "submit", "p", "--reads", "reads.fq", "--outdir", "p/out", "--dry-run", "-ojson");

        var items = JsonNode.Parse(outcome.Output)!["items"]!;
        Assert.Equal("""{"0.count.sh":"bin/count.sh","main.nf":"main.nf"}""", items[0]!["data"]!.ToJsonString());
        Assert.Equal(
            """[{"key":"0.count.sh","path":"bin/count.sh"}]""", items[1]!["spec"]!["source"]!["configMap"]!["items"]!.ToJsonString());
        Assert.StartsWith("Not uploaded: reads.fq.", outcome.Error);
    }

    [Fact]
    public async Task A_printed_manifest_keeps_text_as_text()
    {
        terminal.Folder.Write("p/main.nf", "workflow {\n    println 'a: b'\n}\n");

        var yaml = await terminal.OutputOfAsync(
            "cluster", "submit", "p/main.nf", "--a", "no", "--b", "1_000", "--c", "x\e[1m: #", "--dry-run");

        Assert.Contains("    inline: |\n      workflow {\n", yaml);
        Assert.Contains("a: \"no\"\n    b: \"1_000\"\n    c: \"x\\e[1m: #\"\n", yaml);
    }

    [Theory]
    [InlineData("missing.nf", "There is no script or folder missing.nf")]
    [InlineData("git@example.org:lab/rna.git", "over HTTP and HTTPS only")]
    [InlineData("https://ada:word@example.org/lab/rna", "--git-secret")]
    [InlineData("lab/rna -w /scratch", "-work-dir is a bucket prefix")]
    [InlineData("lab/rna --outdir /home/ada/results", "cannot write to /home/ada/results (--outdir)")]
    [InlineData("lab/rna -name -x-", "cannot name a run")]
    [InlineData("lab/rna -with-tower", "Unknown option: -with-tower")]
    [InlineData("lab/rna -c gone.config", "There is no file")]
    [InlineData("lab/rna", "No cluster is configured")]
    public async Task What_cannot_work_on_a_cluster_is_refused_by_name(string words, string message) =>
        Assert.Contains(message, await terminal.FailureOfAsync(["cluster", "submit", .. words.Split(' ')]));

    [Theory]
    [InlineData("-resume old lab/rna", "old", null)]
    [InlineData("-resume lab/rna -name new", "new", null)]
    [InlineData("lab/rna -resume old -name new", "new", "old")]
    public async Task Resuming_goes_on_with_a_run_or_borrows_its_results(string words, string name, string? donor)
    {
        var run = await ManifestAsync(words.Split(' '));

        Assert.Equal((name, donor), (run.Metadata.Name, run.Spec.Resume?.From));
    }

    [Theory]
    [InlineData("lab/rna -r 2.0", "git")]
    [InlineData("lab/rna --git-secret newer", "newer")]
    [InlineData("https://example.org/lab/rna", null)]
    public async Task Resuming_keeps_the_Git_Secret_for_the_same_repository_alone(string words, string? secret)
    {
        var earlier = await ManifestAsync("lab/rna", "--git-secret", "git");
        var next = await ManifestAsync([.. words.Split(' '), "--run-labels", "team=rna"]);

        Assert.Equal(secret, Submission.Replaced(earlier, next).Spec.Source.Git?.SecretRef?.Name);
    }

    private async Task<WorkflowRun> ManifestAsync(params string[] words) =>
        KubernetesJson.Deserialize<WorkflowRun>(await terminal.OutputOfAsync(["cluster", "submit", "--dry-run", "-o", "json", .. words]));
}
