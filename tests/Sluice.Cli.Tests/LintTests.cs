using System.Text.Json.Nodes;

namespace Sluice.Cli.Tests;

public sealed class LintTests : IDisposable
{
    private readonly Terminal terminal = new();

    public LintTests()
    {
        terminal.Folder.Write("main.nf", "workflow { }");
        terminal.Folder.Write("conf/base.config", "process { withName: A { cpus = 1 } }");
        terminal.Folder.Write("lib/Names.groovy", "class Names { }");
        terminal.Folder.Write("tests/main.nf.test", "nextflow_pipeline { script '../main.nf' }");
        terminal.Folder.Write("modules/broken.nf", "\nx = 1 +* 2");
        terminal.Folder.Write("work/ab/left.nf", "(");
        terminal.Folder.Write("README.md", "(");
    }

    public void Dispose() => terminal.Dispose();

    [Fact]
    public async Task A_tree_is_searched_and_each_error_shown_in_its_line() => Assert.Equal(
        new Outcome(
            1,
            "modules/broken.nf:2:8: expected an expression but found '*'\n   2 | x = 1 +* 2\n     |        ^\n\n"
                + "Checked 5 files: 1 error.\n",
            ""),
        await terminal.RunAsync("lint", "-syntax-only", "."));

    [Fact]
    public async Task Warnings_do_not_fail_the_command() => Assert.Equal(
        "conf/base.config:1:11: warning: no process matches 'A'\nChecked 4 files: no errors, 1 warning.\n",
        await terminal.OutputOfAsync("lint", "-o", "concise", "-exclude", "modules", "."));

    [Fact]
    public async Task A_manifest_is_checked_with_the_code_in_it()
    {
        terminal.Folder.Write("runs/other.yaml", "kind: ConfigMap\n[");
        terminal.Folder.Write("runs/run.yaml", """
            apiVersion: sluice.dev/v1alpha1
            kind: WorkflowRun
            metadata: {name: demo}
            spec:
              profile: [test]
              workDir: /scratch
              entry: 3
              maxParallelTasks: 0
              source:
                git: {revision: main}
                inline: |
                  workflow {
                    println nothing
                  }
              config: "process.cpu = 1"
            """);
        Assert.Equal("""
            runs/run.yaml:5:3: there is no field spec.profile. Did you mean 'profiles'?
            runs/run.yaml:6:12: spec.workDir must match ^(s3|gs|az)://[^/]+
            runs/run.yaml:7:10: spec.entry must be of type string, not integer; quote it
            runs/run.yaml:8:21: spec.maxParallelTasks must be from 1 to 2147483647
            runs/run.yaml:10:10: spec.source.git.url is required
            runs/run.yaml:10:5: spec.source must have exactly one of git, configMap, url, inline
            runs/run.yaml:13:17: `nothing` is not defined
            runs/run.yaml:15:1: warning: there is no config option `process.cpu`. Did you mean 'cpus'?
            Checked 1 file: 7 errors, 1 warning.

            """, (await terminal.RunAsync("lint", "-o", "concise", "runs")).Output);
    }

    [Theory]
    [InlineData("stub: TRUE, suspend: n, cancel: Off, keepFailedPods: Yes", null)]
    [InlineData("stub: NULL, suspend: Null, cancel: ~", null)]
    [InlineData("maxParallelTasks: 0x10, activeDeadlineSeconds: 1e3, ttlSecondsAfterFinished: 3_600", null)]
    [InlineData("profiles: ['NO', yES, 0x, 0b12, _1, 1e999, 3.21.0, -Infinity]", null)]
    [InlineData("entry: NO", "spec.entry must be of type string, not boolean; quote it")]
    [InlineData("entry: y", "spec.entry must be of type string, not boolean; quote it")]
    [InlineData("entry: 0b11", "spec.entry must be of type string, not integer; quote it")]
    [InlineData("entry: 1234e56", "spec.entry must be of type string, not number; quote it")]
    [InlineData("maxParallelTasks: 1.5", "spec.maxParallelTasks must be of type integer, not number")]
    [InlineData("maxParallelTasks: -0o17", "spec.maxParallelTasks must be from 1 to 2147483647")]
    [InlineData("maxParallelTasks: 0x80000000", "spec.maxParallelTasks must be from 1 to 2147483647")]
    [InlineData("maxParallelTasks: 017777777777", null)]
    public async Task A_plain_value_has_the_type_that_Kubernetes_gives_it(string fields, string? fault)
    {
        terminal.Folder.Write("runs/run.yaml", $$"""
            apiVersion: sluice.dev/v1alpha1
            kind: WorkflowRun
            metadata: {name: demo}
            spec: {source: {inline: 'workflow { }'}, {{fields}} }
            """);
        Assert.EndsWith(
            fault is null ? "Checked 1 file: no errors.\n" : $": {fault}\nChecked 1 file: 1 error.\n",
            (await terminal.RunAsync("lint", "-o", "concise", "runs")).Output);
    }

    [Theory]
    [InlineData("c.yaml", "process:\n  cpus: 2", 0, "Checked 1 file: no errors.")]
    [InlineData("c.json", """{"process": {"cpus": 2}}""", 0, "Checked 1 file: no errors.")]
    [InlineData("c.yaml", "process:\n  cpu: 2", 0, "c.yaml:2:3: warning: there is no config option `process.cpu`")]
    [InlineData("c.json", """{"process": {"cpu": 2}}""", 0, "c.json:1:14: warning: there is no config option `process.cpu`")]
    [InlineData("c.json", "{", 1, "c.json:1:1: Cannot read the config file c.json: Invalid JSON at line 1")]
    [InlineData("c.yaml", "kind: ConfigMap", 1, "c.yaml:1:1: there is no WorkflowRun in this file")]
    public async Task Data_that_is_no_manifest_is_checked_as_a_config(string file, string text, int exitCode, string expected)
    {
        terminal.Folder.Write(file, text);
        var outcome = await terminal.RunAsync("lint", "-o", "concise", file);
        Assert.StartsWith(expected, outcome.Output);
        Assert.Equal(exitCode, outcome.ExitCode);
    }

    [Fact]
    public async Task The_longest_chains_that_parse_can_be_checked()
    {
        var chain = string.Concat(Enumerable.Repeat(".a", 999));
        terminal.Folder.Write("long.nf", $"x = {new string('(', 20)}params{string.Concat(Enumerable.Repeat($"{chain})", 20))}");
        Assert.Equal("Checked 1 file: no errors.\n", await terminal.OutputOfAsync("lint", "long.nf"));
    }

    [Fact]
    public async Task Errors_can_be_had_as_JSON()
    {
        var error = JsonNode.Parse((await terminal.RunAsync("lint", "-o", "json", "modules")).Output)!["errors"]![0]!;
        Assert.Equal(("modules/broken.nf", 2), ((string?)error["filename"], (int?)error["startLine"]));
    }

    [Fact]
    public async Task A_missing_path_is_an_error() =>
        Assert.Contains("no file or folder absent.nf", await terminal.FailureOfAsync("lint", "absent.nf"));
}
