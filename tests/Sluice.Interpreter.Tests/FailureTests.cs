namespace Sluice.Interpreter.Tests;

public sealed class FailureTests
{
    [Fact]
    public void An_error_shows_the_innermost_position_and_its_line()
    {
        var error = TestScript.ErrorOf("def idOf(meta) {\n    return meta.id\n}\n[null].each { idOf(it) }");

        Assert.Equal(
            "main.nf:2:12: Cannot get property 'id' on null object\n   2 |     return meta.id\n     |            ^", error.Render());
    }

    [Theory]
    [InlineData("'a'.toUppercase()", "No method toUppercase() on String. Did you mean 'toUpperCase'?")]
    [InlineData("[1].szie()", "No method szie() on ArrayList. Did you mean 'size'?")]
    [InlineData("'a'.trim(1)", "No method trim(Integer) on String. trim does not take these arguments")]
    [InlineData("file('a').basename", "No property 'basename' on Path. Did you mean 'baseName'?")]
    [InlineData("Math.sqr(2)", "No method sqr(Integer) on class Math. Did you mean 'sqrt'?")]
    [InlineData("def sample = 1; sampel", "No such variable: sampel. Did you mean 'sample'?")]
    [InlineData("prinln 'a'", "`prinln` is not defined. Did you mean 'println'?")]
    [InlineData("'abc'.take('x')", "Argument 1 of take() must be a number, not String 'x'")]
    [InlineData("[[1, 2, 3]].each { id, reads -> }", "The closure takes 2 (id, reads) but was called with 3")]
    [InlineData("def add(a, b) { a + b }; add(1)", "add(a, b) cannot be called with (Integer)")]
    [InlineData("import org.everit.Schema; new Schema()", "Unknown class org.everit.Schema")]
    [InlineData("file(null)", "Argument of `file()` function cannot be null")]
    [InlineData("assert 1 + 1 == 3", "assert 1 + 1 == 3\n  left:  2\n  right: 3")]
    public void A_message_names_the_cause(string code, string expected) => Assert.StartsWith(expected, TestScript.ErrorOf(code).Message);

    [Theory]
    [InlineData("def f() { f() }; f()")]
    [InlineData("def f() { try { f() } finally { } }; f()")]
    [InlineData("def f() { [2, 1].sort { a, b -> f() } }; f()")]
    [InlineData("class A { def next = new A() }; new A()")]
    [InlineData("class A extends A { }; new A()")]
    [InlineData("def a = [], b = [a]; a << b; a.toString()")]
    [InlineData("def a = [], b = [a]; a << b; a.hashCode()")]
    [InlineData("def a = [], b = [a]; a << b; a.flatten()")]
    [InlineData("def a = [], b = [a]; a << b; a == b")]
    [InlineData("def a = [:]; a.a = a; groovy.json.JsonOutput.toJson(a)")]
    [InlineData("def a = [:]; a.a = a; new groovy.json.JsonBuilder(a).toPrettyString()")]
    [InlineData("def a = [:]; a.a = a; new org.yaml.snakeyaml.Yaml().dump(a)")]
    [InlineData("~('[' * 500_000)")]
    public void Endless_nesting_is_an_error_and_not_a_crash(string code) =>
        Assert.Equal("StackOverflowError", TestScript.ErrorOf(code).ClassName);

    [Fact]
    public void A_runaway_regular_expression_ends_and_cannot_be_caught()
    {
        using var script = new TestScript(new Budgets { RegexTime = TimeSpan.FromMilliseconds(50) });

        var error = Assert.Throws<ScriptException>(() => script.Run("try { 'a' * 60 + '!' ==~ /(a|aa)+(a+)+b/ } catch (Throwable e) { }"));

        Assert.Contains("regex time", error.Message);
    }

    [Fact]
    public void Cancellation_ends_an_endless_loop()
    {
        using var script = new TestScript(cancellation: new CancellationToken(canceled: true));

        Assert.Throws<OperationCanceledException>(() => script.Run("while (true) { try { } catch (e) { } }"));
    }

    [Fact]
    public void Exit_passes_every_catch()
    {
        using var script = new TestScript();

        var exit = Assert.Throws<ScriptExitException>(() => script.Run("try { exit 2, 'stop' } catch (Throwable e) { }"));

        Assert.Equal((2, "stop"), (exit.ExitCode, exit.Text));
    }

    [Fact]
    public void Yaml_aliases_cannot_multiply_without_limit()
    {
        var levels = Enumerable.Range(1, 30).Select(level => $"l{level}: &l{level} [*l{level - 1}, *l{level - 1}]");

        var error = Assert.Throws<ScriptException>(() => Text.YamlText.Parse(string.Join('\n', levels.Prepend("l0: &l0 x"))));

        Assert.Contains("aliases", error.Message);
    }
}
