using System.Text.Json;
using Sluice.Reports;
using Sluice.Reports.Provenance;

namespace Sluice.Cli.Tests.Reports;

public sealed class LineageTests : IDisposable
{
    private const string Pipeline = """
        process INDEX {
            storeDir 'store'
            input: path genome
            output: path 'index'
            script: "cp $genome index"
        }
        process ALIGN {
            tag "$chunk.name"
            publishDir 'results'
            input: path chunk; path index
            output: path "${chunk}.d", emit: folder; path "${chunk}.d/hits", emit: hits
            script: "mkdir ${chunk}.d; cat $chunk $index >${chunk}.d/hits"
        }
        process SUMMARY {
            publishDir 'results', mode: 'copy', saveAs: { 'summary.txt' }
            input: path all
            output: path 'out'
            script: "cp $all out # one"
        }
        workflow {
            ALIGN(channel.fromPath('reads.txt').splitText(file: true), INDEX(file('genome.fa')))
            SUMMARY(ALIGN.out.hits.collectFile(name: 'all.txt'))
        }
        """;

    private readonly Terminal terminal = new();

    public LineageTests()
    {
        terminal.Folder.Write("main.nf", Pipeline);
        terminal.Folder.Write("reads.txt", "a\nb\n");
        terminal.Folder.Write("genome.fa", "ACGT\n");
    }

    public void Dispose() => terminal.Dispose();

    [Fact]
    public async Task A_file_is_followed_through_tasks_and_operators_to_the_inputs_even_after_a_clean()
    {
        await terminal.OutputOfAsync("run", "main.nf");
        var ofOneChunk = await TraceAsync("results/reads.2.txt.d/hits");
        Directory.Delete(terminal.Folder["work"].Path, recursive: true);
        var ofAll = await TraceAsync("results/summary.txt");

        Assert.Equal(["ALIGN (reads.2.txt)", "INDEX"], ofOneChunk.Tasks.Select(entry => entry.Task.Name));
        Assert.Equal(["SUMMARY", "ALIGN", "ALIGN", "INDEX"], ofAll.Tasks.Select(entry => entry.Task.Process));
        Assert.Equal(["collectFile", "publish", "splitText", "storeDir"], ofAll.Steps.Select(step => step.Step).Distinct().Order());
        Assert.Equal([terminal.Folder["genome.fa"].Path, terminal.Folder["reads.txt"].Path], ofAll.Inputs.Order());
    }

    [Fact]
    public async Task Each_task_has_the_commit_at_which_it_ran()
    {
        var first = await terminal.CommitAsync("main.nf");
        await terminal.OutputOfAsync("run", "main.nf", "-name", "first");
        terminal.Folder.Write("main.nf", Pipeline.Replace("# one", "# two"));
        var second = await terminal.CommitAsync("main.nf");
        await terminal.OutputOfAsync("run", "main.nf", "-name", "second", "-resume");

        var lineage = await TraceAsync("results/summary.txt");
        var text = await terminal.OutputOfAsync("lineage", "results/summary.txt");

        Assert.Equal([("second", second), ("first", first)], lineage.Tasks.Select(entry => (entry.Run!, entry.CommitId!)).Distinct());
        Assert.Contains($"Commit:  {second}\n", text);
        Assert.Contains($"INDEX\n      cached from first, commit {first}\n", text);
        Assert.Equal(first, (await TraceAsync("results/summary.txt", "-run", "first")).Run!.CommitId);
    }

    [Fact]
    public async Task Changes_that_were_not_committed_show()
    {
        var commit = await terminal.CommitAsync("main.nf");
        terminal.Folder.Write("main.nf", Pipeline.Replace("# one", "# two"));
        await terminal.OutputOfAsync("run", "main.nf");

        Assert.Equal($"{commit}-dirty", (await TraceAsync("results/summary.txt")).Run!.CommitId);
    }

    [Fact]
    public async Task A_file_that_no_run_made_is_refused()
    {
        await terminal.OutputOfAsync("run", "main.nf");

        Assert.Contains("No run from this folder made", await terminal.FailureOfAsync("lineage", "genome.fa"));
    }

    [Fact]
    public async Task A_history_of_the_first_format_is_read()
    {
        const string Directory = "/work/ab/0123456789abcdef0123456789abcd";
        terminal.Folder.Write(".nextflow/sluice/one.run.json", """
            {"format":1,"launch":"one","name":"old","session":"0e1d2c3b-0000-4000-8000-000000000000","started":"2026-01-02T03:04:05+00:00",
            "commandLine":"sluice run demo","workDirectory":"/work","commitId":"0123456789abcdef","succeeded":true}
            """);
        terminal.Folder.Write(".nextflow/sluice/one.files.jsonl", $$"""{"path":"/out/a","step":"publish","sources":["{{Directory}}/a"]}""");
        terminal.Folder.Write(".nextflow/sluice/one.tasks.jsonl", """
            {"id":1,"process":"P","name":"P (1)","status":"COMPLETED","attempt":1,"submitted":"2026-01-02T03:04:06+00:00",
            "hash":"ab0123456789abcdef0123456789abcd","container":"tools:1","inputs":["s3://data/a.fq"]}
            """.ReplaceLineEndings(""));

        Assert.EndsWith(
            "  [ab/012345] P (1)\n      container tools:1\n\nInputs:\n  s3://data/a.fq\n",
            await terminal.OutputOfAsync("lineage", "/out/a"));
    }

    [Fact]
    public async Task An_endless_chain_is_cut_short_and_says_so()
    {
        static string FileOf(long task) => $"/work/00/{task:x30}/out";
        static TaskRecord TaskOf(long id) => new(id, "P", "P", "COMPLETED", 1, default) { Inputs = [FileOf(id + 1)] };

        var lineage = await Lineage.TraceAsync(FileOf(0), new(
            hash => Task.FromResult<TaskRecord?>(TaskOf(Convert.ToInt64(hash[^8..], 16))),
            _ => Task.FromResult<Workflow.Hosting.FileOrigin?>(null),
            _ => Task.FromResult<RunSummary?>(null)));

        Assert.Equal((Lineage.MostTasks, true), (lineage!.Tasks.Count, lineage.IsPartial));
    }

    private async Task<FileLineage> TraceAsync(params string[] arguments) =>
        JsonSerializer.Deserialize(await terminal.OutputOfAsync(["lineage", "-json", .. arguments]), ReportJson.Default.FileLineage)!;
}
