using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Text;

namespace Sluice.Interpreter.Tests;

public sealed class FuzzTests
{
    // No value is a path, so no method that is called at random can touch a file.
    private static readonly string[] Values =
    [
        "null", "0", "(-1)", "3", "Integer.MAX_VALUE", "Integer.MIN_VALUE", "Long.MAX_VALUE", "1e300", "0.5", "Double.NaN", "7G", "true",
        "''", "'a-b c\\t%s'", "('c' as char)", "\"${1}\"", "new StringBuilder('ab')", "(~/(a)|b/)", "('ab' =~ /(a)/)", "[]",
        "[3, null, 'a']",
        "[[1, 2], [3]]", "[:]", "[a: [b: 1]]", "([1, 2] as Set)", "(1..3)", "(3..<3)", "('a'..'c')", "'ab'.bytes", "[1].iterator()",
        "({ it })", "({ a, b -> a })", "1.h", "1.GB", "new Date(0)", "java.time.LocalDate.now()", "java.time.Duration.ofDays(1)",
        "new Random(1)", "new Exception()", "String", "Integer", "Math", "Collections", "BigDecimal", "groovy.json.JsonOutput",
    ];

    private static readonly Budgets Small =
        Budgets.Shared with { Steps = 10_000, StringLength = 10_000, CollectionSize = 10_000, NumberDigits = 5000, StackBytes = 1 << 19 };

    [Fact]
    public void Fuzzed_json_is_read_or_refused() =>
        new Fuzzer(["""{"a": [1, -2.5e3, true, null], "b": {"c": "d\u00e9\n"}} // e"""], Fuzzer.JsonWords)
            .TryText(1000, text => JsonText.Write(JsonText.Parse(text)), error => error is ScriptException);

    [Fact]
    public void Fuzzed_yaml_is_read_or_refused()
    {
        string[] documents = ["a: &x [1, 0x1F, 1_0.5e3, ~]\nb:\n  <<: {c: *x}\n  ? [d]\n  : !!str |\n    e\n---\n- \"f\\u00e9\"\n- >-\n g"];
        string[] words = ["&x ", "*x", "- ", ": ", "? ", "[", "{", "\"", "'", "\\U", "!", "|9", "\n", "\t", "%YAML ", "%TAG ", "---", "0b"];

        new Fuzzer(documents, words).TryText(400, text => YamlText.Write(YamlText.Parse(text)), error => error is ScriptException);
    }

    [Fact]
    public void A_fuzzed_regular_expression_is_matched_or_refused()
    {
        using var script = new TestScript();
        string[] patterns = [@"(?i)^(?<n>[a-z&&[^b]]++)\k<n>\Qa.\E{1,2}?\p{Alpha}\x{41}$", @"(?x: a # b
            )(?<=c)|[\d-]\R"];
        string[] words = ["(", ")", "(?", "[", "]", "&&", "\\", "{", "}", "+", "{99999999999}", "\\Q", "\\p{", "\\9", "|"];

        new Fuzzer(patterns, words)
            .TryText(500, text => script.Runtime.CompilePattern(text).Matches("aab"), error => error is ScriptException);
    }

    [Fact]
    public void Any_library_method_with_any_arguments_gives_a_value_or_a_scripts_error()
    {
        using var watchdog = new Watchdog(Small, heapBytes: long.MaxValue);
        using var script = new TestScript();
        var random = new Random(1);
        var calls =
            from receiver in Values.Skip(1)
            from name in script.Runtime.Dispatcher.MethodNames(script.Run(receiver)!).Distinct().ToList()
            from round in Enumerable.Range(0, Fuzzer.Scale)
            select $"{receiver}.'{name}'({string.Join(", ", random.GetItems(Values, random.Next(3)))})";

        Fuzzer.Try(calls, call => call, Call, error => error is ScriptException);

        void Call(string call)
        {
            using var meter = watchdog.Watch("fuzzer");
            meter.Run(() => script.Run($"\"${{{call}}}\""), CancellationToken.None);
        }
    }
}
