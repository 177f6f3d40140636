namespace Sluice.Cli.Tests.Testing;

public sealed class TestLanguageTests : TestedProject
{
    // Two reads as samtools writes them: one mapped with the bases ACG, and one without bases.
    private const string Bam =
        "H4sIBAAAAAAA/wYAQkMCAD8Ac3L0ZeRjYGBwCA7kDPazSub08bOy5GJkYGBgYmBgSGbgZGBgAADCz9Z5JAAAAB+LCAQAAAAAAP8GAEJDAgBLAF3KsQ2AMAwA"
        + "wUNmAq9ASwFMQAnrsL9kmkiJcu3/rgtvLghUA9/pQN5VtQ0tPMnK/F9+c9f00FcAAAAfiwgEAAAAAAD/BgBCQwIAGwADAAAAAAAAAAAA";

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

    [Theory]
    [InlineData("1.0.0", "[size, id]")]
    [InlineData("1.1.1", "[id, size]")]
    public async Task Sanitized_maps_have_the_order_of_the_version_that_the_config_loads(string version, string keys)
    {
        Write("nf-test.config", $"config {{ plugins {{ load 'nft-utils@{version}' }} }}");
        Write("echo.nf", "workflow ECHO { emit: same = channel.of([[size: 1, id: 'a'], 2]) }");
        Write("tests/echo.nf.test", """
            nextflow_workflow {
                script 'echo.nf'
                workflow 'ECHO'
                test('keys') { then { println sanitizeOutput(workflow.out).same[0][0].keySet() } }
            }
            """);
        Assert.Contains(keys, await PassAsync());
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
    [InlineData("path('data/a.json').json.n + path('data/a.yml').yaml.Tool.version", "3")]
    [InlineData("path('data/sub/b.log').md5", "900150983cd24fb0d6963f7d28e17f72")]
    [InlineData("[path('data/sub').list()[0].fileName, file('data/sub').list()[0]]", "[b.log, b.log]")]
    [InlineData("getAllFilesFromDir('data', relative: true, includeDir: true, ignore: ['*.{json,yml}'])", "[, sub, sub/b.log]")]
    [InlineData("getAllFilesFromDir('data', ignoreFile: 'ignored')*.name", "[a.yml]")]
    [InlineData("getRelativePath(getAllFilesFromDir('data', include: ['**/*.log']), 'data')", "[sub/b.log]")]
    [InlineData("getAllFilesFromPath('data', includeDir: true, ignore: ['a.*'])", "[sub, sub/b.log]")]
    [InlineData("getAllFilesFromChannel(process.out.text).collect { file(it).name }", "[a.txt]")]
    [InlineData("removeNextflowVersion('data/*.yml')", "[Tool:[version:2], Workflow:[mine:1]]")]
    [InlineData("removeFromYamlMap('data/a.yml', 'Workflow')", "[Tool:[version:2]]")]
    [InlineData("[sam('a.sam').getReads(), sam('a.sam').readsMD5 == 'ACGT*'.md5(), sam('a.sam').fileType]", "[[ACGT, *], true, SAM]")]
    [InlineData("[bam('a.bam').getReads(1), bam('a.bam').getReadsMD5() == 'ACG*'.md5(), bam('a.bam').fileType]", "[[ACG], true, BAM]")]
    [InlineData("path('a.vcf').vcf.variantsMD5", "cc175b9c0f1b6a831c399e269772661")]
    [InlineData("path('b.vcf').vcf.summary",
        "VcfFile [chromosomes=[1, 2], sampleCount=2, variantCount=3, phased=false, phasedAutodetect=true]")]
    [InlineData("path('b.vcf').vcf.getVariantsAsStrings(2)*.take(1)", "[2, 1]")]
    [InlineData("[path('b.vcf').vcf.variantCount, path('b.vcf').vcf.isPhased()]", "[3, false]")]
    [InlineData("listToMD5(['a', 'bc'])", "900150983cd24fb0d6963f7d28e17f72")]
    [InlineData("sanitizeOutput(process.out, unstableKeys: ['text'])", "[text:[[[id:a, size:1], a.txt]]]")]
    [InlineData("sanitizeOutput(process.out, ignorePatterns: ['**.txt'])", "[text:[[[id:a, size:1]]]]")]
    [InlineData("filterNextflowOutput(['WARN: b', '', '[ab/12cd34] at 2020-01-02 03:04:05', 'WARN: a', 'x'], ignore: ['x'])",
        "[[NXF_HASH] at [TIMESTAMP], WARN: a, WARN: b]")]
    public async Task The_helpers_of_nf_test_and_nft_utils_are_there(string expression, string expected)
    {
        Write("data/a.json", """{"n": 1}""");
        Write("data/a.yml", "Workflow:\n  Nextflow: 26.04.0\n  mine: 1\nTool:\n  version: 2\n");
        Write("data/sub/b.log", "abc");
        Write("a.sam", "@HD\tVN:1.6\nr1\t4\t*\t0\t0\t*\t*\t0\t0\tacgt\t*\nr2\t4\t*\t0\t0\t*\t*\t0\t0\t*\t*\n");
        Write("a.vcf", "##date\n#CHROM\na\n");
        Write("b.vcf", """
            #CHROM POS ID REF ALT QUAL FILTER INFO FORMAT one two
            2 5 . A C . . . GT 0|1 1|1
            1 7 . G T . . . GT 0|1 0/1
            1 9 . G A . . . GT 0|0 0|1
            """.Replace(' ', '\t'));
        await File.WriteAllBytesAsync(Terminal.Folder["a.bam"].Path, Convert.FromBase64String(Bam), TestContext.Current.CancellationToken);
        Write("ignored", "*.json\r\n\r\n**/*.log\r\n");
        WriteSuite($$"""test('helper') { when { process { "input[0] = 'a'" } }; then { println({{expression}}) } }""");
        Assert.Contains($"\n    {expected}\n", await PassAsync());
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
