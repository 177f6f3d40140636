using System.CommandLine;
using System.Globalization;
using Sluice.Cli.CommandLine;
using Sluice.Interpreter;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Reports;
using Sluice.Storage;
using Sluice.Syntax;

namespace Sluice.Cli.History;

internal sealed class LogCommand : HistoryVerb
{
    private readonly Option<string> fields;
    private readonly Option<string> filter;
    private readonly Option<string> template;
    private readonly Option<string> separator;
    private readonly Option<bool> listsFields;
    private readonly Option<bool> quiet;

    public LogCommand()
    {
        fields = Value<string>("names", "The fields to print for each task, separated by commas (default: workdir)", "-f", "-fields");
        filter = Value<string>("expression", "Print only tasks for which this holds, as in \"status == 'FAILED'\"", "-F", "-filter");
        template = Value<string>("text or file", "Print each task through a template, as in '$name: $exit'", "-t", "-template");
        separator = Value<string>("text", "What to put between fields (default: a tab)", "-s");
        listsFields = Flag("Print the names of all fields", "-l", "-list-fields");
        quiet = Flag("List only the names of the runs", "-q", "-quiet");
    }

    protected override async Task<int> RunAsync(Invocation invocation)
    {
        AllowOneOf(fields, template);
        var history = new RunHistory(invocation);
        var asksOfTasks = (Given(fields) ?? Given(filter) ?? Given(template)) is not null;
        var chosen = ChosenRuns(history) ?? (asksOfTasks ? history.Find(RunHistory.Last) : null);
        var lines = (Given(listsFields), Given(quiet), chosen) switch
        {
            (true, _, _) => TaskView.Names.Order(StringComparer.Ordinal),
            (_, true, _) => (chosen ?? history.Runs).Select(run => run.Name),
            (_, _, null) => Tabulate(history.Runs),
            _ => Describe(chosen.SelectMany(history.TasksOf).DistinctBy(task => task.Hash), invocation),
        };
        foreach (var line in lines)
        {
            await invocation.Output.WriteLineAsync(line);
        }

        return 0;
    }

    private static IEnumerable<string> Tabulate(IEnumerable<RunRecord> runs) => Columns.Align(
        [["TIMESTAMP", "DURATION", "RUN NAME", "STATUS", "REVISION ID", "SESSION ID", "COMMAND"], .. runs.Select(RowOf)], "\t");

    // Several fields make a table. One alone is for reading or for a pipe, and keeps its lines.
    private static string Row(TaskView view, string[] names, string separator) => names is [var only]
        ? view.Field(only)
        : string.Join(separator, names.Select(name => SpreadsheetText.Cell(view.Field(name), separator)));

    private static string[] RowOf(RunRecord run) =>
    [
        run.Started.ToLocalTime().ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture),
        run.Finished is { } finished ? TaskFields.Format(finished - run.Started) : TaskFields.Unknown,
        run.Name,
        run.Finished is null ? TaskFields.Unknown : run.Succeeded ? "OK" : "ERR",
        run.CommitId?[..10] ?? TaskFields.Unknown,
        run.Session.ToString(),
        run.CommandLine,
    ];

    private IEnumerable<string> Describe(IEnumerable<TaskRecord> tasks, Invocation invocation)
    {
        var names = (Given(fields) ?? "workdir").Split(',', StringSplitOptions.TrimEntries);
        if (names.Except(TaskView.Names).FirstOrDefault() is { } unknown)
        {
            throw new CommandException($"There is no field '{unknown}'. 'sluice log -l' lists the fields.");
        }

        var condition = Given(filter) is { } code ? Parser.ParseExpression(new SourceText("-filter", code)) : null;
        var layout = Given(template) is { } text ? ReadTemplate(text, invocation) : null;
        var between = (Given(separator) ?? "\t").Replace(@"\t", "\t", StringComparison.Ordinal);
        using var host = invocation.OpenQuietHost();
        var runtime = new ScriptRuntime(host);
        var globals = runtime.CreateNamespace();
        foreach (var view in tasks.Select(task => new TaskView(task, runtime, isOneLine: layout is null)))
        {
            if (condition is null || Truth.Of(globals.CreateScope(view).Evaluate(condition)))
            {
                yield return layout is null
                    ? Row(view, names, between)
                    : Printing.ToText(globals.CreateScope(view).Evaluate(layout));
            }
        }
    }

    private static InterpolatedString ReadTemplate(string text, Invocation invocation) => Parser.ParseTemplate(
        invocation.Resolve(text).Path is var file && File.Exists(file)
            ? new SourceText(text, TextDecoding.Decode(File.ReadAllBytes(file)))
            : new SourceText("-template", text));
}
