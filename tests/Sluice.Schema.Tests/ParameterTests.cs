namespace Sluice.Schema.Tests;

public sealed class ParameterTests : IDisposable
{
    private const string Schema = """
        {
          "$schema": "https://json-schema.org/draft/2020-12/schema",
          "$id": "https://example.org/nextflow_schema.json",
          "type": "object",
          "$defs": {
            "main": {
              "title": "Main options",
              "required": ["outdir"],
              "properties": {
                "input": {"type": "string", "format": "file-path", "exists": true, "schema": "sheet.json", "description": "The samples."},
                "outdir": {"type": "string", "format": "directory-path", "description": "Where results go."},
                "mode": {"type": "string", "enum": ["fast", "exact"], "default": "fast", "errorMessage": "See the manual"},
                "old": {"type": "boolean", "deprecated": true, "hidden": true}
              }
            }
          },
          "allOf": [{"$ref": "#/$defs/main"}],
          "properties": {"tool": {"type": "object", "properties": {"seed": {"type": "integer", "maximum": 9}}}}
        }
        """;

    private const string Validate =
        "include { validateParameters } from 'plugin/nf-schema'\nworkflow { validateParameters(); println 'ran' }";

    private readonly Project project = new();

    public ParameterTests()
    {
        project.Folder.Write("nextflow_schema.json", Schema);
        project.Folder.Write("sheet.json", """{"type": "array", "items": {"properties": {"depth": {"type": "number"}}}}""");
        project.Folder.Write("bad.csv", "depth\n1.5\ndeep\n");
    }

    public void Dispose() => project.Dispose();

    [Fact]
    public async Task Every_bad_parameter_is_listed_before_anything_runs()
    {
        var run = await project.RunAsync(Validate, "params { input = 'bad.csv'; mode = 'slow'; old = true; tool.seed = 'x' }");

        Assert.Equal("", run.Printed);
        Assert.All(
            [
                "* Missing required parameter(s): outdir",
                "* --input (bad.csv): Validation of file failed:\n\t-> Entry 2 (line 3): Error for field 'depth' (deep): Value is [string]",
                "* --mode (slow): Expected any of [fast, exact] (See the manual)",
                "* --old (true): This parameter is deprecated",
                "* --tool.seed (x): Value is [string] but should be [integer]",
            ],
            line => Assert.Contains(line, run.Error));
    }

    [Theory]
    [InlineData("params.outdir = 'bad.csv'", "'bad.csv' is not a directory, but a file")]
    [InlineData("params { outdir = 'o'; input = 'gone.csv' }", "the file or directory 'gone.csv' does not exist")]
    [InlineData("params { outdir = 'o'; tool.seed = 10 }", "* --tool.seed (10): ")]
    [InlineData("params { outdir = 'o'; tool.seed = '3' }", "Value is [string] but should be [integer]")]
    [InlineData("params { outdir = 'o'; mood = 1 }\nvalidation.logging.unrecognisedParams = 'error'", "* --mood: 1")]
    [InlineData("params { outdir = 'o'; mode = '' }", "Expected any of")]
    public async Task A_parameter_that_breaks_a_rule_is_refused_with_the_reason(string config, string reason) =>
        Assert.Contains(reason, (await project.RunAsync(Validate, config)).Error);

    [Theory]
    [InlineData("params { outdir = 's3://bucket/results'; input = null }")]
    [InlineData("params { outdir = 'o'; tool.seed = '3' }\nvalidation.lenientMode = true")]
    [InlineData("params { outdir = 'o'; mode = 'slow'; extra.deep = 1 }\nvalidation.ignoreParams = ['mode', 'extra']")]
    [InlineData("params { outdir = 'o'; mode = ''; old = false }\nplugins { id 'nf-schema@2.5.1' }")]
    public async Task Parameters_that_are_valid_or_excused_pass_in_silence(string config) =>
        Assert.Equal(new Shown(true, "", "ran", ""), await project.RunAsync(Validate, config));

    [Fact]
    public async Task On_the_command_line_the_schema_decides_the_type() =>
        Assert.Equal("ran", (await project.RunAsync(Validate, "", "outdir=2024", "tool.seed=3")).Printed);

    [Fact]
    public async Task An_unknown_parameter_is_a_warning_that_names_the_nearest() =>
        Assert.Contains("* --modee: 1. Did you mean 'mode'?", (await project.RunAsync(Validate, "params { outdir = 'o'; modee = 1 }")).Log);

    [Theory]
    [InlineData("{", "Cannot read the schema nextflow_schema.json: Invalid JSON at line 1")]
    [InlineData("""{"allOf": [{"$ref": "#/$defs/absent"}]}""", "Cannot use the schema nextflow_schema.json")]
    [InlineData("""{"$ref": "#"}""", "Cannot use the schema nextflow_schema.json")]
    [InlineData("""{"anyOf": [{"if": true, "then": {"$ref": "#"}}]}""", "Cannot use the schema nextflow_schema.json")]
    [InlineData("""{"defs": {"a": {"required": ["x"]}}, "allOf": [{"$ref": "#/defs/a"}]}""", "Missing required parameter(s): x")]
    [InlineData("""{"anyOf": [{"required": ["a"]}, {"required": ["b"]}]}""", "parameter(s): a; or Missing required parameter(s): b")]
    [InlineData("""{"not": {"errorMessage": "Never"}}""", "must not match (Never)")]
    public async Task Unusual_schemas_give_a_clear_result(string schema, string message)
    {
        project.Folder.Write("nextflow_schema.json", schema);

        Assert.Contains(message, (await project.RunAsync(Validate)).Error);
    }

    [Fact]
    public async Task The_summary_has_what_differs_from_the_defaults()
    {
        var run = await project.RunAsync(
            """
            include { paramsSummaryMap; paramsSummaryLog } from 'plugin/nf-schema'
            workflow {
                println paramsSummaryMap(workflow, parameters_schema: 'nextflow_schema.json').take(2)
                println paramsSummaryLog(maskSubpaths: ['secret'], mask: '*').readLines().take(2)
            }
            """,
            "params { outdir = 'secret/o'; mode = 'fast'; old = false; input = 'x'; tool.seed = 0 }\n"
                + "validation.summary.hideParams = ['input']");

        Assert.Equal("[Main options:[outdir:secret/o], Other parameters:[tool.seed:0]]\n[Main options,   outdir     : */o]", run.Printed);
    }

    [Fact]
    public async Task Help_is_answered_before_the_script_runs_where_the_config_asks_for_it()
    {
        var run = await project.RunAsync(Validate, "plugins { id 'nf-schema@2.2.0' }\nvalidation.help.enabled = true", "help=true");

        Assert.Equal((true, ""), (run.Succeeded, run.Printed));
        Assert.Contains("Main options\n  --input      [string]          The samples. \n", run.Log);
        Assert.Contains("(accepted: fast, exact) [default: fast]", run.Log);
        Assert.Contains("Hiding 1 param(s)", run.Log);
    }

    [Theory]
    [InlineData("nf-schema")]
    [InlineData("nf-schema@3.0.0")]
    public async Task The_third_version_leaves_help_to_the_script_and_says_so(string plugin)
    {
        var run = await project.RunAsync(
            "workflow { print 'ran' }", $"plugins {{ id '{plugin}' }}\nvalidation.help.enabled = true", "help=true");

        Assert.Equal("ran", run.Printed);
        Assert.Contains("Warning: validation.help.enabled has no effect from nf-schema 3 on", run.Log);
    }

    [Fact]
    public async Task Help_describes_one_parameter()
    {
        var run = await project.RunAsync(
            "include { paramsHelp } from 'plugin/nf-schema'\nworkflow { print paramsHelp(parameter: 'outdir') }");

        Assert.StartsWith(
            "--outdir\n    type       : string\n    format     : directory-path\n    description: Where results go.\n", run.Printed);
    }
}
