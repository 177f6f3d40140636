using System.Text;
using CsCheck;
using Sluice.Schema.Sheets;

namespace Sluice.Schema.Tests;

public sealed class SampleSheetTests : IDisposable
{
    private const string Schema = """
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "type": "array",
          "uniqueEntries": ["sample"],
          "items": {
            "type": "object",
            "required": ["sample", "reads"],
            "properties": {
              "sample": {"type": "string", "pattern": "^\\S+$", "meta": "id", "errorMessage": "No spaces, please"},
              "lane": {"type": "integer", "minimum": 1, "default": 1, "meta": ["lane"]},
              "reads": {"type": "string", "format": "file-path", "exists": true},
              "note": {"type": "string"}
            }
          }
        }
        """;

    private const string ReadsSheets = "include { samplesheetToList } from 'plugin/nf-schema'";
    private const string Clean = "sample,lane,reads,note\n007,2,a.fq,café\nb,,a.fq,\n";
    private const string Expected = "[['id':'007', 'lane':2], a.fq, 'café']\n[['id':'b', 'lane':1], a.fq, []]";

    private readonly Project project = new();

    public SampleSheetTests()
    {
        project.Folder.Write("schema.json", Schema);
        project.Folder.Write("a.fq", "");
    }

    public void Dispose() => project.Dispose();

    [Theory]
    [InlineData("s.csv", Clean)]
    [InlineData("s.yaml", "- &first {sample: '007', lane: 2, reads: a.fq}\n- <<: *first\n  sample: b\n")]
    [InlineData("s.json", """[{"sample": "a", "lane": 2, "reads": "a.fq"}]""")]
    [InlineData("schema.json", Schema)]
    public void A_fuzzed_sheet_or_schema_causes_no_internal_error(string file, string content)
    {
        var sheet = file == "schema.json" ? "s.csv" : file;
        project.Folder.Write("s.csv", Clean);

        new Fuzzer([content], Fuzzer.JsonWords).TryText(25, Read, _ => false);

        void Read(string damaged)
        {
            project.Folder.Write(file, damaged);
            project.RunAsync($"{ReadsSheets}\nworkflow {{ samplesheetToList('{sheet}', 'schema.json') }}").GetAwaiter().GetResult();
        }
    }

    [Theory]
    [InlineData("""{"$ref": "#"}""")]
    [InlineData("""{"$defs": {"a": {"$ref": "#/$defs/b"}, "b": {"$ref": "#/$defs/a"}}, "items": {"$ref": "#/$defs/a"}}""")]
    [InlineData("""{"$dynamicAnchor": "a", "allOf": [{"$dynamicRef": "#a"}]}""")]
    [InlineData("""{"items": {"properties": {"sample": {"schema": "schema.json"}}}}""")]
    public async Task A_schema_that_leads_round_in_a_circle_is_refused(string schema)
    {
        project.Folder.Write("schema.json", schema);
        project.Folder.Write("s.csv", "sample\ns.csv\n");

        var shown = await project.RunAsync($"{ReadsSheets}\nworkflow {{ samplesheetToList('s.csv', 'schema.json') }}");

        Assert.Matches("(?i)circle|cycle", shown.Error);
    }

    [Theory]
    [InlineData("s.csv", Clean)]
    [InlineData("s.csv", "sample,lane,reads,note\r\n007,2,a.fq,café\r\nb,,a.fq,")]
    [InlineData("s.csv", "sample,lane,reads,note\r007,2,a.fq,café\rb,,a.fq,\r")]
    [InlineData("s.csv", "sep=;\nsample;lane;reads;note\n007;2;a.fq;café\nb;;a.fq;\n")]
    [InlineData("s.csv", "\n sample , lane,reads ,note,,\n\n007, 02 ,a.fq, \"café\" ,,\n,,,,,\nb,,a.fq\n")]
    [InlineData("s.csv", "\"note\",\"reads\",\"lane\",\"sample\"\n\"café\",\"a.fq\",\"2\",\"007\"\n\"\",\"a.fq\",\"\",\"b\"\n")]
    [InlineData("s.tsv", "sample\tlane\treads\tnote\n007\t2\ta.fq\tcafé\nb\t\ta.fq\t\n")]
    [InlineData("s.csv", "sample\tlane\treads\tnote\n007\t2\ta.fq\tcafé\nb\t\ta.fq\t\n")]
    [InlineData("s.yaml", "- {sample: 007, lane: 2, reads: a.fq, note: café}\n- {sample: b, lane: null, reads: a.fq}\n")]
    [InlineData("s.json", """[{"sample": "007", "lane": 2, "reads": "a.fq", "note": "café"}, {"sample": "b", "reads": "a.fq"}]""")]
    public async Task A_sheet_reads_the_same_however_it_is_laid_out(string name, string text)
    {
        var run = await ReadAsync(name, Encoding.UTF8.GetBytes(text));

        Assert.Equal(("", Expected, ""), (run.Error, run.Printed, run.Log));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("latin1")]
    public async Task A_sheet_reads_the_same_in_each_encoding(string name)
    {
        var encoding = Encoding.GetEncoding(name);

        Assert.Equal(Expected, (await ReadAsync("s.csv", [.. encoding.GetPreamble(), .. encoding.GetBytes(Clean)])).Printed);
    }

    [Theory]
    [InlineData("My samples\nsample,reads\na,a.fq\n", "The header is on line 2, below other text on line 1")]
    [InlineData("a,a.fq\n", "No line is a header with any of the columns sample, lane, reads, note")]
    [InlineData("sample,reads,sample\na,a.fq,b\n", "the column 'sample' more than once")]
    [InlineData("sample,reads\na,a.fq,extra\n", "Line 2 has 3 values but the header has 2")]
    [InlineData("sample,reads\na,a.fq\n\"b,a.fq\nc,a.fq\n", "Line 3 has a quoted value that is not closed")]
    [InlineData("Sample,reads\na,a.fq\n", "Unidentified header 'Sample'. Did you mean 'sample'?")]
    [InlineData("PK\u0003\u0004", "It is a spreadsheet workbook")]
    [InlineData(" \n", "The file is empty")]
    public async Task A_sheet_that_cannot_be_read_for_certain_is_refused_with_the_cause(string text, string cause) =>
        Assert.Contains(cause, (await ReadAsync("s.csv", Encoding.UTF8.GetBytes(text))).Error);

    [Fact]
    public async Task Every_problem_is_listed_with_its_line_and_column()
    {
        var run = await ReadAsync("s.csv", "sample,lane,reads,note\na b,x,a.fq,\"two\nlines\"\n\nc,1,gone.fq\nc,1,\n"u8.ToArray());

        Assert.Equal(
            [
                "-> Detected duplicate entries: [sample:c] in entries 2, 3",
                "-> Entry 1 (line 2): Error for field 'sample' (a b): "
                    + @"""a b"" does not match regular expression [^\S+$] (No spaces, please)",
                "-> Entry 1 (line 2): Error for field 'lane' (x): Value is [string] but should be [integer]",
                "-> Entry 2 (line 5): Error for field 'reads' (gone.fq): the file or directory 'gone.fq' does not exist",
                "-> Entry 3 (line 6): Missing required field(s): reads",
            ],
            run.Error.Split('\n').Where(line => line.StartsWith("->", StringComparison.Ordinal)));
    }

    [Fact]
    public async Task A_column_that_the_schema_lacks_is_left_out_with_a_warning()
    {
        var run = await ReadAsync("s.csv", "sample,reads,notes\na,a.fq,x\n"u8.ToArray());

        Assert.Equal("[['id':'a', 'lane':1], a.fq, []]", run.Printed);
        Assert.Contains("unidentified headers in s.csv:\n\t- 'notes'. Did you mean 'note'?", run.Log);
    }

    [Theory]
    [InlineData("""{"type": "array", "items": {"type": "string"}}""", "s.csv", "007\n\nb\n", "'007'\n'b'")]
    [InlineData(
        """{"type": "array", "items": {"properties": {"id": {"anyOf": [{"type": "string"}, {"type": "integer"}]}}}}""",
        "s.csv",
        "id\n7\n007\ntrue\n",
        "[7]\n['007']\n['true']")]
    [InlineData(
        """{"items": {"properties": {"set": {"properties": {"id": {"meta": "id"}, "all": {"items": {"format": "path"}}}}}}}""",
        "s.yml",
        "- set: {id: x, all: [a.fq]}",
        "[['id':'x'], [[a.fq]]]")]
    public async Task Entries_take_the_shape_of_the_schema(string schema, string name, string text, string expected)
    {
        project.Folder.Write("schema.json", schema);

        Assert.Equal(expected, (await ReadAsync(name, Encoding.UTF8.GetBytes(text))).Printed);
    }

    [Fact]
    public void Quoted_cells_read_back() =>
        Gen.String[Gen.Char["ab,;\t\"\n '"], 0, 6].Select(text => $"x{text}x").List[1, 4].List[1, 4].Seeded().Sample(
        rows =>
        {
            var text = string.Concat(
                rows.Select(row => string.Join(',', row.Select(cell => $"\"{cell.Replace("\"", "\"\"")}\"")) + "\r\n"));
            Assert.Equal(rows, Table.Read(text, ',').Select(row => row.Cells.ToList()));
        });

    private Task<Shown> ReadAsync(string name, byte[] content)
    {
        File.WriteAllBytes(project.Folder[name].Path, content);
        return project.RunAsync($$"""
            include { samplesheetToList } from 'plugin/nf-schema'
            workflow { samplesheetToList('{{name}}', 'schema.json').each { println it.inspect() } }
            """);
    }
}
