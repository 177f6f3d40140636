using System.Numerics;
using System.Text;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Budgeting;

/// <summary>
/// The budgets on single values. Every method's result is checked; one that can make far more than it was given also asks
/// beforehand. A small value costs one comparison.
/// </summary>
public static class Sizes
{
    private const int Small = 1024;
    private const double DigitsInABit = 0.30103;

    /// <summary>Asks leave for a string of this length.</summary>
    public static void RequireString(long length)
    {
        if (length > Small && Meter.Watched is { } meter)
        {
            CheckString(meter, length, comingBytes: length * sizeof(char));
        }
    }

    /// <summary>Asks leave for a collection of this size.</summary>
    public static void RequireCollection(double count)
    {
        if (count > Small && Meter.Watched is { } meter)
        {
            CheckCollection(meter, count, comingBytes: (long)count * IntPtr.Size);
        }
    }

    /// <summary>Checks a text that is being built.</summary>
    public static StringBuilder Checked(this StringBuilder text)
    {
        CheckString(text.Length);
        return text;
    }

    /// <summary>Checks the length so far of a string that is being built.</summary>
    internal static void CheckString(long length)
    {
        if (length > Small && Meter.Watched is { } meter)
        {
            CheckString(meter, length, comingBytes: 0);
        }
    }

    /// <summary>Checks the size so far of a collection that is being built.</summary>
    internal static void CheckCollection(long count)
    {
        if (count > Small && Meter.Watched is { } meter)
        {
            CheckCollection(meter, count, comingBytes: 0);
        }
    }

    internal static void RequireNumber(long bits)
    {
        if (bits > Small && Meter.Watched is { } meter && bits * DigitsInABit > meter.Budgets.NumberDigits)
        {
            throw meter.Stop("numberDigits", $"A number would have more than {meter.Budgets.NumberDigits:N0} digits");
        }
    }

    /// <summary>Checks a value that has been made or changed.</summary>
    internal static object? Checked(object? value)
    {
        switch (value)
        {
            case null or int or bool:
                break;
            case string text:
                CheckString(text.Length);
                break;
            case StringBuilder text:
                CheckString(text.Length);
                break;
            case BigInteger number:
                RequireNumber(number.GetBitLength());
                break;
            case BigDecimal number:
                RequireNumber(Math.Max(number.Unscaled.GetBitLength(), (long)(Math.Abs((long)number.Scale) / DigitsInABit)));
                break;
            default:
                CheckCollection(CountOf(value));
                break;
        }

        return value;
    }

    /// <summary><c>string.Join</c>, which stops as soon as the parts are too long.</summary>
    internal static string Join(string separator, IEnumerable<string> parts)
    {
        var (text, isFirst) = (new StringBuilder(), true);
        foreach (var part in parts)
        {
            text.Append(isFirst ? "" : separator).Append(part).Checked();
            isFirst = false;
        }

        return text.ToString();
    }

    internal static string Concat(string first, string second)
    {
        RequireString((long)first.Length + second.Length);
        return first + second;
    }

    private static int CountOf(object value) => value switch
    {
        List<object?> list => list.Count,
        MapValue map => map.Count,
        SetValue set => set.Count,
        _ => 0,
    };

    private static void CheckString(Meter meter, long length, long comingBytes)
    {
        if (length > meter.Budgets.StringLength)
        {
            throw meter.Stop("stringLength", $"A string would be longer than {meter.Budgets.StringLength:N0} characters");
        }

        meter.Check(comingBytes);
    }

    private static void CheckCollection(Meter meter, double count, long comingBytes)
    {
        if (count > meter.Budgets.CollectionSize)
        {
            throw meter.Stop("collectionSize", $"A collection would have more than {meter.Budgets.CollectionSize:N0} items");
        }

        meter.Check(comingBytes);
    }
}
