using System.Numerics;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using static Sluice.Interpreter.Values.Conversions;

namespace Sluice.Interpreter.Library.Numbers;

internal static class NumberClasses
{
    public static ScriptClass? Find(string name) => name switch
    {
        "Integer" or "int" =>
            WithLimits(Class<int>(name, "parseInt", number => ToInt(number), NumberText.ParseInt), int.MinValue, int.MaxValue),
        "Long" or "long" => WithLimits(Class<long>(name, "parseLong", ToLong, NumberText.ParseLong), long.MinValue, long.MaxValue),
        "Short" or "short" => Narrow(name, number => (short)number, short.MinValue, short.MaxValue),
        "Byte" or "byte" => Narrow(name, number => (sbyte)number, sbyte.MinValue, sbyte.MaxValue),
        "Double" or "double" =>
            Floating(Class<double>(name, "parseDouble", ToDouble, NumberText.ParseDouble), double.Epsilon, double.MaxValue),
        "Float" or "float" => Floating(
            Class<float>(name, "parseFloat", number => (float)ToDouble(number), text => (float)NumberText.ParseDouble(text)),
            float.Epsilon,
            float.MaxValue),
        "BigInteger" => Big(Class<BigInteger>(name, "valueOf", ToBigInteger, NumberText.ParseBigInteger)),
        "BigDecimal" => Big(Class<BigDecimal>(name, "valueOf", ToBigDecimal, BigDecimal.Parse)),
        "Number" => new ScriptClass("java.lang.Number")
        {
            Test = IsNumber,
            Conversion = (_, value) => NumberText.TryDecimal(Printing.ToText(value)),
        },
        "Boolean" or "boolean" => BooleanMethods.Class(Qualify(name)),
        "Math" or "StrictMath" => MathClass.Create(),
        "RoundingMode" => DecimalMethods.RoundingModeClass(),
        "MathContext" => DecimalMethods.MathContextClass(),
        "Random" or "SecureRandom" or "ThreadLocalRandom" => JavaRandom.Class(),
        "DecimalFormat" or "NumberFormat" => DecimalFormat.Class(),
        "AtomicInteger" or "AtomicLong" or "AtomicBoolean" or "AtomicReference" => Atomic.Class(name),
        "Duration" => QuantityMethods.Class(name, Duration.From),
        "MemoryUnit" => QuantityMethods.Class(name, MemoryUnit.From),
        "VersionNumber" => QuantityMethods.Class(name, value => new VersionNumber(Printing.ToText(value))),
        _ => null,
    };

    public static string Qualify(string name) =>
        char.IsLower(name[0]) ? name : name.StartsWith("Big", StringComparison.Ordinal) ? $"java.math.{name}" : $"java.lang.{name}";

    private static ScriptClass Class<T>(string name, string parseMethod, Func<object, T> convert, Func<string, T> parse)
        where T : notnull
    {
        return new ScriptClass(Qualify(name))
        {
            Test = value => value is T,
            Conversion = (_, value) =>
                IsNumber(value) || value is char ? convert(value) : AsString(value) is { } text ? parse(text.Trim()) : null,
            Constructor = call => Read(call),
            Statics = new MethodTable<ScriptClass>()
                .Add("valueOf", 1, 2, (_, call) => Read(call))
                .Alias("valueOf", parseMethod)
                .Add("toString", 1, 2, (_, call) => call.Runtime.CallMethod(convert(call.Number(0)), call.Name, call.Arguments[1..]))
                .Alias("toString", "min", "max", "signum", "isNaN", "isInfinite")
                .Add("sum", 2, (_, call) => Arithmetic.Add(call.Number(0), call.Number(1)))
                .Add("compare", 2, (_, call) => Arithmetic.Compare(call.Number(0), call.Number(1)))
                .Add("toHexString", 1, (_, call) => JavaFormat.Apply("%x", call.Arguments))
                .Add("toOctalString", 1, (_, call) => JavaFormat.Apply("%o", call.Arguments))
                .Add("toBinaryString", 1, (_, call) => NumberText.InRadix(call[0] is int bits ? (uint)bits : (ulong)call.Long(0), 2)),
        };

        T Read(Call call) => call.Arguments switch
        {
            [string or GString, int radix] => convert(NumberText.ParseRadix(call.Text(0), radix)),
            [int sign, ArrayValue bytes] => convert(sign * new BigInteger(bytes.ToBytes(), isUnsigned: true, isBigEndian: true)),
            [string or GString or null] => parse(Printing.ToText(call[0])),
            _ => convert(call.Number(0)),
        };
    }

    // Shorts and bytes are held as ints, so no value is an instance of these classes.
    private static ScriptClass Narrow(string name, Func<int, int> truncate, int least, int most)
    {
        var wide = Class<int>(name, MethodTable.AccessorName("parse", name), number => truncate(ToInt(number)), NumberText.ParseInt);
        return WithLimits(new ScriptClass(wide.QualifiedName) { Conversion = wide.Conversion, Statics = wide.Statics }, least, most);
    }

    private static ScriptClass WithLimits(ScriptClass type, object least, object most)
    {
        type.Statics.AddProperty("MIN_VALUE", (_, _) => least).AddProperty("MAX_VALUE", (_, _) => most);
        return type;
    }

    private static ScriptClass Floating(ScriptClass type, object least, object most)
    {
        type.Statics
            .AddProperty("NaN", (_, _) => double.NaN)
            .AddProperty("POSITIVE_INFINITY", (_, _) => double.PositiveInfinity)
            .AddProperty("NEGATIVE_INFINITY", (_, _) => double.NegativeInfinity);
        return WithLimits(type, least, most);
    }

    private static ScriptClass Big(ScriptClass type)
    {
        DecimalMethods.AddRoundingConstants(type.Statics)
            .AddProperty("ZERO", (_, call) => type.Convert(call.Runtime, 0))
            .AddProperty("ONE", (_, call) => type.Convert(call.Runtime, 1))
            .AddProperty("TEN", (_, call) => type.Convert(call.Runtime, 10));
        return type;
    }
}
