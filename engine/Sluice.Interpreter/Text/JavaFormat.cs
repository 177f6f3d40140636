using System.Globalization;
using System.Numerics;
using System.Text;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Text;

/// <summary>Java's <c>String.format</c>.</summary>
internal static class JavaFormat
{
    private const int DefaultPrecision = 6;

    public static string Apply(string format, IReadOnlyList<object?> arguments)
    {
        var output = new StringBuilder();
        var (position, next, previous) = (0, 0, 0);
        while (format.IndexOf('%', position) is >= 0 and var start)
        {
            output.Append(format, position, start - position).Checked();
            var specifier = Specifier.Read(format, start, out position);
            Sizes.RequireString(specifier.Width);
            if (specifier.Conversion is '%' or 'n')
            {
                output.Append(specifier.Pad(specifier.Conversion == 'n' ? "\n" : "%"));
                continue;
            }

            previous = specifier.Has('<') ? previous : (specifier.Argument - 1) ?? next++;
            var value = previous >= 0 && previous < arguments.Count
                ? arguments[previous]
                : throw Invalid($"No argument for the format specifier '{format[start..position]}'");
            var text = Convert(specifier, value);
            output.Append(specifier.Pad(char.IsUpper(specifier.Conversion) ? text.ToUpperInvariant() : text));
        }

        return output.Append(format, position, format.Length - position).ToString();
    }

    /// <summary>Puts a comma between the groups of digits of a whole number.</summary>
    public static string Group(string digits, int size = 3)
    {
        for (var place = digits.Length - size; place > 0; place -= size)
        {
            digits = digits.Insert(place, ",");
        }

        return digits;
    }

    private static string Convert(Specifier specifier, object? value) => (char.ToLowerInvariant(specifier.Conversion), value) switch
    {
        ('b', _) => specifier.Truncate(value is null or false ? "false" : "true"),
        ('s', _) or (_, null) => specifier.Truncate(Printing.ToText(value)),
        ('h', _) => Equality.Hash(value).ToString("x", CultureInfo.InvariantCulture),
        ('c', char or int) => char.ConvertFromUtf32(Conversions.ToInt(value)),
        ('d', int or long or BigInteger) => Signed(specifier, value, number => number.ToPlainString()),
        ('x' or 'o', int or long or BigInteger) => Radix(specifier, value),
        ('f' or 'e' or 'g', double or float) when !double.IsFinite(Conversions.ToDouble(value)) => Printing.ToText(value),
        ('f' or 'e' or 'g', double or float or BigDecimal) => Signed(specifier, value, number => Fractional(specifier, number)),
        ('t', IFormattableTime time) => time.Format(specifier.TimeField),
        _ => throw Invalid($"The format %{specifier.Conversion} cannot show {TypeNames.Describe(value)}"),
    };

    private static string Fractional(Specifier specifier, BigDecimal number)
    {
        var precision = specifier.Precision ?? DefaultPrecision;
        switch (char.ToLowerInvariant(specifier.Conversion))
        {
            case 'f':
                return number.WithScale(precision).ToPlainString();
            case 'e':
                return Scientific(number, precision);
            default:
                precision = Math.Max(precision, 1);
                var exponent = ExponentOf(number.WithPrecision(precision));
                return exponent < -4 || exponent >= precision
                    ? Scientific(number, precision - 1)
                    : number.WithScale(precision - 1 - exponent).ToPlainString();
        }
    }

    private static int ExponentOf(BigDecimal number) => number.Unscaled.IsZero ? 0 : number.Precision - 1 - number.Scale;

    private static string Scientific(BigDecimal number, int places)
    {
        var rounded = number.WithPrecision(places + 1);
        var exponent = ExponentOf(rounded);
        var mantissa = new BigDecimal(rounded.Unscaled, rounded.Scale + exponent).WithScale(places);
        return string.Create(CultureInfo.InvariantCulture, $"{mantissa.ToPlainString()}e{exponent:+00;-00}");
    }

    private static string Signed(Specifier specifier, object value, Func<BigDecimal, string> print)
    {
        var number = Conversions.ToBigDecimal(value is float narrow ? (double)narrow : value);
        var isNegative = number.Unscaled.Sign < 0;
        var digits = print(isNegative ? number.Negate() : number);
        if (specifier.Has(','))
        {
            var point = digits.Contains('.') ? digits.IndexOf('.') : digits.Length;
            digits = Group(digits[..point]) + digits[point..];
        }

        var (prefix, suffix) = isNegative
            ? specifier.Has('(') ? ("(", ")") : ("-", "")
            : (specifier.Has('+') ? "+" : specifier.Has(' ') ? " " : "", "");
        return specifier.PadWithZeros(prefix, digits + suffix);
    }

    private static string Radix(Specifier specifier, object value)
    {
        var isOctal = specifier.Conversion == 'o';
        var bits = value switch
        {
            int number => (uint)number,
            long number => (ulong)number,
            _ => (BigInteger)value,
        };
        return specifier.PadWithZeros(!specifier.Has('#') ? "" : isOctal ? "0" : "0x", NumberText.InRadix(bits, isOctal ? 8 : 16));
    }

    private static ScriptException Invalid(string message) => new("IllegalFormatException", message);

    /// <summary><c>%[argument$][flags][width][.precision]conversion</c></summary>
    private readonly record struct Specifier(int? Argument, string Flags, int Width, int? Precision, char Conversion, char TimeField)
    {
        public static Specifier Read(string format, int start, out int end)
        {
            var position = start + 1;
            var argument = ReadNumber();
            if (!Skip('$'))
            {
                (argument, position) = (null, start + 1);
            }

            var flags = ReadWhile("-#+ 0,(<".Contains);
            var width = ReadNumber() ?? 0;
            var precision = Skip('.') ? ReadNumber() : null;
            var conversion = ReadLetter();
            var specifier = new Specifier(argument, flags, width, precision, conversion, conversion is 't' or 'T' ? ReadLetter() : ' ');
            end = position;
            return "bBhHsScCdoxXeEfgGtT%n".Contains(conversion) ? specifier : throw Invalid($"Unknown format conversion '%{conversion}'");

            bool Skip(char mark)
            {
                var isThere = position < format.Length && format[position] == mark;
                position += isThere ? 1 : 0;
                return isThere;
            }

            char ReadLetter() => position < format.Length ? format[position++] : throw Invalid($"The format '{format}' ends after a %");

            int? ReadNumber() => int.TryParse(ReadWhile(char.IsAsciiDigit), CultureInfo.InvariantCulture, out var number) ? number : null;

            string ReadWhile(Func<char, bool> belongs)
            {
                var run = string.Concat(format.Skip(position).TakeWhile(belongs));
                position += run.Length;
                return run;
            }
        }

        public bool Has(char flag) => Flags.Contains(flag);

        public string Truncate(string text) => Precision < text.Length ? text[..Precision.Value] : text;

        public string Pad(string text) => Has('-') ? text.PadRight(Width) : text.PadLeft(Width);

        public string PadWithZeros(string prefix, string digits) =>
            prefix + (Has('0') ? digits.PadLeft(Math.Max(0, Width - prefix.Length), '0') : digits);
    }
}

/// <summary>A date or time that <c>%t</c> can show.</summary>
internal interface IFormattableTime
{
    /// <summary>How it is written in JSON and YAML.</summary>
    string DataText { get; }

    /// <summary>The part that a letter after <c>%t</c> names.</summary>
    string Format(char field);
}
