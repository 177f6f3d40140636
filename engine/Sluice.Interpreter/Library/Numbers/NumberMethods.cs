using System.Numerics;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Library.Collections;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using static Sluice.Interpreter.Values.Arithmetic;
using static Sluice.Interpreter.Values.Conversions;

namespace Sluice.Interpreter.Library.Numbers;

internal static class NumberMethods
{
    public static MethodTable<object> Table { get; } = QuantityMethods.AddUnits(new MethodTable<object>())
        .Add("plus", 1, (number, call) =>
            call[0] is string or GString ? Printing.ToText(number) + call.Text(0) : Add(number, call.Number(0)))
        .Add("minus", 1, (number, call) => Subtract(number, call.Number(0)))
        .Add("multiply", 1, (number, call) =>
            call[0] is Duration or MemoryUnit ? call.Runtime.CallMethod(call[0], call.Name, number) : Multiply(number, call.Number(0)))
        .Add("div", 1, (number, call) => Divide(number, call.Number(0)))
        .Add("mod", 1, (number, call) => Remainder(number, call.Number(0)))
        .Add("intdiv", 1, (number, call) => Integral(number, call.Number(0), BigInteger.Divide))
        .Add("power", 1, (number, call) => Power(number, call.Number(0)))
        .Alias("plus", "add")
        .Alias("minus", "subtract")
        .Alias("mod", "remainder")
        .Alias("intdiv", "divide")
        .Alias("power", "pow")
        .Add("and", 1, (number, call) => Integral(number, call.Number(0), (left, right) => left & right))
        .Add("or", 1, (number, call) => Integral(number, call.Number(0), (left, right) => left | right))
        .Add("xor", 1, (number, call) => Integral(number, call.Number(0), (left, right) => left ^ right))
        .Add("bitwiseNegate", 0, (number, _) => Integral(number, 0, (value, _) => ~value))
        .Add("leftShift", 1, (number, call) => Integral(number, Distance(number, call), (value, distance) => value << (int)distance))
        .Add("rightShift", 1, (number, call) => Integral(number, Distance(number, call), (value, distance) => value >> (int)distance))
        .Add("rightShiftUnsigned", 1, (number, call) =>
            number is int narrow ? narrow >>> call.Integer(0) : (object)(ToLong(number) >>> call.Integer(0)))
        .Add("next", 0, (number, _) => Add(number, 1))
        .Add("previous", 0, (number, _) => Subtract(number, 1))
        .Add("negative", 0, (number, _) => Negate(number))
        .Alias("negative", "negate", "unaryMinus")
        .Add("abs", 0, (number, _) => Abs(number))
        .Add("signum", 0, (number, _) => Compare(number, 0))
        .Add("min", 1, (number, call) => Compare(number, call.Number(0)) <= 0 ? number : call[0])
        .Add("max", 1, (number, call) => Compare(number, call.Number(0)) >= 0 ? number : call[0])
        .Add("round", 0, (number, _) =>
            number is float narrow ? (int)Round(narrow) : IsIntegral(number) ? number : (object)Round(ToDouble(number)))
        .Add("round", 1, (number, call) => WithPlaces(number, call.Integer(0), RoundingMode.HalfUp))
        .Add("trunc", 0, 1, (number, call) => WithPlaces(number, call.Count == 0 ? 0 : call.Integer(0), RoundingMode.Down))
        .Add("intValue", 0, (number, _) => ToInt(number))
        .Alias("intValue", "toInteger", "intValueExact")
        .Add("longValue", 0, (number, _) => ToLong(number))
        .Alias("longValue", "toLong", "longValueExact")
        .Add("doubleValue", 0, (number, _) => ToDouble(number))
        .Alias("doubleValue", "toDouble")
        .Add("floatValue", 0, (number, _) => (float)ToDouble(number))
        .Alias("floatValue", "toFloat")
        .Add("toBigInteger", 0, (number, _) => ToBigInteger(number))
        .Add("toBigDecimal", 0, (number, _) => ToBigDecimal(number))
        .Add("toString", 1, (number, call) => NumberText.InRadix(ToBigInteger(number), call.Integer(0)))
        .Add("isNaN", 0, (number, _) => double.IsNaN(ToDouble(number)))
        .Add("isInfinite", 0, (number, _) => double.IsInfinity(ToDouble(number)))
        .AddAction("times", 1, 1, (number, call) =>
            TraversalMethods.Each(number, Count(0, ToInt(number), 1, includesEnd: false), call.Closure(0)))
        .AddAction("upto", 2, 2, (number, call) => CountTowards(number, 1, call))
        .AddAction("downto", 2, 2, (number, call) => CountTowards(number, -1, call))
        .AddAction("step", 3, 3, (number, call) =>
            TraversalMethods.Each(number, Count(number, call.Number(0), call.Number(1), includesEnd: false), call.Closure(2)));

    public static object Abs(object number) => Compare(number, 0) < 0 ? Negate(number) : number;

    /// <summary>Java's rounding, in which a half goes up even below zero.</summary>
    public static long Round(double number) => (long)(number - Math.Floor(number) >= 0.5 ? Math.Ceiling(number) : Math.Floor(number));

    private static int Distance(object number, Call call) => number switch
    {
        int => call.Integer(0) & 31,
        long => call.Integer(0) & 63,
        _ => BigDistance(call.Integer(0)),
    };

    private static int BigDistance(int distance)
    {
        Sizes.RequireNumber(Math.Abs((long)distance));
        return distance;
    }

    private static object WithPlaces(object number, int places, RoundingMode mode)
    {
        if (IsIntegral(number) || !double.IsFinite(ToDouble(number)))
        {
            return number;
        }

        // Groovy scales in floating point, so 1.005d rounds down as its binary value does.
        var scale = Math.Pow(10, places);
        var rounded = (mode == RoundingMode.Down
            ? Math.Truncate(ToDouble(number) * scale)
            : Math.Floor((ToDouble(number) * scale) + 0.5)) / scale;
        return number is float ? (float)rounded : (object)rounded;
    }

    private static void CountTowards(object start, int step, Call call)
    {
        var end = Compare(call.Number(0), start) * step >= 0
            ? call.Number(0)
            : throw call.Mismatch(0, $"{(step > 0 ? "at least" : "at most")} {start}");
        TraversalMethods.Each(start, Count(start, end, step, includesEnd: true), call.Closure(1));
    }

    private static IEnumerable<object?> Count(object start, object end, object step, bool includesEnd)
    {
        var direction = Compare(step, 0) is not 0 and var sign
            ? sign
            : throw new ScriptException("GroovyRuntimeException", "A step cannot be zero");
        for (var number = start; Compare(end, number) * direction >= (includesEnd ? 0 : 1); number = Add(number, step))
        {
            yield return number;
        }
    }
}
