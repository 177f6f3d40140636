namespace Sluice.Syntax.Tests;

public sealed class ErrorTests
{
    [Fact]
    public void An_error_shows_its_place_its_line_and_a_caret()
    {
        var error = Assert.Throws<SyntaxException>(() => Shape.Script("workflow {\n\ty = 1 +* 2\n}\n"));
        Assert.Equal("main.nf:2:9: expected an expression but found '*'\n   2 | \ty = 1 +* 2\n     | \t       ^", error.Message);
    }

    [Theory]
    [InlineData("workflow {\n  x = [1, 2\n}\n", "2:7: this '[' is still open at the '}' on line 3")]
    [InlineData("workflow {\n", "1:10: this '{' is never closed")]
    [InlineData("a)", "1:2: ')' closes nothing")]
    [InlineData("x = 'a\nb'", "1:5: this string is not closed with ' on its line")]
    [InlineData("/* a", "1:1: this comment is never closed")]
    [InlineData("\"echo $(date)\"", "1:7: '$' must be followed by a name")]
    [InlineData("'\\d'", "1:2: this backslash begins no known escape")]
    [InlineData("# note", "1:1: unexpected character '#'")]
    [InlineData("x = \u201Ca\u201D", "1:5: unexpected typographic quote")]
    [InlineData("memory 8GB", "1:8: '8GB' is not a number")]
    [InlineData("f(1 2)", "1:5: expected ',' or ')'")]
    [InlineData("1 = 2", "1:1: only a variable")]
    [InlineData("process A {\n inputs:\n val a\n 'true' }", "2:2: a process has no section 'inputs'")]
    [InlineData("process A { input: val a }", "1:1: process A has no script")]
    [InlineData("process A { script: 'a'\n exec: b }", "1:1: process A may have only one")]
    [InlineData("workflow { }\nworkflow { }", "2:1: a script may have only one entry workflow")]
    [InlineData("workflow { def f() { } }", "1:16: a function can be declared only at the top level")]
    [InlineData("@Grab('a:b:1')\nimport a.B", "1:1: @Grab is not supported")]
    [InlineData("include foo from './m'", "1:1: an include without braces is not supported; write include { foo } from")]
    [InlineData("include foo as bar from './m'", "1:1: an include without braces is not supported")]
    [InlineData("output {\n directory 'results'\n}", "2:2: 'directory' at the top of an output block, as in Nextflow 24.04, is not")]
    [InlineData("output {\n mode { }\n mode 'copy'\n}", "3:2: 'mode' at the top of an output block")]
    public void An_error_names_its_cause(string code, string expected) =>
        Assert.StartsWith($"main.nf:{expected}", Assert.Throws<SyntaxException>(() => Shape.Script(code)).Message);

    [Theory]
    [InlineData("(", "a", ")")]
    [InlineData("[", "a", "]")]
    [InlineData("f { ", "a", " }")]
    [InlineData("\"${", "a", "}\"")]
    [InlineData("!", "a", "")]
    [InlineData("(int) ", "a", "")]
    [InlineData("a = ", "a", "")]
    [InlineData("a ?: ", "a", "")]
    [InlineData("a -> ", "a", "")]
    [InlineData("if (a) ", "a", "")]
    [InlineData("if (a) b else ", "a", "")]
    [InlineData("class A { ", "", " }")]
    [InlineData("A<", "A", ">")]
    [InlineData("", "a", " + a")]
    [InlineData("", "a", ".a()")]
    [InlineData("", "a", " a")]
    public void Code_that_would_make_a_tree_too_deep_is_refused(string before, string core, string after)
    {
        var code = string.Concat(Enumerable.Repeat(before, 20_000)) + core + string.Concat(Enumerable.Repeat(after, 20_000));
        var error = Assert.Throws<SyntaxException>(() => Shape.Script(code));
        Assert.Contains("more than", error.Reason);
        Assert.InRange(error.Message.Length, 1, 1000);
    }

    [Fact]
    public void Nested_arguments_that_look_like_whole_calls_are_parsed_once()
    {
        var code = string.Concat(Enumerable.Repeat("path ({ ", 40)) + "a" + string.Concat(Enumerable.Repeat(" }), emit: b", 40));
        Assert.Equal(40, Shape.Script(code).DescendantsAndSelf().OfType<MapEntry>().Count());
    }
}
