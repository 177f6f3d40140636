using System.Text;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Text;
using Sluice.Operator.Cluster;
using Sluice.Storage;
using Sluice.Storage.Secrets;

namespace Sluice.Operator.Sandbox;

/// <summary>
/// What one evaluation prints and logs. It goes to the operator's log and to a file in the store, both of bounded size.
/// A recovered run prints everything again, so it replaces the file and does not add to it.
/// </summary>
internal sealed partial class RunLog(ObjectKey run, ILogger logger, int capacity = RunLog.DefaultCapacity)
{
    private const int DefaultCapacity = 2 * 1024 * 1024;

    private readonly Lock gate = new();
    private readonly StringBuilder start = new();
    private readonly StringBuilder end = new();
    private readonly SecretMask secrets = new();
    private long written;
    private long saved;
    private TaskCompletionSource? growth;

    /// <summary>Completes once there is something to store.</summary>
    public Task Unsaved
    {
        get
        {
            lock (gate)
            {
                return written > saved ? Task.CompletedTask : (growth = new(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            }
        }
    }

    public string Text
    {
        get
        {
            lock (gate)
            {
                var omitted = written - start.Length - end.Length;
                return omitted == 0 ? $"{start}{end}" : $"{start}\n[{omitted} characters are left out]\n{end}";
            }
        }
    }

    /// <summary>Keeps values out of the log, the status and the reports.</summary>
    public void Conceal(params IEnumerable<string> values) => secrets.Add(values);

    public string Mask(string text) => secrets.Apply(text);

    /// <summary>A repeat is what an earlier evaluation has told the operator's log already, so it goes only to the file.</summary>
    public void Write(OutputKind kind, string text, bool isRepeat = false)
    {
        text = Mask(AnsiColours.Strip(text));
        var (level, line) = kind switch
        {
            OutputKind.Debug => (LogLevel.Debug, ""),
            OutputKind.Info => (LogLevel.Information, $"{text}\n"),
            OutputKind.Warning => (LogLevel.Warning, $"WARN: {text}\n"),
            OutputKind.Error => (LogLevel.Warning, $"ERROR: {text}\n"),
            _ => (LogLevel.Information, text),
        };
        if (Append(line) && !isRepeat && logger.IsEnabled(level) && text.TrimEnd('\n') is { Length: > 0 } message)
        {
            LogOutput(logger, level, run, message);
        }
    }

    /// <summary>Stores the log if it has grown.</summary>
    public async Task SaveAsync(FileSystem files, StorePath path, CancellationToken cancellation)
    {
        string text;
        long length;
        lock (gate)
        {
            if (written == saved)
            {
                return;
            }

            (text, length) = (Text, written);
        }

        await files.WriteTextAsync(path, text, cancellation);
        saved = length;
    }

    /// <returns>Whether the log was still within its capacity.</returns>
    private bool Append(string text)
    {
        lock (gate)
        {
            var half = capacity / 2;
            var room = Math.Min(half - start.Length, text.Length);
            start.Append(text, 0, room);
            end.Append(text.AsSpan(Math.Max(room, text.Length - half)));
            end.Remove(0, Math.Max(0, end.Length - half));
            written += text.Length;
            growth?.TrySetResult();
            return written <= capacity;
        }
    }

    [LoggerMessage("{Run}: {Output}")]
    private static partial void LogOutput(ILogger logger, LogLevel level, ObjectKey run, string output);
}
