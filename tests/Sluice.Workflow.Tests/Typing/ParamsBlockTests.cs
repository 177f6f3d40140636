using System.Text.Json.Nodes;
using Sluice.Syntax;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Typing;

namespace Sluice.Workflow.Tests.Typing;

public sealed class ParamsBlockTests
{
    private const string Samples = """
        params {
            samples: List<Sample>
        }
        record Sample {
            id: String
            depth: Integer
            notes: Path?
        }
        workflow { params.samples.each { s -> println "${s.id.inspect()} ${s.depth + 1} ${s.notes?.name}" } }
        """;

    private const string Documented = """
        params {
            // The sample sheet.
            input: Path

            // How many rounds.
            rounds: Integer = 3
            quick: Boolean
        }
        workflow { println 'ran' }
        """;

    [Theory]
    [InlineData("String", "007", "'007'")]
    [InlineData("String", "true", "'true'")]
    [InlineData("Integer", "007", "7")]
    [InlineData("Float", "0.50", "0.50")]
    [InlineData("Boolean", "FALSE", "false")]
    [InlineData("MemoryUnit", "2048MB", "2 GB")]
    [InlineData("Duration", "90m", "1h 30m")]
    [InlineData("Speed", "FAST", "FAST")]
    public async Task Typed_text_is_converted_by_the_declared_type(string type, string text, string expected)
    {
        using var pipeline =
            new TestPipeline($"params {{\n x: {type}\n}}\nenum Speed {{ SLOW, FAST }}\nworkflow {{ println params.x.inspect() }}");

        Assert.Equal([expected], (await pipeline.SucceedAsync(Given(("x", text)))).Printed);
    }

    [Theory]
    [InlineData("sheet.csv", "\uFEFFid, depth,notes\r\n007,1,main.nf\r\n,,\r\n\"b,c\",2,\r\n")]
    [InlineData("sheet.tsv", "id\tdepth\tnotes\n007\t1\tmain.nf\nb,c\t2\t\n")]
    [InlineData("sheet.json", """[{"id": "007", "depth": 1, "notes": "main.nf"}, {"id": "b,c", "depth": 2}]""")]
    [InlineData("sheet.yml", "- {id: '007', depth: 1, notes: main.nf}\n- {id: 'b,c', depth: 2}\n")]
    public async Task A_collection_is_loaded_from_a_file(string name, string content)
    {
        using var pipeline = new TestPipeline(Samples);
        pipeline.Folder.Write(name, content);

        Assert.Equal(["'007' 2 main.nf", "'b,c' 3 null"], (await pipeline.SucceedAsync(Given(("samples", name)))).Printed);
    }

    [Theory]
    [InlineData("id;depth\na;1\n", "['id;depth']")]
    [InlineData("Run 7,\nid,depth\na,1\n", "['Run 7']")]
    [InlineData("ID,DEPTH\na,1\n", "['ID', 'DEPTH']")]
    public async Task A_header_that_does_not_fit_is_shown_as_it_was_read(string content, string header)
    {
        using var pipeline = new TestPipeline(Samples);
        pipeline.Folder.Write("sheet.csv", content);

        var message = (await pipeline.FailAsync(Given(("samples", "sheet.csv")))).Outcome.Message;

        Assert.Contains("sheet.csv lacks the column(s) id, depth", message);
        Assert.EndsWith($"reads as {header}", message);
    }

    [Fact]
    public async Task Every_bad_cell_is_named()
    {
        using var pipeline = new TestPipeline(Samples);
        pipeline.Folder.Write("sheet.csv", "id,depth,notes\na,deep,\n,2,absent.txt\n");

        var message = (await pipeline.FailAsync(Given(("samples", "sheet.csv")))).Outcome.Message;

        Assert.Equal(
            [
                "sheet.csv, row 1, field `depth`: 'deep' is not of the type Integer",
                "sheet.csv, row 2, field `id`: a value is required",
                $"sheet.csv, row 2, field `notes`: there is no file {pipeline.Folder["absent.txt"]}",
            ],
            message.Split('\n'));
    }

    [Fact]
    public async Task Unknown_missing_and_mistyped_parameters_are_all_listed()
    {
        using var pipeline = new TestPipeline(Documented, "params.site = 'a'");

        var message = (await pipeline.FailAsync(Given(("inptu", "x"), ("rounds", "1.5"), ("site", "b")))).Outcome.Message;

        Assert.Collection(
            message.Split('\n'),
            line => Assert.EndsWith("declares it. Did you mean 'input'?", line),
            line => Assert.StartsWith("Parameter `input` is required", line),
            line => Assert.Equal("Parameter `rounds`: '1.5' is not of the type Integer", line));
    }

    [Fact]
    public async Task Help_shows_the_comments_and_runs_nothing()
    {
        using var pipeline = new TestPipeline(Documented);

        Assert.Equal(
            ["Parameters:", "  --input <Path> (required)", "      The sample sheet.", "  --rounds <Integer> (default: 3)",
                "      How many rounds.", "  --quick <Boolean>"],
            (await pipeline.SucceedAsync(Given(("help", "true")))).Printed.Where(line => line.Length > 0));
    }

    [Fact]
    public void A_schema_is_updated_around_what_people_added()
    {
        var block = Parser.ParseScript(new("main.nf", Documented)).Statements.OfType<ParamsDeclaration>().Single();
        var schema = JsonNode.Parse("""
            {"$defs": {"io": {"required": ["rounds"], "properties": {
              "rounds": {"type": "string", "minimum": 1}, "site": {"type": "string"}}}}}
            """)!.AsObject();

        ParamsSchema.Update(schema, block, []);

        var expected = JsonNode.Parse("""
            {
              "$schema": "https://json-schema.org/draft/2020-12/schema", "type": "object", "required": ["input"],
              "$defs": {"io": {"required": [], "properties": {
                "rounds": {"type": "integer", "minimum": 1, "description": "How many rounds.", "default": 3}, "site": {"type": "string"}}}},
              "properties": {
                "input": {"type": "string", "format": "path", "exists": true, "description": "The sample sheet."},
                "quick": {"type": "boolean"}}
            }
            """);
        Assert.True(JsonNode.DeepEquals(expected, JsonNode.Parse(schema.ToJsonString())), schema.ToJsonString());
    }

    [Fact]
    public async Task A_lone_process_takes_its_inputs_from_the_parameters()
    {
        using var pipeline = new TestPipeline("""
            process COUNT {
                input: tuple val(meta), path(reads)
                output: stdout emit: lines
                script: "printf '%s' \"$meta.id \$(cat $reads)\""
            }
            """);
        pipeline.Folder.Write("a", "1");
        pipeline.Folder.Write("b", "2");

        Assert.Equal(["lines: s1 12"], (await pipeline.SucceedAsync(Given(("meta.id", "s1"), ("reads", "a,b")))).Printed);
        Assert.Contains("Parameter `reads` is required", (await pipeline.FailAsync(Given(("meta.id", "s1")))).Outcome.Message);
    }

    private static Func<RunRequest, RunRequest> Given(params (string Name, string Text)[] parameters) => request => request with
    {
        Config = new()
        {
            ProjectDirectory = request.ProjectDirectory,
            CommandLineParams = [.. parameters.Select(pair => KeyValuePair.Create(pair.Name, pair.Text))]
        },
    };
}
