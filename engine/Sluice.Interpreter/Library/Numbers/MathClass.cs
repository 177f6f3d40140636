using System.Numerics;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;

namespace Sluice.Interpreter.Library.Numbers;

internal static class MathClass
{
    private static readonly (string Name, Func<double, double> Apply)[] Functions =
    [
        ("ceil", Math.Ceiling), ("floor", Math.Floor), ("rint", Math.Round), ("sqrt", Math.Sqrt), ("cbrt", Math.Cbrt),
        ("exp", Math.Exp), ("expm1", ExpMinusOne), ("log", Math.Log), ("log10", Math.Log10), ("log1p", LogOfOnePlus),
        ("sin", Math.Sin), ("cos", Math.Cos), ("tan", Math.Tan), ("asin", Math.Asin), ("acos", Math.Acos), ("atan", Math.Atan),
        ("sinh", Math.Sinh), ("cosh", Math.Cosh), ("tanh", Math.Tanh),
        ("toRadians", double.DegreesToRadians), ("toDegrees", double.RadiansToDegrees),
        ("signum", number => number is 0 or double.NaN ? number : Math.Sign(number)),
    ];

    public static ScriptClass Create()
    {
        var statics = new MethodTable<ScriptClass>()
            .Add("abs", 1, (_, call) => NumberMethods.Abs(Primitive(call.Number(0))))
            .Add("min", 2, (_, call) => Pick(call, sign: -1))
            .Add("max", 2, (_, call) => Pick(call, sign: 1))
            .Add("round", 1, (_, call) =>
                call[0] is float or int ? (int)NumberMethods.Round(call.Double(0)) : (object)NumberMethods.Round(call.Double(0)))
            .Add("pow", 2, (_, call) => Math.Pow(call.Double(0), call.Double(1)))
            .Add("atan2", 2, (_, call) => Math.Atan2(call.Double(0), call.Double(1)))
            .Add("hypot", 2, (_, call) => double.Hypot(call.Double(0), call.Double(1)))
            .Add("floorMod", 2, (_, call) => Arithmetic.Integral(call.Number(0), call.Number(1), FloorMod))
            .Add("floorDiv", 2, (_, call) =>
                Arithmetic.Integral(call.Number(0), call.Number(1), (left, right) => (left - FloorMod(left, right)) / right))
            .Add("toIntExact", 1, (_, call) => checked((int)call.Long(0)))
            .Add("random", 0, (_, call) => call.Runtime.Host.Random.NextDouble())
            .AddProperty("PI", (_, _) => Math.PI)
            .AddProperty("E", (_, _) => Math.E);
        foreach (var (name, apply) in Functions)
        {
            statics.Add(name, 1, (_, call) => apply(call.Double(0)));
        }

        return new ScriptClass("java.lang.Math") { Statics = statics };
    }

    // .NET adds or subtracts the one plainly, which leaves nothing of a small argument. The quotients cancel that rounding.
    private static double LogOfOnePlus(double number) => (1 + number) switch
    {
        1 or double.PositiveInfinity => number,
        var sum => Math.Log(sum) * (number / (sum - 1)),
    };

    private static double ExpMinusOne(double number) => Math.Exp(number) switch
    {
        1 => number,
        > 0.5 and < 2 and var power => (power - 1) * (number / Math.Log(power)),
        var power => power - 1,
    };

    // Math has no methods for decimals, so Groovy passes one as a double.
    private static object Primitive(object number) => number is BigDecimal exact ? exact.ToDouble() : number;

    private static BigInteger FloorMod(BigInteger left, BigInteger right) => ((left % right) + right) % right;

    private static object Pick(Call call, int sign)
    {
        var (left, right) = (Primitive(call.Number(0)), Primitive(call.Number(1)));
        var picked = Arithmetic.Compare(left, right) * sign >= 0 ? left : right;
        return (left, right) switch
        {
            (double, _) or (_, double) => Conversions.ToDouble(picked),
            (float, _) or (_, float) => (float)Conversions.ToDouble(picked),
            (long, _) or (_, long) => Conversions.ToLong(picked),
            _ => picked,
        };
    }
}
