using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Publishing;

public sealed class PublishingTests
{
    private const string Make = """
        params.text = 'one'
        process MAKE {
            output:
            tuple val('s1'), path('a.txt'), path('tree')
            script:
            "printf $params.text > a.txt; touch undeclared; mkdir tree; printf $params.text > tree/$params.text"
        }

        """;

    [Theory]
    [InlineData("symlink", "/")]
    [InlineData("rellink", "../work/")]
    [InlineData("link", null)]
    [InlineData("copy", null)]
    [InlineData("copyNoFollow", null)]
    [InlineData("move", null)]
    public async Task Each_mode_publishes_the_declared_files(string mode, string? linkStart)
    {
        using var pipeline = Publishing($"[path: 'out', mode: '{mode}']");

        var task = (await pipeline.SucceedAsync()).Tasks.Single();

        Assert.Equal(["a.txt", "tree/one"], pipeline.Folder.FilesIn("out"));
        Assert.Equal("one", pipeline.Folder.Read("out/a.txt"));
        Assert.Equal(linkStart, new FileInfo(pipeline.Folder["out/a.txt"].Path).LinkTarget?[..linkStart!.Length]);
        Assert.Equal(mode != "move", File.Exists(task.Directory!.Join("a.txt").Path));
    }

    [Fact]
    public async Task A_move_that_may_not_overwrite_deletes_only_what_has_arrived()
    {
        using var pipeline = Publishing("[path: 'out', mode: 'move', overwrite: false]");
        pipeline.Folder.Write("out/a.txt", "old");

        var directory = (await pipeline.SucceedAsync()).Tasks.Single().Directory!;

        Assert.Equal(("old", "one"), (pipeline.Folder.Read("out/a.txt"), File.ReadAllText(directory.Join("a.txt").Path)));
        Assert.Equal("one", pipeline.Folder.Read("out/tree/one"));
        Assert.False(Directory.Exists(directory.Join("tree").Path));
    }

    [Fact]
    public async Task A_moved_file_reaches_the_folders_of_all_rules()
    {
        using var pipeline = Publishing("(1..40).collect { [path: \"out/$it\", mode: it % 3 == 1 ? 'move' : 'copy'] }");

        var directory = (await pipeline.SucceedAsync()).Tasks.Single().Directory!;

        Assert.Equal(80, pipeline.Folder.FilesIn("out").Length);
        Assert.False(File.Exists(directory.Join("a.txt").Path));
    }

    [Fact]
    public async Task The_folder_is_made_even_if_no_output_matches_the_pattern()
    {
        using var pipeline = new TestPipeline("""
            process WRITE {
                publishDir 'reports', pattern: '*.html'
                output: path 'a.txt'
                script: 'touch a.txt'
            }
            workflow { WRITE() }
            """);

        await pipeline.SucceedAsync();

        Assert.Empty(Directory.GetFileSystemEntries(pipeline.Folder["reports"].Path));
    }

    [Fact]
    public async Task Several_rules_choose_and_rename_files()
    {
        using var pipeline = Publishing("""
            [
                [path: { "out/$task.process" }, pattern: '*.txt'],
                [path: 'out', saveAs: { name -> name == 'tree' ? 'renamed' : null }],
                [path: 'out/never', enabled: false],
            ]
            """);

        await pipeline.SucceedAsync();

        Assert.Equal(["MAKE/a.txt", "renamed/one"], pipeline.Folder.FilesIn("out"));
    }

    [Fact]
    public async Task A_resume_puts_back_what_is_missing_or_came_from_another_version()
    {
        using var pipeline = Publishing("[path: 'out', mode: 'copy']");
        await pipeline.SucceedAsync();
        await pipeline.SucceedAsync(request => request with { Params = new() { ["text"] = "two" } });
        Assert.Equal(["a.txt", "tree/two"], pipeline.Folder.FilesIn("out"));

        var resumed = await pipeline.SucceedAsync();

        Assert.Equal(["MAKE"], resumed.Names(TaskState.Cached));
        Assert.Equal(["a.txt", "tree/one"], pipeline.Folder.FilesIn("out"));
        Assert.Equal("one", pipeline.Folder.Read("out/a.txt"));
    }

    [Fact]
    public async Task Copying_over_a_published_link_leaves_the_work_directory_alone()
    {
        using var pipeline = Publishing("[path: 'out', mode: 'symlink']");
        var first = (await pipeline.SucceedAsync()).Tasks.Single().Directory!;
        pipeline.Edit("nextflow.config", "symlink", "copy");

        await pipeline.SucceedAsync(request => request with { Params = new() { ["text"] = "two" } });

        Assert.Equal(["one"], Directory.GetFiles(first.Join("tree").Path).Select(File.ReadAllText));
        Assert.Equal(["a.txt", "tree/two"], pipeline.Folder.FilesIn("out"));
    }

    [Fact]
    public async Task Without_overwriting_an_existing_file_stays()
    {
        using var pipeline = Publishing("[path: 'out', mode: 'copy', overwrite: false]");
        pipeline.Folder.Write("out/a.txt", "mine");

        await pipeline.SucceedAsync();

        Assert.Equal("mine", pipeline.Folder.Read("out/a.txt"));
    }

    [Fact]
    public async Task A_run_that_cannot_publish_fails_unless_told_otherwise()
    {
        using var pipeline = Publishing("[path: 'main.nf/out', failOnError: true]");
        Assert.Contains("Cannot publish", (await pipeline.FailAsync()).Outcome.Message);

        pipeline.Edit("nextflow.config", "failOnError: true", "failOnError: false");
        Assert.Contains((await pipeline.SucceedAsync()).Log, line => line.StartsWith("Warning: Cannot publish", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Workflow_outputs_are_routed_and_indexed()
    {
        using var pipeline = new TestPipeline(Make + """
            workflow {
                main:
                samples = MAKE().map { id, text, tree -> [id: "$id, \"first\"", text: text, tree: tree] }

                publish:
                routed = samples
                whole = MAKE.out
                disabled = samples
            }

            output {
                routed {
                    path { sample ->
                        sample.text >> 'texts/'
                        sample.tree >> null
                    }
                    index { path 'routed.csv'; header true }
                }
                whole {
                    path { id, text, tree -> "by-sample/$id" }
                    mode 'copy'
                    index { path 'whole.json' }
                }
                disabled { enabled false }
            }
            """);

        await pipeline.SucceedAsync();

        Assert.Equal(
            ["by-sample/s1/a.txt", "by-sample/s1/tree/one", "routed.csv", "texts/a.txt", "whole.json"], pipeline.Folder.FilesIn("results"));
        Assert.Equal(
            ["\"id\",\"text\",\"tree\"", $"\"s1, \"\"first\"\"\",\"{pipeline.Folder["results/texts/a.txt"]}\",\"\"", ""],
            pipeline.Folder.Read("results/routed.csv").Split('\n'));
        Assert.Contains($"\"{pipeline.Folder["results/by-sample/s1/tree"]}\"", pipeline.Folder.Read("results/whole.json"));
    }

    private static TestPipeline Publishing(string rule) => new(Make + "workflow { MAKE() }", $"process.publishDir = {rule}");
}
