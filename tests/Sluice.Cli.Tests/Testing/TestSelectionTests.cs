using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Sluice.Cli.Tests.Testing;

public sealed class TestSelectionTests : TestedProject
{
    public TestSelectionTests()
    {
        WriteSuite($$"""
            tag 'greet'
            test('one') { {{Succeeds}} }
            test('two - stub') { tag 'Quick'; {{Succeeds}} }
            """);
        Write("main.nf", "include { GREET } from './modules/greet'\nworkflow { }");
        Write("tests/whole/pipeline.nf.test", "nextflow_pipeline { name 'Whole'; test('three') { then { assert workflow.success } } }");
    }

    [Theory]
    [InlineData("", "one, two - stub, three")]
    [InlineData("tests/whole", "three")]
    [InlineData("tests/greet.nf.test tests", "one, two - stub, three")]
    [InlineData("--tag quick,whole", "two - stub, three")]
    [InlineData("--tag=greet --name (?i)STUB", "two - stub")]
    [InlineData("--filter pipeline", "three")]
    [InlineData("--shard 1/2", "one, three")]
    [InlineData("--shard 1/2 --shard-strategy none", "one, two - stub")]
    [InlineData("--shard 4/4", "")]
    [InlineData("--related-tests main.nf", "three")]
    [InlineData("--related-tests modules/greet/main.nf", "one, two - stub, three")]
    [InlineData("--related-tests modules/greet/templates/greet.sh", "one, two - stub, three")]
    [InlineData("--related-tests modules/other/templates/other.sh", "")]
    [InlineData("--related-tests bin/tool.py", "one, two - stub, three")]
    [InlineData("--related-tests nextflow.config", "one, two - stub, three")]
    [InlineData("--related-tests README.md", "")]
    public async Task Options_choose_the_tests(string arguments, string expected) =>
        Assert.Equal(expected, await ChosenAsync(arguments.Split(' ', StringSplitOptions.RemoveEmptyEntries)));

    [Fact]
    public async Task A_test_is_chosen_by_the_hash_that_it_is_listed_with()
    {
        var hash = Regex.Match(await PassAsync("--dry-run"), @"\[(\w+)\] 'one'").Groups[1].Value;
        Assert.Equal("one", await ChosenAsync($"tests/greet.nf.test@{hash}"));
    }

    [Fact]
    public async Task The_config_says_where_tests_are_and_what_makes_them_all_run()
    {
        Write("nf-test.config", """
            config {
                testsDir = '.'
                ignore 'tests/whole/*'
                triggers 'conf/*'
                plugins { load 'nft-utils@0.0.5' }
            }
            """);
        Assert.Equal("one, two - stub", await ChosenAsync("--related-tests", "conf/base.config"));
    }

    [Theory]
    [InlineData("tests/own.config", "one")]
    [InlineData("conf/shared.config", "one")]
    [InlineData("conf/unused.config", "")]
    public async Task A_config_bears_on_the_tests_that_run_with_it(string changed, string expected)
    {
        WriteSuite($$"""test('one') { config './own.config'; {{Succeeds}} }""");
        Write("tests/own.config", "includeConfig '../conf/shared.config'");
        Write("conf/shared.config", "params.word = 'Hi'");
        Assert.Equal(expected, await ChosenAsync("--related-tests", changed));
    }

    [Fact]
    public async Task Git_tells_which_tests_a_change_bears_on()
    {
        await Terminal.CommitAsync(".");
        Assert.Equal("", await ChosenAsync("--only-changed"));
        Write("main.nf", "workflow { }");
        Assert.Equal("three", await ChosenAsync("--changed-since", "HEAD"));
        Assert.Contains("Git cannot tell", await FailAsync("--changed-since", "nowhere"));
    }

    [Fact]
    public async Task Results_are_written_for_other_programs()
    {
        Write("tests/z.nf.test", @"nextflow_pipeline { name 'Z'; test('<bad> #1') { then { assert false : '\u001b[31mred' } } }");
        Assert.Contains("FAILURE: Executed 4 tests", await FailAsync("--junitxml", "out/r.xml", "--tap=r.tap", "--csv", "r.csv"));
        var cases = XDocument.Parse(Read("out/r.xml")).Descendants("testcase").ToList();
        Assert.Equal(["PASSED", "PASSED", "PASSED", "FAILED"], cases.Select(test => test.Attribute("status")!.Value));
        Assert.Contains("[31mred", cases[3].Element("failure")!.Attribute("message")!.Value);
        Assert.StartsWith("1..4\nok 1 Greeting: one\n", Read("r.tap"));
        Assert.Contains("not ok 4 Z: <bad> \\#1\n", Read("r.tap"));
        Assert.Contains("\"Whole\",\"PipelineTestSuite\",\"three\",\"PASSED\"", Read("r.csv"));
    }

    [Fact]
    public async Task A_file_that_cannot_be_read_fails_the_run_and_spares_the_others()
    {
        Write("tests/a.nf.test", "nextflow_pipeline {");
        Assert.Matches(@"Executed 3 tests in \S+ \(1 unreadable", await FailAsync());
    }

    [Fact]
    public async Task No_test_starts_after_a_failure_if_so_asked()
    {
        Write("tests/a.nf.test", "nextflow_pipeline { test('bad') { then { assert false } } }");
        Assert.Contains("(1 failed, 3 not run)", await FailAsync("--stop-on-first-failure", "--jobs", "1"));
    }

    [Theory]
    [InlineData("--tag absent", "No tests to execute")]
    [InlineData("tests/absent.nf.test", "There is no test file or folder at")]
    [InlineData("--shard 3/2", "as in 2/5")]
    [InlineData("--name (", "not a regular expression")]
    [InlineData("--filter module", "not 'module'")]
    [InlineData("--coverage", "--coverage is not supported")]
    public async Task Mistaken_options_fail(string arguments, string expected) =>
        Assert.Contains(expected, await FailAsync(arguments.Split(' ')));

    private async Task<string> ChosenAsync(params string[] arguments) =>
        string.Join(", ", Regex.Matches(await PassAsync(["--dry-run", .. arguments]), "(?<=] ').*(?=' PASSED)"));
}
