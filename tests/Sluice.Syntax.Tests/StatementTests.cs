namespace Sluice.Syntax.Tests;

public sealed class StatementTests
{
    [Theory]
    [InlineData("Path reads", "(Variable (reads <Path>))")]
    [InlineData("path reads", "(path() reads)")]
    [InlineData("Map<String, List<Path>> byName = [:]", "(Variable (byName <Map<String, List<Path>>> (Map)))")]
    [InlineData("final int[] sizes = f()", "(Variable (sizes <int[]> (f())))")]
    [InlineData("def name: String? = null", "(Variable (name <String?> null))")]
    [InlineData("def (a, String b) = pair", "(Destructuring (a) (b <String>) pair)")]
    [InlineData("Limit < other", "(Less Limit other)")]
    public void A_declaration_is_told_from_a_call(string code, string shape) => Assert.Equal(shape, Shape.OfScript(code));

    [Theory]
    [InlineData("if (a) b; else if (c)\n d\nelse { e }", "(If a b (If c d (Block e)))")]
    [InlineData("for (def i = 0; i < 2; i++) f(i)", "(For (Variable (i 0)) (Less i 2) (Increment i) (f() i))")]
    [InlineData("for (String s : names) continue", "(ForIn (s <String>) names (Continue))")]
    [InlineData("outer: while (a) { break outer }", "(outer: (While a (Block (Break))))")]
    [InlineData("do { a } while (b)", "(DoWhile (Block a) b)")]
    [InlineData("switch (a) { case 1: case ~/b/: c; break\n default: d }",
        "(Switch a (SwitchCase 1) (SwitchCase (BitwiseNot 'b') c (Break)) (SwitchCase d))")]
    [InlineData(
        "x = switch (a) { case 1, 2 -> b }", "(= x (Invoke (Closure (Switch a (SwitchCase 1) (SwitchCase 2 (Return b) (Break))))))")]
    [InlineData("try { a }\ncatch (A | B e) { }\ncatch (e: C) { }\nfinally { b }",
        "(Try (Block a) (CatchClause <A> <B> (Block)) (CatchClause <C> (Block)) (Block b))")]
    [InlineData("assert a == 1 : 'no'", "(Assert (Equal a 1) 'no')")]
    [InlineData("f { return\n a }", "(f() (Closure (Return) a))")]
    [InlineData(
        "branch { v ->\n small: v < 1\n return v\n other: true }", "(branch() (Closure (v) (small: (Less v 1)) (Return v) (other: True)))")]
    public void Control_flow_keeps_its_structure(string code, string shape) => Assert.Equal(shape, Shape.OfScript(code));

    [Fact]
    public void A_config_has_selectors_and_no_processes()
    {
        var config = Parser.ParseConfig(
            new SourceText("nextflow.config", "process { withName: A { cpus = 1 }; withLabel:'!b' { } }\nparams { a.b = 2 }"));
        Assert.Equal(
            "(process() (Closure (withName 'A' (Closure (= cpus 1))) (withLabel '!b' (Closure)))) (params() (Closure (= (.b a) 2)))",
            Shape.Of(config.Statements));
    }

    [Fact]
    public void A_class_sorts_its_members_by_kind()
    {
        var file = Parser.ParseGroovy(new SourceText("Sample.groovy", """
            import groovy.json.*
            @ToString(includeNames = true)
            class Sample extends Base implements Comparable<Sample> {
                private static final int LIMIT = 3
                String id, group
                static { println 'loaded' }
                Sample(String id) { this.id = id }
                public static <T> List<T> wrap(T item, Object... rest) throws IOException { [item] }
                enum Kind { SHORT(1), LONG(2); Kind(size) { } }
            }
            """));
        Assert.True(file.Statements[0] is ImportDeclaration { Name: "groovy.json", IsWildcard: true });
        var type = Assert.IsType<ClassDeclaration>(file.Statements[1]);
        Assert.Equal("(Annotation (: 'includeNames' True))", Shape.Of(type.Annotations));
        Assert.Equal([("LIMIT", true), ("id", false), ("group", false)], type.Members.Fields.Select(field => (field.Name, field.IsStatic)));
        Assert.Single(type.Members.Constructors);
        Assert.Single(type.Members.StaticInitializers);
        Assert.True(type.Members.Methods is [{ Name: "wrap", IsStatic: true, Parameters: [_, { IsVariadic: true }] }]);
        Assert.True(type.Members.NestedTypes is [EnumDeclaration { Constants.Count: 2, Members.Constructors.Count: 1 }]);
    }
}
