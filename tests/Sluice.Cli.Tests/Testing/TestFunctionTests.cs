namespace Sluice.Cli.Tests.Testing;

/// <summary>The functions that nf-test and its plugins nft-utils, nft-bam and nft-vcf give to a test.</summary>
public sealed class TestFunctionTests : TestedProject
{
    // Two reads as samtools writes them: one mapped with the bases ACG, and one without bases.
    private const string Bam =
        "H4sIBAAAAAAA/wYAQkMCAD8Ac3L0ZeRjYGBwCA7kDPazSub08bOy5GJkYGBgYmBgSGbgZGBgAADCz9Z5JAAAAB+LCAQAAAAAAP8GAEJDAgBLAF3KsQ2AMAwA"
        + "wUNmAq9ASwFMQAnrsL9kmkiJcu3/rgtvLghUA9/pQN5VtQ0tPMnK/F9+c9f00FcAAAAfiwgEAAAAAAD/BgBCQwIAGwADAAAAAAAAAAAA";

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
    public async Task A_function_reads_files_and_outputs_as_its_original_does(string expression, string expected)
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
}
