using System.Numerics;

namespace Sluice.Syntax.Tests;

public sealed class ExpressionTests
{
    [Theory]
    [InlineData("1 + 2 * 3", "(Add 1 (Multiply 2 3))")]
    [InlineData("1 - 2 - 3", "(Subtract (Subtract 1 2) 3)")]
    [InlineData("-2 ** 2", "(Negate (Power 2 2))")]
    [InlineData("2 ** -1", "(Power 2 (Negate 1))")]
    [InlineData("!a in b", "(In (Not a) b)")]
    [InlineData("a !in b && c !instanceof Map", "(And (NotIn a b) (InstanceOf c <Map>))")]
    [InlineData("a | b & c | d", "(BitwiseOr (BitwiseOr a (BitwiseAnd b c)) d)")]
    [InlineData("1..<n + 1", "(Range 1 (Add n 1))")]
    [InlineData("a >>> 1 >> 2 > 3", "(Greater (RightShift (UnsignedRightShift a 1) 2) 3)")]
    [InlineData("a ?: b ? c : d", "(Elvis a (Conditional b c d))")]
    [InlineData("a / 2 as int", "(Cast (Divide a 2) <int>)")]
    [InlineData("a as Boolean ? 1 : 0", "(Conditional (Cast a <Boolean>) 1 0)")]
    [InlineData("(int) a / 2", "(Divide (Cast a <int>) 2)")]
    [InlineData("(Limit) - 1", "(Subtract Limit 1)")]
    [InlineData("a = b += 1", "(= a (Add= b 1))")]
    [InlineData("(a, b) = pair", "(MultipleAssignment a b pair)")]
    public void Operators_bind_as_in_Groovy(string code, string shape) => Assert.Equal(shape, Shape.OfScript(code));

    [Theory]
    [InlineData("a\n  .b()\n  // why\n  ?.c", "(?.c (.b() a))")]
    [InlineData("a\n  | b\n  | c", "(BitwiseOr (BitwiseOr a b) c)")]
    [InlineData("a\n  ? b\n  : c", "(Conditional a b c)")]
    [InlineData("a +\n  b", "(Add a b)")]
    [InlineData("a \\\n  + b", "(Add a b)")]
    [InlineData("(a\n  + b)", "(Add a b)")]
    [InlineData("a\n-b", "a (Negate b)")]
    [InlineData("a\n[b]", "a (List b)")]
    [InlineData("a\n(b)", "a b")]
    [InlineData("f({ a\n-b })", "(f() (Closure a (Negate b)))")]
    public void A_line_end_closes_a_statement_unless_it_cannot_begin_the_next(string code, string shape) =>
        Assert.Equal(shape, Shape.OfScript(code));

    [Theory]
    [InlineData("tuple val(meta), path('*.bam'), emit: bam", "(tuple() (val() meta) (path() '*.bam') (: 'emit' bam))")]
    [InlineData("path('a.txt'), emit: a", "(path() 'a.txt' (: 'emit' a))")]
    [InlineData("path (a) + b, optional: true", "(path() (Add a b) (: 'optional' True))")]
    [InlineData("publishDir { dir }, mode: 'copy'", "(publishDir() (Closure dir) (: 'mode' 'copy'))")]
    [InlineData("log.info 'hello'", "(.info() log 'hello')")]
    [InlineData("file x from a.mix(b) into c, d", "(.into() (.from() (file() x) (.mix() a b)) c d)")]
    [InlineData("def a = f(1), b = 2", "(Variable (a (f() 1)) (b 2))")]
    [InlineData("items.inject(0) { a, b -> a }", "(.inject() items 0 (Closure (a) (b) a))")]
    [InlineData("f(*items, *: options)", "(f() (Spread items) (: options))")]
    [InlineData("handlers[0](x)", "(Invoke (Index handlers 0) x)")]
    [InlineData("files*.name.&size", "(MethodPointer (*.name files))")]
    [InlineData("a.\"$b\"(1)", "(ComputedMethodCall a \"{b}\" 1)")]
    [InlineData("sort((a, b) -> a <=> b)", "(sort() (Closure (a) (b) (Compare a b)))")]
    public void Calls_are_read_with_or_without_parentheses(string code, string shape) => Assert.Equal(shape, Shape.OfScript(code));

    [Theory]
    [InlineData("[a: 1, (b): 2, 'c d': 3, default: 4, true: 5,]", "(Map (: 'a' 1) (: b 2) (: 'c d' 3) (: 'default' 4) (: True 5))")]
    [InlineData("[a ? b : c]", "(List (Conditional a b c))")]
    [InlineData("[:]", "(Map)")]
    [InlineData("a[1, 2]", "(Index a (List 1 2))")]
    [InlineData("a?[0]", "(Index a 0)")]
    [InlineData("a ?[0] : [1]", "(Conditional a (List 0) (List 1))")]
    public void Collections_and_indices_are_told_apart(string code, string shape) => Assert.Equal(shape, Shape.OfScript(code));

    [Theory]
    [InlineData(@"'a\tb\u0041\101\$c'", "'a\tbAA$c'")]
    [InlineData("\"$a.b. ${c + \"}\"}\"", "\"{(.b a)}. {(Add c '}')}\"")]
    [InlineData("\"\"\"a \\\n b \"c\"\"\"\"", "'a  b \"c\"'")]
    [InlineData("\"${-> a}\"", "\"{(Closure a)}\"")]
    [InlineData(@"x = /\d+\/$a$/", "(= x \"\\d+/{a}$\")")]
    [InlineData("x = $/a/b$$c\\/$", "(= x 'a/b$c\\')")]
    [InlineData("a / b / c", "(Divide (Divide a b) c)")]
    [InlineData("a.default / b / c", "(Divide (Divide (.default a) b) c)")]
    [InlineData("'// not /* a comment'", "'// not /* a comment'")]
    public void Each_kind_of_string_has_its_own_escapes(string code, string shape) => Assert.Equal(shape, Shape.OfScript(code));

    [Theory]
    [InlineData("1_000", 1000)]
    [InlineData("0xFe", 254)]
    [InlineData("0b101", 5)]
    [InlineData("031", 25)]
    [InlineData("2147483648", 2147483648L)]
    [InlineData("1L", 1L)]
    [InlineData("1.5d", 1.5)]
    [InlineData("2f", 2f)]
    public void A_number_has_the_smallest_type_that_holds_it(string code, object value) =>
        Assert.Equal(value, Assert.IsType<LiteralExpression>(Expression(code)).Value);

    [Theory]
    [InlineData("1.50", 150, 2)]
    [InlineData("1.59e7", 159, -5)]
    [InlineData("1E-3", 1, 3)]
    [InlineData(".5", 5, 1)]
    public void A_decimal_keeps_its_digits(string code, int unscaled, int scale)
    {
        var number = Assert.IsType<DecimalExpression>(Expression(code));
        Assert.Equal((new BigInteger(unscaled), scale), (number.Unscaled, number.Scale));
    }

    [Fact]
    public void A_unit_is_a_property_of_a_number() => Assert.Equal("(Multiply (.d 2) (.GB (Decimal)))", Shape.OfScript("2.d * 1.5.GB"));

    [Theory]
    [InlineData('$', "echo \"$a\" ${b} \\$c $(date) \\d", "\"echo \"{a}\" {b} $c $(date) \\d\"")]
    [InlineData('!', "echo !{a} $b \\n !c", "\"echo {a} $b \\n !c\"")]
    public void A_template_is_the_body_of_a_string(char marker, string text, string shape) =>
        Assert.Equal(shape, Shape.Of(Parser.ParseTemplate(new SourceText("run.sh", text), marker)));

    [Fact]
    public void A_node_knows_its_place_and_its_text()
    {
        var call = Shape.Script("// first\nx =  (a + b).round(2)\n").DescendantsAndSelf().OfType<MethodCall>().Single();
        Assert.Equal(("main.nf:2:6", "(a + b).round(2)"), (call.Span.ToString(), call.Span.Text));
    }

    private static Expression Expression(string code) => Parser.ParseExpression(new SourceText("expression", code));
}
