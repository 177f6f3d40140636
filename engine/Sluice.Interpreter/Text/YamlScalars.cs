using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Text;

/// <summary>What a scalar without quotes or tag means in YAML 1.1.</summary>
internal static class YamlScalars
{
    public static object? Resolve(string text) => text switch
    {
        "" or "~" or "null" or "Null" or "NULL" => null,
        "true" or "True" or "TRUE" or "yes" or "Yes" or "YES" or "on" or "On" or "ON" => true,
        "false" or "False" or "FALSE" or "no" or "No" or "NO" or "off" or "Off" or "OFF" => false,
        ".inf" or "+.inf" or ".Inf" or ".INF" => double.PositiveInfinity,
        "-.inf" or "-.Inf" or "-.INF" => double.NegativeInfinity,
        ".nan" or ".NaN" or ".NAN" => double.NaN,
        [(>= '0' and <= '9') or '+' or '-' or '.', ..] => ResolveNumber(text.Replace("_", "")) ?? text,
        _ => text,
    };

    private static object? ResolveNumber(string text)
    {
        var unsigned = text is ['+' or '-', .. var rest] ? rest : text;
        var (digits, radix) = unsigned switch
        {
            ['0', 'x', .. var hexadecimal] when hexadecimal.All(char.IsAsciiHexDigit) => (hexadecimal, 16),
            ['0', 'b', .. var binary] when binary.All(digit => digit is '0' or '1') => (binary, 2),
            ['0', ..] when unsigned.All(digit => digit is >= '0' and <= '7') => (unsigned, 8),
            [not '0', ..] when unsigned.All(char.IsAsciiDigit) => (unsigned, 10),
            _ => ("", 0),
        };
        if (digits.Length > 0)
        {
            return Conversions.Narrow(NumberText.ParseRadix(digits, radix) * (text[0] == '-' ? -1 : 1));
        }

        return text.AsSpan().ContainsAny('.', 'e', 'E') ? NumberText.TryDecimal(text)?.ToDouble() : null;
    }
}
