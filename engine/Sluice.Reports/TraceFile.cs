using System.IO.Compression;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Text;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>
/// Writes a row for each task that ends, if the <c>trace</c> scope asks for it. A remote file is written when the run ends.
/// </summary>
public sealed class TraceFile(IHost host) : IRunObserver, IDisposable
{
    private const string DefaultFields =
        "task_id,hash,native_id,name,status,exit,submit,duration,realtime,%cpu,peak_rss,peak_vmem,rchar,wchar";

    private StreamWriter? writer;
    private MemoryStream? packedRows;
    private string[] fields = [];
    private string separator = "\t";
    private bool raw;

    /// <summary>Whether an earlier trace is replaced whatever <c>trace.overwrite</c> says, as a run that may start again needs.</summary>
    public bool AlwaysReplaces { get; init; }

    internal Func<string, string> Mask { get; init; } = host.Mask;

    /// <summary>Null if the config asks for no trace.</summary>
    internal ReportTarget? Target { get; private set; }

    public void OnConfigured(ResolvedConfig config)
    {
        if (ReportTarget.Of("trace", "txt", config, host) is not { } target)
        {
            return;
        }

        fields = FieldsOf(config);
        separator = config.GetString("trace.sep") ?? separator;
        raw = config.GetBoolean("trace.raw") ?? false;
        if (!AlwaysReplaces && target.IsTaken(host.Files))
        {
            throw new RunFailedException(target.Refusal);
        }

        writer = Open(target.File);
        writer.WriteLine(string.Join(separator, fields));
        Target = target;
    }

    public void OnTask(TaskReport task, TaskState? previous)
    {
        if (writer is not null && task is { Hash: not null, State: not (TaskState.Pending or TaskState.Running) })
        {
            var record = TaskRecord.Of(task).Masked(Mask);
            var cells = fields.Select(field => SpreadsheetText.Cell(TaskFields.Format(record, field, raw), separator));
            writer.WriteLine(string.Join(separator, cells));
        }
    }

    public async Task FinishAsync(CancellationToken cancellation)
    {
        if (packedRows is not null)
        {
            await writer!.DisposeAsync();
            await using var rows = new GZipStream(new MemoryStream(packedRows.ToArray()), CompressionMode.Decompress);
            await host.Files.WriteAsync(Target!.File, rows, cancellation);
        }
    }

    public void Dispose()
    {
        writer?.Dispose();
        packedRows?.Dispose();
    }

    private StreamWriter Open(StorePath file)
    {
        if (host.Files.IsOnDisk(file))
        {
            Directory.CreateDirectory(file.Parent!.Path);
            return new(file.Path) { AutoFlush = true };
        }

        // An object cannot grow, so its rows wait in memory, where a million of them must fit.
        packedRows = new();
        return new(new GZipStream(packedRows, CompressionLevel.Optimal));
    }

    private static string[] FieldsOf(ResolvedConfig config)
    {
        var listed = Iteration.AsCollection(config.Get("trace.fields")) is { } items
            ? string.Join(',', items.Select(Printing.ToText))
            : config.GetString("trace.fields") ?? DefaultFields;
        var names = listed.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        return names.Except(TaskFields.Names).FirstOrDefault() is { } unknown
            ? throw new RunFailedException($"trace.fields names an unknown field, '{unknown}'{Spelling.Suggest(unknown, TaskFields.Names)}")
            : names;
    }
}
