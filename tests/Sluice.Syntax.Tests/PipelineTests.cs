namespace Sluice.Syntax.Tests;

public sealed class PipelineTests
{
    [Fact]
    public void A_process_is_divided_into_its_sections()
    {
        var process = Single<ProcessDeclaration>("""
            process COUNT {
                cpus 2
                input: path reads
                when: reads
                shell:
                def flag = '-l'
                'wc !{flag}'
                output: stdout
                stub:
            }
            """);
        Assert.Equal(ProcessBodyKind.Shell, process.BodyKind);
        Assert.Equal(
            ["(cpus() 2)", "(path() reads)", "reads", "(Variable (flag '-l')) 'wc !{flag}'", "stdout", ""],
            new[] { process.Directives, process.Inputs, process.When!, process.Body, process.Outputs, process.Stub! }.Select(Shape.Of));
    }

    [Theory]
    [InlineData("'true'", "", "'true'")]
    [InlineData("cpus 1\n def a = 1\n \"echo $a\"", "(cpus() 1)", "(Variable (a 1)) \"echo {a}\"")]
    [InlineData("cpus 1\n output:\n stdout\n template 'a.sh'", "(cpus() 1)", "(template() 'a.sh')")]
    public void The_script_needs_no_label(string body, string directives, string script)
    {
        var process = Single<ProcessDeclaration>($"process A {{ {body} }}");
        Assert.Equal((directives, script), (Shape.Of(process.Directives), Shape.Of(process.Body)));
    }

    [Fact]
    public void Typed_inputs_may_have_the_name_of_a_section()
    {
        var process = Single<ProcessDeclaration>("""
            process A {
                input:
                script: Path?
                record(id: String, reads: List<Path>)
                output:
                size: Integer = 1
                topic:
                id >> 'ids'
                exec:
                println id
            }
            """);
        Assert.Equal("(script: <Path?>) (DestructuredInput (id: <String>) (reads: <List<Path>>))", Shape.Of(process.Inputs));
        Assert.Equal(("(size: <Integer> 1)", "(RightShift id 'ids')"), (Shape.Of(process.Outputs), Shape.Of(process.Topics)));
    }

    [Fact]
    public void The_first_dialect_names_channels_in_its_processes()
    {
        var branch = Single<IfStatement>(
            "if (on) {\n process A {\n input:\n set a, file(b) from pairs\n output:\n stdout into lines\n 'cat' }\n}");
        var process = branch.DescendantsAndSelf().OfType<ProcessDeclaration>().Single();
        Assert.Equal(
            ("(.from() (set() a (file() b)) pairs)", "(.into() (stdout()) lines)"), (Shape.Of(process.Inputs), Shape.Of(process.Outputs)));
    }

    [Fact]
    public void A_workflow_is_divided_into_its_sections()
    {
        var workflow = Single<WorkflowDeclaration>(
            "workflow QC {\n take:\n reads\n limit: Integer\n main: A(reads)\n emit: RESULT\n all = A.out\n}");
        Assert.Equal(
            ["reads (limit: <Integer>)", "(A() reads)", "RESULT (= all (.out A))"],
            new[] { workflow.Take, workflow.Main, workflow.Emit }.Select(Shape.Of));
    }

    [Fact]
    public void An_include_has_aliases_and_added_parameters()
    {
        var include = Single<IncludeDeclaration>("include { A; B as C\n D } from './tools' addParams(size: 1)");
        Assert.Equal([("A", null), ("B", "C"), ("D", null)], include.Names.Select(name => (name.Name, name.Alias)));
        Assert.Equal(("'./tools'", "(Map (: 'size' 1))"), (Shape.Of(include.Source), Shape.Of(include.AddedParams!)));
    }

    [Fact]
    public void A_parameter_is_documented_by_the_comment_above_it()
    {
        var block = Single<ParamsDeclaration>("""
            params {
                /**
                 * The sample sheet.
                 */
                input: Path // not for the next one
                threads: Integer = 4

                // Whether to trim.
                trim: Boolean
            }
            """);
        Assert.Equal(["The sample sheet.", null, "Whether to trim."], block.Parameters.Select(parameter => parameter.Documentation));
    }

    [Theory]
    [InlineData("output { reads: Channel<Path> { path 'fastq' } }", "(OutputBlock (Output <Channel<Path>> (path() 'fastq')))")]
    [InlineData("record Pair { id: String; mate: Path? }", "(Record (id: <String>) (mate: <Path?>))")]
    [InlineData("def twice(n: Integer = 1) -> Integer { n }", "(Function (n <Integer> 1) <Integer> n)")]
    [InlineData("#!/usr/bin/env nextflow\nworkflow.onComplete { a }", "(.onComplete() workflow (Closure a))")]
    [InlineData("process = record(output: params)", "(= process (record() (: 'output' params)))")]
    public void A_word_declares_only_in_its_own_shape(string code, string shape) => Assert.Equal(shape, Shape.OfScript(code));

    private static T Single<T>(string code) => Assert.IsType<T>(Assert.Single(Shape.Script(code).Statements));
}
