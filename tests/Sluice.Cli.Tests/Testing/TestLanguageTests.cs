namespace Sluice.Cli.Tests.Testing;

public sealed class TestLanguageTests : TestedProject
{
    [Fact]
    public async Task A_process_gives_its_channels_sorted_and_by_name_and_index()
    {
        WriteSuite("""
            topics 'names'
            test('two') {
                when { process { "input[0] = channel.of('Zoe', 'Al')" } }
                then {
                    assert process.success && !process.failed && process.exitStatus == 0
                    assert process.out.text*.getAt(0)*.id == ['Al', 'Zoe']
                    assert process.out[0] == process.out.text && process.out.get(1) == ['Al', 'Zoe']
                    assert topics.names == ['Al', 'Zoe']
                    assert process.trace.succeeded().size() == 2 && process.trace.tasksFailed == 0
                    with(process.out.text[0]) { assert path(get(1)).text == 'Hello Al\n' }
                    println "seen ${file(process.out.text[0][1]).name}"
                }
            }
            """);
        Assert.Contains("seen Al.txt", await PassAsync());
        Assert.Empty(Directory.GetFiles(Terminal.Folder.Root.Path));
    }

    [Fact]
    public async Task A_failed_process_can_be_expected()
    {
        WriteSuite("""
            test('refuses') {
                when { process { "input[0] = 'nobody'" } }
                then {
                    assert process.failed && process.exitStatus == 1
                    assert process.errorReport.contains('test nobody != nobody')
                    assert process.out.text == []
                }
            }
            """);
        Assert.Contains("SUCCESS: Executed 1 tests", await PassAsync());
    }

    [Fact]
    public async Task Setup_runs_other_processes_first_and_cleanup_runs_even_after_a_failure()
    {
        WriteSuite("""
            setup {
                run('GREET', alias: 'EARLIER') {
                    script '../modules/greet/main.nf'
                    process { "input[0] = 'x'" }
                }
            }
            test('chained') {
                when { process { "input[0] = EARLIER.out.text.map { meta, text -> meta.id * 2 }" } }
                then { assert process.out.text[0][0].id == 'other' }
                cleanup { new File("$projectDir/cleaned").text = process.out.text[0][0].id }
            }
            """);
        var output = await FailAsync();
        Assert.Contains("greet.nf.test:13:", output);
        Assert.Contains("left:  'xx'", output);
        Assert.Equal("xx", Read("cleaned"));
    }

    [Theory]
    [InlineData("", "", "Hi")]
    [InlineData("", "params { word = 'Yo' }", "Yo")]
    [InlineData("", "params { word 'Yo' }", "Yo")]
    [InlineData("", "params { word = undefined ?: 'Yo' }", "Yo")]
    [InlineData("", "params { load('tests/params.yaml') }", "greet")]
    [InlineData("options '--word Hey'", "params { word = 'Yo' }", "Hey")]
    [InlineData("config './own.config'", "", "Ahoy")]
    [InlineData("profile 'formal'", "", "Dear")]
    public async Task Configs_parameters_and_options_reach_the_run(string directive, string when, string word)
    {
        Write("nextflow.config", "params.word = 'Unused'");
        Write("tests/nextflow.config", "params.word = 'Hi'\nprofiles { formal { params.word = 'Dear' } }");
        Write("tests/own.config", "process { withName: GREET { ext.word = 'Ahoy' } }");
        Write("tests/params.yaml", "word: ${moduleDir.tokenize('/').last()}");
        WriteSuite($$"""
            test('word') {
                {{directive}}
                when {
                    {{when}}
                    process { "input[0] = 'a'" }
                }
                then { println path(process.out.text[0][1]).text }
            }
            """);
        Assert.Contains($"    {word} a\n", await PassAsync());
    }

    [Fact]
    public async Task A_suite_can_test_a_workflow_a_function_or_a_pipeline()
    {
        Write("lib/Maths.groovy", "class Maths { static twice(n) { n * 2 } }");
        Write("tests/lib/Expected.groovy", "class Expected { static loud() { 'ABAB' } }");
        Write("main.nf", "workflow { println params.nested.word; channel.of('x').collectFile(name: 'a.txt', storeDir: params.outdir) }");
        Write("tests/workflow.nf.test", """
            nextflow_workflow {
                script '../modules/greet/main.nf'
                workflow 'GREET_TWICE'
                test('workflow') {
                    when { workflow { "input[0] = channel.of('bb'); input[1] = channel.of('a')" } }
                    then { assert workflow.out.ids.toString() == '[[id:a, size:1], [id:bb, size:2]]' }
                }
            }
            """);
        Write("tests/function.nf.test", """
            nextflow_function {
                script 'modules/greet/main.nf'
                test('function') {
                    function 'shout'
                    when { function { "input[0] = 'ab'; input[1] = 2" } }
                    then { assert function.result.loud == Expected.loud() }
                }
            }
            """);
        Write("tests/library.nf.test", """
            nextflow_function {
                function 'Maths.twice'
                test('static method') {
                    when { function { 'input[0] = 21' } }
                    then { assert function.result == 42 }
                }
            }
            """);
        Write("tests/pipeline.nf.test", """
            nextflow_pipeline {
                test('pipeline') {
                    when { params { outdir = "$outputDir"; nested { word = 'deep' } } }
                    then { assert workflow.stdout == ['deep'] && path("$params.outdir/a.txt").text == 'x' }
                }
            }
            """);
        Assert.Contains("SUCCESS: Executed 4 tests", await PassAsync());
    }

    [Fact]
    public async Task The_code_for_the_inputs_may_import_classes_and_define_functions()
    {
        WriteSuite("""
            test('declares') {
                when {
                    process {
                        '''
                        import groovy.json.JsonOutput
                        def twice(number) { number * 2 }
                        input[0] = JsonOutput.toJson(twice(21))
                        '''
                    }
                }
                then { println "got ${process.out[1]}" }
            }
            """);
        Assert.Contains("got [42]", await PassAsync());
    }

    [Fact]
    public async Task AssertAll_reports_every_failure()
    {
        WriteSuite("""
            test('several') {
                when { process { "input[0] = 'a'" } }
                then { assertAll({ assert 1 == 2 }, { assert true }, { assertContainsInAnyOrder([1, 2, 2], [2, 3, 1]) }) }
            }
            """);
        var output = await FailAsync();
        Assert.Contains("assert 1 == 2", output);
        Assert.Contains("missing:    [3]", output);
        Assert.Contains("unexpected: [2]", output);
        Assert.Contains("2 of 3 assertions failed", output);
    }

    [Theory]
    [InlineData("test('t') { then { bam('a.bam').getHeader() } }", "`getHeader`, of the nf-test plugin nft-bam, is not supported")]
    [InlineData("test('t') { then { path('a.vcf').vcf.header } }", "nft-vcf")]
    [InlineData("test('t') { then { getAllFilesFromDir('.', relativ: true) } }", "Did you mean 'relative'?")]
    [InlineData("test('t') { then { assertAll {\n{ assert true }\n{ assert false }\n} } }", "1 of 2 assertions failed")]
    [InlineData("test('t') { }", "no `then` block")]
    [InlineData("script 'absent.nf'; test('t') { then { } }", "There is no script at")]
    [InlineData("tagg 'x'", "Did you mean 'tag'?")]
    [InlineData("test('t') {", "greet.nf.test:")]
    public async Task Mistakes_are_named(string body, string expected)
    {
        WriteSuite(body);
        Assert.Contains(expected, await FailAsync());
    }
}
