using Sluice.Workflow.Tests.Operators;

namespace Sluice.Workflow.Tests.Factories;

/// <summary>The ways of loading samples that tutorials and forums teach.</summary>
public sealed class TutorialTests : ChannelTest
{
    private const string Samples = """
        def describe = { row ->
            [id: row.name.toLowerCase(), species: row.species, score: row.score.toDouble(), reads: row.reads.toInteger()]
        }
        def samples = Channel.fromPath('./sheet.csv').splitCsv(header: true).map(describe)

        """;

    public TutorialTests()
    {
        Write("sheet.csv", "name,species,score,reads\nLiver-1,rat,41.5,900\nLung-2,yak,33.0,700\n");
        Write("reads/kim_rep1_tumor_R1_001.fastq.gz", "");
        Write("reads/kim_rep1_tumor_R2_001.fastq.gz", "");
    }

    [Fact]
    public void An_empty_channel_can_stop_the_run_and_a_filled_one_does_not()
    {
        const string Guard = ".ifEmpty { error 'Found no alignments' }";
        Assert.Contains("Found no alignments", Failure(@"Channel.fromPath('reads/*').filter(~/.*\.(sam|bam)/)" + Guard));
        Assert.Equal("2", Emitted(@"Channel.fromPath('reads/*', checkIfExists: true).filter(~/.*\.gz/)" + Guard + ".count()"));
    }

    [Fact]
    public void A_default_that_is_not_a_closure_is_evaluated_even_for_a_filled_channel() =>
        Assert.Contains("Too eager", Failure("Channel.fromPath('reads/*').ifEmpty(error('Too eager'))"));

    [Fact]
    public void A_folder_without_a_wildcard_is_one_item() => Assert.Equal("reads", Emitted("Channel.fromPath('reads/').map { it.name }"));

    [Fact]
    public void Files_that_a_function_found_are_one_item_of_Channel_of() => Assert.Equal(["[kim_rep1_tumor_R2_001.fastq.gz]"], Printed("""
        def found = []
        file('reads').eachFileMatch(~/.*R2.*/) { found.add(it) }
        Channel.of(found).view { files -> files*.name }
        """));

    [Fact]
    public void Emitted_files_have_their_attributes() => Assert.Equal(
        "kim_rep1_tumor_R1_001 gz reads",
        Emitted("channel.fromPath('reads/*R1*').map { \"${it.simpleName} ${it.extension} ${it.parent.name}\" }"));

    [Fact]
    public void Metadata_is_taken_from_names() => Assert.Equal(
        ["[who:kim, replicate:1, end:1]", "[who:kim, replicate:1, end:2]"],
        Printed("""
            channel.fromPath('reads/kim_rep1_tumor_R*_001.fastq.gz').map { fastq ->
                def (who, replicate, tissue, end) = fastq.simpleName.tokenize('_')
                [who: who, replicate: replicate.replace('rep', ''), end: end.replace('R', '')]
            }.view()
            """));

    [Fact]
    public void Metadata_is_taken_from_the_key_of_a_pair() => Assert.Equal(["[[who:kim, tissue:tumor, extra:null], 2]"], Printed("""
        channel.fromFilePairs('reads/*_R{1,2}_001.fastq.gz').map { key, pair ->
            def (who, replicate, tissue, extra) = key.tokenize('_')
            [[who: who, tissue: tissue, extra: extra], pair.size()]
        }.view()
        """));

    [Theory]
    [InlineData("samples.map { it + [urgent: it.score > 40] }.first()", "[id:liver-1, species:rat, score:41.5, reads:900, urgent:true]")]
    [InlineData("samples.map({ it.id } >> { it.replaceAll(/[^a-z0-9]/, '_') })", "liver_1 | lung_2")]
    [InlineData("samples.filter({ least, sample -> sample.score >= least }.curry(40)).map { it.id }", "liver-1")]
    [InlineData("samples.map { it.batch?.toUpperCase() ?: 'none' }", "none | none")]
    [InlineData("samples.map { it.id }.collect().map { \"$it (${it.size()})\" }", "[liver-1, lung-2] (2)")]
    [InlineData("def total = 0\nsamples.map { total += it.reads; it }.collect().map { total }", "1600")]
    public void Rows_of_a_sample_sheet_pass_through_closures(string channel, string expected) =>
        Assert.Equal(expected, Emitted(Samples + channel));
}
