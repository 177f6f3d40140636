using CsCheck;

namespace Sluice.Syntax.Tests;

public sealed class ParserPropertyTests
{
    private static readonly string[] Fragments =
    [
        "a", "B", "1", "1.5e", "0x", "'s'", "\"$a\"", "\"${", "\"", "'''", "/", "$/", "\\", "\n", ";", ",", ".", ":", "?", "=", "->",
        "<", ">", "*", "+", "!", "@", "|", "..", "(", ")", "[", "]", "{", "}", "()", "[]", "{}", "def", "if", "else", "for", "in", "as",
        "new", "switch", "case", "try", "catch", "class", "enum", "static", "import", "process", "workflow", "include", "from",
        "params", "output", "record", "input:", "script:", "take:", "withName:", "/*", "*/", "//", "\0", "\uD83D",
    ];

    private static readonly string[] Statements =
    [
        "x = '''a\n  b\\\n  c'''", "println \"\"\"one ${x}\ntwo\"\"\"", "y = /a\nb/ // note",
        "/* a\n b */ items\n  .collect { v ->\n v * 2 }", "z = 1 \\\n + 2",
        "process A {\n tag \"$x\"\n input:\n tuple val(a), path(b)\n script:\n \"\"\"\n cat $b \\\\\n  > out\n \"\"\"\n}",
        "workflow B {\n take:\n a: Channel<Path>\n main:\n a | A | view\n}",
        "class C { int n = 1\n static f(a, b = [k: 1]) { for (i in 0..a) { try { g(i) } catch (e) { throw e } } } }",
        "switch (x) {\n case 1: y = (int) z; break\n default: assert x : 'no'\n}",
    ];

    private static readonly Gen<string> Programs = Gen.OneOf(Statements).Array[1, 6].Select(lines => string.Join('\n', lines));

    [Fact]
    public void Any_sequence_of_tokens_is_parsed_or_refused() =>
        Gen.OneOf(Fragments).Array[0, 12].Select(words => string.Join(' ', words)).Seeded().Sample(ParseOrRefuse, iter: 5000);

    [Fact]
    public void Any_damage_to_a_program_is_parsed_or_refused() =>
        Programs.SelectMany(code => Gen.Select(Gen.Int[0, code.Length - 1], Gen.Int[0, 3], Gen.OneOf(Fragments))
                .Select((at, length, fragment) => code.Remove(at, Math.Min(length, code.Length - at)).Insert(at, fragment)))
            .Seeded().Sample(ParseOrRefuse, iter: 5000);

    [Fact]
    public void Fuzzed_programs_are_parsed_or_refused() => new Fuzzer(Statements, Fragments).TryText(1000, ParseOrRefuse, _ => false);

    [Fact]
    public void Any_pair_of_tokens_repeated_at_length_is_parsed_or_refused()
    {
        string[] starts = ["", "def ", "class A { ", "process A { ", "x = "];
        var units = Fragments.SelectMany(_ => Fragments, (first, second) => $"{first} {second} ").ToList();
        var programs = starts.SelectMany(_ => units, (start, unit) => (Start: start, Unit: unit))
            .Where((_, index) => index % 199 < Fuzzer.Scale);

        Fuzzer.Try(
            programs,
            program => $"{program}",
            program => ParseOrRefuse(program.Start + string.Concat(Enumerable.Repeat(program.Unit, 5000))),
            _ => false);
    }

    [Fact]
    public void Long_chains_inside_each_other_are_refused()
    {
        var chain = string.Concat(Enumerable.Repeat(" + 1", 900));
        var code = new string('(', 50) + "1" + string.Concat(Enumerable.Repeat($"{chain})", 50));

        Assert.Contains("(budget: nesting)", Assert.Throws<SyntaxException>(() => Shape.Script(code)).Reason);
    }

    [Fact]
    public void A_byte_order_mark_and_other_line_ends_change_nothing() =>
        Gen.Select(Programs, Gen.OneOf("", "\uFEFF"), Gen.OneOf("\n", "\r\n", "\r")).Seeded().Sample(
            (code, mark, lineEnd) =>
            {
                var (clean, saved) = (Shape.Script(code), Shape.Script(mark + code.Replace("\n", lineEnd)));
                Assert.Equal(Shape.Of(clean), Shape.Of(saved));
                Assert.Equal(Positions(clean), Positions(saved));
            });

    private static IEnumerable<string> Positions(Node tree) => tree.DescendantsAndSelf().Select(node => node.Span.ToString());

    private static void ParseOrRefuse(string code)
    {
        Func<SourceText, Node>[] parsers = [Parser.ParseScript, Parser.ParseConfig, source => Parser.ParseTemplate(source)];
        foreach (var parse in parsers)
        {
            var source = new SourceText("input", code);
            try
            {
                Assert.All(parse(source).DescendantsAndSelf(), node => Assert.InRange(node.Span.End, node.Span.Start, source.Text.Length));
            }
            catch (SyntaxException error)
            {
                Assert.Matches(@"^input:\d+:\d+: ", error.Message);
            }
        }
    }
}
