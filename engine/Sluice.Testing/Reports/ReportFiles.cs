using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using Sluice.Interpreter.Text;
using Sluice.Storage;

namespace Sluice.Testing.Reports;

/// <summary>The results as JUnit XML, TAP and CSV, for other programs to read.</summary>
internal static class ReportFiles
{
    public static void Write(IReadOnlyList<TestResult> results, TestOptions options)
    {
        Write(options.JUnitFile, () => $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{JUnit(results)}\n");
        Write(options.TapFile, () => $"1..{results.Count}\n{string.Concat(results.Select(Tap))}");
        var heading = CsvLine("filename", "testsuite", "type", "test", "result", "start", "end", "time");
        Write(options.CsvFile, () => heading + string.Concat(results.Select(Csv)));
    }

    public static string Seconds(TimeSpan time) => time.TotalSeconds.ToString("0.000", CultureInfo.InvariantCulture);

    private static void Write(StorePath? file, Func<string> content)
    {
        if (file is not null)
        {
            Directory.CreateDirectory(file.Parent!.Path);
            File.WriteAllText(file.Path, content());
        }
    }

    private static XElement JUnit(IEnumerable<TestResult> results) => new(
        "testsuites",
        results.GroupBy(result => (result.Test.File, result.Test.Suite)).Select(suite => new XElement(
            "testsuite",
            new XAttribute("name", Legal(suite.Key.Suite)),
            new XAttribute("time", Seconds(TimeSpan.FromTicks(suite.Sum(result => result.Elapsed.Ticks)))),
            new XAttribute("tests", suite.Count()),
            new XAttribute("skipped", suite.Key.File.Tests.Count(test => test.Suite == suite.Key.Suite) - suite.Count()),
            new XAttribute("failures", suite.Count(result => result.Failure is not null)),
            new XAttribute("timestamp", suite.Min(result => result.Started).ToString("s", CultureInfo.InvariantCulture)),
            suite.Select(JUnit))));

    private static XElement JUnit(TestResult result) => new(
        "testcase",
        new XAttribute("classname", Legal(result.Test.Suite)),
        new XAttribute("name", Legal(result.Test.Name)),
        new XAttribute("time", Seconds(result.Elapsed)),
        new XAttribute("status", result.Status),
        result.Failure is null
            ? null
            : new XElement("failure", new XAttribute("message", Legal(result.Failure)), Legal(result.PipelineOutput)));

    // Tools print control characters, such as those for colours, which XML has no way to hold.
    private static string Legal(string text) =>
        string.Concat(text.EnumerateRunes().Where(rune => !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value)));

    private static string Tap(TestResult result, int index)
    {
        var line = $"{index + 1} {result.Test.Suite}: {result.Test.Name}".Replace("#", @"\#").ReplaceLineEndings(" ");
        return result.Failure is null
            ? $"ok {line}\n"
            : $"not ok {line}\n  ---\n  failure: {JsonText.Write(result.Failure)}\n"
                + $"  output: {JsonText.Write(result.PipelineOutput)}\n  ...\n";
    }

    private static string Csv(TestResult result) => CsvLine(
        result.Test.File.Path.Path,
        result.Test.Suite,
        $"{result.Test.Kind}TestSuite",
        result.Test.Name,
        result.Status,
        $"{result.Started.ToUnixTimeMilliseconds()}",
        $"{(result.Started + result.Elapsed).ToUnixTimeMilliseconds()}",
        Seconds(result.Elapsed));

    private static string CsvLine(params string[] values) =>
        string.Join(',', values.Select(value => $"\"{SpreadsheetText.WithoutFormulas(value).Replace("\"", "\"\"")}\"")) + "\n";
}
