using System.Numerics;
using CsCheck;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Tests;

public sealed class PropertyTests
{
    private static readonly Gen<BigDecimal> Decimals =
        Gen.Select(Gen.Long, Gen.Int[-5, 20], (digits, scale) => new BigDecimal(digits, scale));

    private static readonly Gen<string> Texts = Gen.String[Gen.Char["ab01 .:#-'\"\\\n\té[]{},*&eE$^|()?+"], 0, 8];

    private static readonly Gen<object?> Data = Gen.Recursive<object?>((depth, inner) => depth > 2
        ? Gen.OneOf(
            Texts.Select(text => (object?)text),
            Gen.Long.Select(number => (object?)number),
            Gen.Bool.Nullable().Select(flag => (object?)flag))
        : Gen.OneOf(
            inner,
            inner.List[0, 3].Select(items => (object?)items),
            Gen.Select(Texts, inner, (key, value) => new KeyValuePair<object?, object?>(key, value)).List[0, 3]
                .Select(pairs => (object?)new MapValue(pairs))));

    [Fact]
    public void A_decimal_reads_back_with_its_scale() => Decimals.Seeded().Sample(
        number => BigDecimal.TryParse(number.ToString(), out var read) && (read.Unscaled, read.Scale) == (number.Unscaled, number.Scale));

    [Fact]
    public void A_double_reads_back_from_its_text() => Gen.Double.Where(double.IsFinite).Seeded().Sample(
        number => double.Parse(Printing.ToText(number), System.Globalization.CultureInfo.InvariantCulture) == number);

    [Fact]
    public void Division_undoes_multiplication() =>
        Gen.Select(Decimals, Decimals.Where(divisor => !divisor.Unscaled.IsZero))
            .Seeded().Sample((left, right) => Holds("(a * b) / b == a", left, right));

    [Fact]
    public void A_number_is_one_key_in_every_type() => Gen.Int.Seeded().Sample(
        number =>
        {
            object?[] forms = [number, (long)number, (double)number, new BigInteger(number), new BigDecimal(number * 100L, 2)];
            return new SetValue(forms).Count == 1;
        });

    [Fact]
    public void Json_reads_back() =>
        Gen.Select(Data, Gen.Bool)
            .Seeded().Sample((value, pretty) => Equality.AreEqual(JsonText.Parse(JsonText.Write(value, pretty)), value));

    [Fact]
    public void Yaml_reads_back() => Data.Seeded().Sample(
        value => Equality.AreEqual(YamlText.Parse(YamlText.Write(value)), value),
        iter: 1000,
        print: value => $"{JsonText.Write(value)} as {JsonText.Write(YamlText.Write(value))}");

    [Fact]
    public void Sorting_is_stable() => Gen.Int[0, 99].List[0, 50].Seeded().Sample(
        numbers => Holds(
            "a.toSorted { it % 7 } == b",
            numbers.Cast<object?>().ToList(),
            numbers.OrderBy(item => item % 7).Cast<object?>().ToList()));

    [Fact]
    public void A_quoted_pattern_matches_its_text() =>
        Texts.Seeded().Sample(text => Holds("a ==~ java.util.regex.Pattern.quote(a)", text, null));

    [Fact]
    public void Any_pattern_matches_or_is_refused_as_a_pattern() => Gen.Select(Texts, Texts).Seeded().Sample(
        (pattern, text) => Holds("try { b ==~ a; b.split(a); true } catch (PatternSyntaxException e) { true }", pattern, text),
        iter: 2000);

    [Fact]
    public void Whole_seconds_read_back_from_a_durations_text() =>
        Gen.Long[0, 10_000_000].Select(seconds => new Duration(seconds * 1000))
            .Seeded().Sample(time => Duration.Parse(time.ToString()) == time);

    private static bool Holds(string code, object? first, object? second)
    {
        using var script = new TestScript();
        script.Scope.Declare("a", first);
        script.Scope.Declare("b", second);
        return script.Run(code) is true;
    }
}
