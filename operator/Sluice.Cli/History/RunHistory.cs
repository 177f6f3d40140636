using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using Sluice.Cli.CommandLine;
using Sluice.Reports;
using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.History;

/// <summary>
/// The runs that were launched from one folder: a document for each and lists of its tasks and files. They are kept apart from
/// Nextflow's own history, where an entry of ours would make its next <c>-resume</c> start from nothing.
/// </summary>
internal sealed class RunHistory(Invocation invocation)
{
    public const string Last = "last";

    private const string RunSuffix = ".run.json";

    private readonly string folder = (invocation.PathFromVariable("NXF_CACHE_DIR") ?? invocation.Resolve(".nextflow")).Join("sluice").Path;
    private List<RunRecord>? runs;

    /// <summary>The runs as they were when first asked for, oldest first.</summary>
    public IReadOnlyList<RunRecord> Runs => runs ??= Directory.Exists(folder)
        ? [.. Directory.EnumerateFiles(folder, $"*{RunSuffix}").Select(Read).OfType<RunRecord>().OrderBy(run => run.Started)]
        : [];

    /// <summary>The runs that a word stands for: <c>last</c>, a run's name, or the start of a session's id.</summary>
    public IReadOnlyList<RunRecord> Matching(string word)
    {
        var named = word == Last ? Runs.TakeLast(1).ToList() : Runs.Where(run => run.Name == word).ToList();
        var inSession = Runs
            .Where(run => word.Length >= 4 && run.Session.ToString().StartsWith(word, StringComparison.OrdinalIgnoreCase)).ToList();
        return named.Count > 0 || inSession.DistinctBy(run => run.Session).Count() > 1 ? named : inSession;
    }

    public IReadOnlyList<RunRecord> Find(string word) => Matching(word) is { Count: > 0 } found ? found : throw new CommandException(
        Runs.Count == 0
            ? "No pipeline has been run from this folder."
            : $"No run here has the name or session '{word}'. 'sluice log' lists the runs.");

    public void Save(RunRecord run)
    {
        Directory.CreateDirectory(folder);
        var file = Path.Join(folder, run.Launch + RunSuffix);
        File.WriteAllBytes($"{file}.new", JsonSerializer.SerializeToUtf8Bytes(run, HistoryJson.Default.RunRecord));
        File.Move($"{file}.new", file, overwrite: true);
    }

    public void Delete(RunRecord run)
    {
        File.Delete(TasksFile(run));
        File.Delete(OriginsFile(run));
        File.Delete(Path.Join(folder, run.Launch + RunSuffix));
    }

    /// <summary>Opens the list of a run's tasks, which has a line of JSON for each change of state.</summary>
    public StreamWriter AppendTasks(RunRecord run) => new(TasksFile(run), append: true) { AutoFlush = true };

    public IReadOnlyList<TaskRecord> TasksOf(RunRecord run) =>
        [.. ReadLines(TasksFile(run), HistoryJson.Default.TaskRecord).GroupBy(task => task.Id).Select(states => states.Last())];

    /// <summary>Opens the list of where a run's files came from. A resume writes again whatever a crash kept out of it.</summary>
    public StreamWriter AppendOrigins(RunRecord run) => new(OriginsFile(run), append: true);

    public IEnumerable<FileOrigin> OriginsOf(RunRecord run) => ReadLines(OriginsFile(run), ReportJson.Default.FileOrigin);

    /// <summary>Claims a session until the result is disposed or the process ends, however it ends.</summary>
    public IDisposable Lock(Guid session)
    {
        Directory.CreateDirectory(folder);
        var file = Path.Join(folder, $"{session}.lock");
        try
        {
            return new FileStream(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException) when (File.Exists(file))
        {
            throw new CommandException($"The session {session} is in use by a run that has not ended. Wait for it, or stop it.");
        }
    }

    private static IEnumerable<T> ReadLines<T>(string file, JsonTypeInfo<T> type)
        where T : class => File.Exists(file) ? File.ReadLines(file).Select(line => ReadLine(line, type)).OfType<T>() : [];

    // A line that a crash cut short only loses the last change of one task.
    private static T? ReadLine<T>(string line, JsonTypeInfo<T> type)
        where T : class
    {
        try
        {
            return JsonSerializer.Deserialize(line, type);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    private RunRecord? Read(string file)
    {
        try
        {
            return VersionedJson.Read(
                File.ReadAllBytes(file), HistoryJson.Default.RunRecord, RunRecord.CurrentFormat, StorePath.Parse(file));
        }
        catch (DamagedDocumentException error)
        {
            invocation.Error.WriteLine($"WARN: A run is left out of the history, because {error.Message}");
            return null;
        }
    }

    private string TasksFile(RunRecord run) => Path.Join(folder, $"{run.Launch}.tasks.jsonl");

    private string OriginsFile(RunRecord run) => Path.Join(folder, $"{run.Launch}.files.jsonl");
}
