using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Processes;
using Sluice.Workflow.Tasks;

namespace Sluice.Workflow.Caching;

/// <summary>
/// Everything that goes into the keys of one process's tasks. The script counts by its source and by what it reads
/// (see <see cref="ReadTracer"/>), not by its final text, so that more memory or another attempt leaves the key alone.
/// </summary>
internal sealed class KeyRecipe
{
    private static readonly char[] WordBreaks = [.. " \t\r\n()[]{};&|<>`'\"=,"];
    private static readonly string[] ProgramEndings = [".awk", ".jar", ".jl", ".pl", ".py", ".qmd", ".r", ".rb", ".rmd", ".sh"];

    private readonly ProcessCall process;
    private readonly string source;
    private readonly string functions;
    private readonly string outputs;
    private readonly string session;
    private readonly string[] names;

    public KeyRecipe(ProcessCall process)
    {
        this.process = process;
        var stored = process.Outputs.SelectMany(output => output.Parts).Where(part => part.Name != "val").ToList();
        source = string.Join('\n', process.Body.Select(statement => statement.Span.Text));
        functions = process.Module.Sources.TextUsedBy([.. process.Body, .. stored.Select(part => part.Site)]);
        outputs = string.Join('\n', stored.Select(Describe));
        session = process.Run.Request.Session.ToString();
        var nodes = process.Body.SelectMany(statement => statement.DescendantsAndSelf());
        names = [.. nodes.OfType<NameExpression>().Select(name => name.Name).Distinct()];
        Binaries = new(process);
    }

    public ProjectBinaries Binaries { get; }

    /// <summary>Takes the inputs before the task's own code can change them.</summary>
    public TaskKey Start(TaskContext task)
    {
        var key = new TaskKey(process.Run.Graph.Work, task.Arrival);
        key.Add("session", session);
        key.Add("process", process.Name);
        key.Add(process.UsesStub ? "stub" : "script", source);
        key.Add("functions", functions);
        key.Add("outputs", outputs);
        foreach (var (name, value) in task.Inputs.Values)
        {
            key.AddValue($"input {name}", value);
        }

        // Names that a legacy script declares at its top level are no reads that could be traced.
        foreach (var name in names)
        {
            if (process.Scope.TryGetLocal(name, out var value))
            {
                key.AddValue(name, value);
            }
        }

        if (process.IsNative)
        {
            process.Run.Reads.Into(key, () => NativeTask.ReadAhead(task));
        }

        return key;
    }

    public void Finish(TaskKey key, TaskSubmission submission, CacheMode cache)
    {
        var order = submission.Order;
        var words = $"{order.Script} {order.BeforeScript} {string.Join(' ', order.Captures.Select(capture => capture.Expression))}"
            .Split(WordBreaks, StringSplitOptions.RemoveEmptyEntries).Distinct().ToList();
        key.Add("container", submission.Container);
        key.Add("interpreter", order.Script.Split('\n', 2)[0]);
        key.Add("beforeScript", order.BeforeScript);
        key.Add("afterScript", order.AfterScript);
        key.Add("env", string.Join('\n', order.Environment.Select(variable => $"{variable.Name}={variable.Value}")));
        key.AddFiles("bin", [.. words.Select(Binaries.Find).OfType<StorePath>().Select(path => new KeyedFile(path, IsStaged: false))]);
        key.AddFiles(
            "project files", [.. words.Where(IsProjectFile).Select(word => new KeyedFile(StorePath.Parse(word), IsStaged: false))]);
        key.Add("final script", key.HasOpaqueValue ? order.Script : null);

        // A task that is not to be cached is still found by the launch that ran it, should that have to recover.
        key.Add("launch", cache == CacheMode.Off ? order.Launch : null);
    }

    // A project on a disk can be written to, and a task must not undo its own key by that. So there, only programs count.
    private bool IsProjectFile(string word) =>
        word.StartsWith(process.Module.ProjectDirectory.Path + "/", StringComparison.Ordinal)
        && (ProgramEndings.Contains(Path.GetExtension(word), StringComparer.OrdinalIgnoreCase)
            || !process.Run.Files.IsOnDisk(process.Module.ProjectDirectory));

    // Naming a channel, or making it optional, does not change what the task must do.
    private static string Describe(Qualifier part) => string.Join(' ', [
        part.Name,
        .. part.Arguments.Select(argument => argument.Span.Text),
        .. part.Options.Where(option => option.Key is not ("emit" or "topic" or "optional" or "arity"))
            .Select(option => $"{option.Key}: {option.Value.Span.Text}").Order(StringComparer.Ordinal),
    ]);
}
