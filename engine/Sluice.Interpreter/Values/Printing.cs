using System.Globalization;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;

namespace Sluice.Interpreter.Values;

public static class Printing
{
    /// <summary>What <c>println</c> and interpolation show.</summary>
    public static string ToText(object? value) => value switch
    {
        string text => text,
        null => "null",
        bool flag => flag ? "true" : "false",
        int number => number.ToString(CultureInfo.InvariantCulture),
        double number => FloatingPoint(number, number.ToString("R", CultureInfo.InvariantCulture)),
        float number => FloatingPoint(number, number.ToString("R", CultureInfo.InvariantCulture)),
        IScriptObject custom => OfOther(custom),
        RangeValue range => range.ToString(),
        MapValue map => OfMap(map, ToText),
        IReadOnlyCollection<object?> items and not BlankSeparatedList => OfCollection(items, ToText),
        _ => OfOther(value),
    };

    /// <summary>The value as it would be written in a script, with its strings quoted.</summary>
    public static string Inspect(object? value) => Conversions.Unwrap(value) switch
    {
        string or GString => Quote(ToText(value)),
        RangeValue range => $"{Inspect(range.Start)}{range.Operator}{Inspect(range.End)}",
        MapValue map => OfMap(map, Inspect),
        IReadOnlyCollection<object?> items => OfCollection(items, Inspect),
        _ => ToText(value),
    };

    private static string OfOther(object value)
    {
        StackGuard.Check();
        return value switch
        {
            IScriptObject custom => custom.ToText(),
            BlankSeparatedList files => Sizes.Join(" ", files.Select(ToText)),
            _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
        };
    }

    private static string OfMap(MapValue map, Func<object?, string> print)
    {
        StackGuard.Check();
        var entries = map.Select(entry => $"{print(entry.Key)}:{(entry.Value == map ? "(this Map)" : print(entry.Value))}");
        return map.Count == 0 ? "[:]" : $"[{Sizes.Join(", ", entries)}]";
    }

    private static string OfCollection(IReadOnlyCollection<object?> items, Func<object?, string> print)
    {
        StackGuard.Check();
        return $"[{Sizes.Join(", ", items.Select(item => item == items ? "(this Collection)" : print(item)))}]";
    }

    private static string Quote(string text)
    {
        var escaped = text.Replace("\\", @"\\").Replace("'", @"\'").Replace("\n", @"\n").Replace("\r", @"\r").Replace("\t", @"\t");
        return $"'{escaped}'";
    }

    // Java always shows a fraction, and changes to an exponent below a thousandth and from ten million.
    private static string FloatingPoint(double value, string shortest)
    {
        if (!double.IsFinite(value))
        {
            return shortest;
        }

        var sign = double.IsNegative(value) ? "-" : "";
        var exact = BigDecimal.Parse(shortest.TrimStart('-')).WithoutTrailingZeros();
        if (Math.Abs(value) is 0 or (>= 1e-3 and < 1e7))
        {
            return sign + exact.WithScale(Math.Max(exact.Scale, 1)).ToPlainString();
        }

        var digits = exact.Unscaled.ToString(CultureInfo.InvariantCulture);
        return $"{sign}{digits.PadRight(2, '0').Insert(1, ".")}E{digits.Length - 1 - exact.Scale}";
    }
}
