using CsCheck;
using Sluice.Interpreter.Text;

namespace Sluice.Cli.Tests.Reports;

public sealed class TraceTests : IDisposable
{
    private readonly Terminal terminal = new();

    public void Dispose() => terminal.Dispose();

    [Fact]
    public async Task Known_loads_are_measured()
    {
        var rows = KnownLoads.AssertMeasured(await TraceAsync(KnownLoads.Pipeline, KnownLoads.TraceOptions));
        Assert.Matches("^[0-9]+$", rows["IO"]["native_id"]);
    }

    [Fact]
    public async Task A_trace_has_the_fields_asked_for_and_replaces_no_file()
    {
        var trace = await TraceAsync(RunTests.Greetings, "fields = 'name,status,exit,%cpu,wchar,queue'; sep = ','", "--words", "a");
        var again = await terminal.RunAsync("run", "main.nf");

        Assert.Matches(@"^name,status,exit,%cpu,wchar,queue\nGREET \(a\),COMPLETED,0,[0-9]+\.[0-9]%,15 B,-\n$", string.Join('\n', trace));
        Assert.Contains("trace.overwrite", again.Output);
        Assert.Equal(trace, terminal.Folder.Read("info/trace.txt").Split('\n'));
    }

    [Theory]
    [InlineData("")]
    [InlineData("set -euo noclobber; IFS=:; exec 9>held")]
    public async Task Measuring_changes_neither_the_streams_nor_the_status_nor_the_open_files(string before)
    {
        var pipeline = $$"""
            process TRY {
                errorStrategy 'ignore'
                beforeScript '{{before}}'
                script: 'echo out; echo err >&2; ls /proc/$$/fd | grep -c ^4. || exit 7'
            }
            workflow { TRY() }
            """;

        Assert.Matches("^7\t[1-9]", (await TraceAsync(pipeline, "fields = 'exit,syscw'"))[1]);
        Assert.Equal("out 0\terr\n", await terminal.OutputOfAsync("log", "-f", "stdout,stderr"));
    }

    [Theory]
    [InlineData("rm .command.trace; mkfifo .command.trace")]
    [InlineData("rm .command.trace; ln -s /dev/zero .command.trace")]
    [InlineData("rm .command.trace; printf \"real: Infinity\\\\nrchar: -1\\\\nVmHWM: 99999999999999999999\" >.command.trace")]
    public async Task A_script_that_spoils_its_figures_only_loses_them(string script) => Assert.Equal(
        "COMPLETED\t-\t-",
        (await TraceAsync($"process SPOIL {{ script: '{script}' }}\nworkflow {{ SPOIL() }}", "fields = 'status,rchar,peak_rss'"))[1]);

    [Fact]
    public async Task Without_reports_nothing_is_measured_or_written()
    {
        terminal.Folder.Write("main.nf", RunTests.Greetings);
        await terminal.OutputOfAsync("run", "main.nf");

        Assert.DoesNotContain(terminal.Folder.FilesIn(""), file => file.Contains("trace") || file.Contains(".html"));
        Assert.Contains("-with-trace", await terminal.FailureOfAsync("resources"));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData("@SUM(A1)", "'@SUM(A1)")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("-2.5", "-2.5")]
    [InlineData("a;=cmd|x", "a;'=cmd|x")]
    [InlineData("a\\tb\\n=c", @"a\tb\n=c")]
    [InlineData("\"=1\"", "\"'\"\"=1\"\"\"")]
    [InlineData("liver-1, r+", "liver-1, r+")]
    public async Task A_tag_stays_one_cell_of_text(string tag, string cell)
    {
        var trace = await TraceAsync($"process ONE {{\ntag '{tag}'\nscript: 'true'\n}}\nworkflow {{ ONE() }}", "fields = 'tag,exit'");

        Assert.Equal(["tag\texit", $"{cell}\t0", ""], trace);
        Assert.Equal($"{cell}\t0\n", await terminal.OutputOfAsync("log", "-f", "tag,exit"));
    }

    [Fact]
    public void No_text_starts_a_formula_whichever_separator_a_spreadsheet_guesses() =>
        Gen.Select(Gen.String[Gen.Char["=+-@,;\t\r\n\" a"], 0, 12], Gen.String[Gen.Char["\t,;"], 1, 1]).Seeded().Sample((text, separator) =>
        {
            var cell = SpreadsheetText.Cell(text, separator);
            Assert.DoesNotContain(cell, char.IsControl);
            Assert.DoesNotContain(cell.Split(',', ';'), piece => piece.Trim('"', ' ') is ['=' or '+' or '-' or '@', _, ..]);
        }, iter: 5000);

    [Fact]
    public async Task A_secret_is_in_no_report()
    {
        await terminal.OutputOfAsync("secrets", "set", "TOKEN", "s3cr<t>-value");
        terminal.Folder.Write("secret.config", "params.token = secrets.TOKEN\nenv.COPY = secrets.TOKEN");
        await TraceAsync(
            "process ONE {\ntag params.token\nscript: \"echo '$params.token'\"\n}\nworkflow { ONE() }", "fields = 'name,script,env'",
            "-c", "secret.config", "-with-report", "info/report.html", "-with-timeline", "info/timeline.html");

        Assert.Equal(["report.html", "timeline.html", "trace.txt"], terminal.Folder.FilesIn("info"));
        Assert.All(terminal.Folder.FilesIn("info").Select(file => terminal.Folder.Read($"info/{file}")), text =>
        {
            Assert.Contains("ONE ([secret])", text);
            Assert.DoesNotContain("s3cr", text);
        });
    }

    [Fact]
    public async Task A_page_that_is_in_the_way_or_cannot_be_written_only_warns()
    {
        terminal.Folder.Write("main.nf", RunTests.Greetings);
        terminal.Folder.Write("report.html", "mine");

        var run = await terminal.RunAsync("-q", "run", "main.nf", "-with-report", "report.html", "-with-timeline", "main.nf/timeline.html");

        Assert.Equal((0, "mine"), (run.ExitCode, terminal.Folder.Read("report.html")));
        Assert.Matches("(?s)report.overwrite.*timeline.html was not written", run.Error);
    }

    private async Task<string[]> TraceAsync(string pipeline, string options, params string[] arguments)
    {
        terminal.Folder.Write("main.nf", pipeline);
        terminal.Folder.Write("nextflow.config", $"trace {{ enabled = true; file = 'info/trace.txt'; {options} }}");
        await terminal.OutputOfAsync(["run", "main.nf", .. arguments]);
        return terminal.Folder.Read("info/trace.txt").Split('\n');
    }
}
