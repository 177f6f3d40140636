using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Interpreter.Values;
using Sluice.Storage;
using Sluice.Workflow.Processes;
using Sluice.Workflow.Running;

namespace Sluice.Workflow.Tasks;

/// <summary>One attempt at a task as its code sees it: its inputs, what it assigns, <c>task</c>, and then its file's names.</summary>
internal sealed class TaskContext : IScriptObject
{
    public TaskContext(ProcessCall process, int index)
    {
        (Process, Index) = (process, index);
        Task = new(this);
    }

    public ProcessCall Process { get; }

    public Run Run => Process.Run;

    /// <summary>Counts the tasks of the process from one.</summary>
    public int Index { get; }

    /// <summary>Its id on the run's <see cref="TaskBoard"/>.</summary>
    public long Id { get; set; }

    /// <inheritdoc cref="Caching.KeyedFile.Arrival"/>
    public long Arrival { get; init; }

    public int Attempt { get; private set; } = 1;

    public TaskDirectives Task { get; }

    public BoundInputs Inputs { get; set; } = new([]);

    public Dictionary<string, object?> Variables { get; } = [];

    /// <summary>What <c>task</c> has besides directives, as it becomes known: <c>workDir</c>, <c>exitStatus</c> and the like.</summary>
    public Dictionary<string, object?> Facts { get; } = [];

    public string IndexedName => Process.IsSingleton ? Process.Name : $"{Process.Name} ({Index})";

    public string Name => Task.Text("tag") is { } tag ? $"{Process.Name} ({tag})" : IndexedName;

    public string TypeName => $"process `{Process.Name}`";

    public IEnumerable<string> MemberNames => [.. Variables.Keys, "task", .. Process.Module.MemberNames];

    /// <summary>A scope for one section of the process. What a section declares with <c>def</c> stays in it.</summary>
    public Scope NewScope() => Process.Scope.CreateChild(this);

    /// <summary>Runs code of this task's. An error in it ends the run, whatever the error strategy, and names the task.</summary>
    public T Blame<T>(Func<T> code)
    {
        try
        {
            return code();
        }
        catch (Exception error) when (ScriptException.Translate(error) is { } script)
        {
            script.Position ??= Process.Declaration.Span;
            throw TaskFailedException.Of(IndexedName, script.Message, script.Render());
        }
    }

    public void Place(StorePath directory, string hash)
    {
        Facts["workDir"] = new PathValue(directory);
        Facts["hash"] = hash;
    }

    /// <summary>Takes on what was true of the attempt that gave the result, which may have been another launch's.</summary>
    public void Conclude(TaskPlan plan, TaskOutcome outcome)
    {
        Place(outcome.Directory, outcome.Try.Hash);
        Attempt = outcome.Problem is null ? outcome.Result.Attempt : Math.Max(Attempt, outcome.Result.Attempt);

        // Nextflow's stand-in for an unknown status, which error strategies test for.
        Facts["exitStatus"] = outcome.Result.ExitStatus ?? int.MaxValue;
        var current = Process.IsNative ? StoredVariables.Write(this).Text : plan.Order.Variables;
        if (outcome.Result.Variables is { } stored && stored != current)
        {
            StoredVariables.Read(stored, Variables);
        }
    }

    public TaskContext NextAttempt(TaskPlan plan, TaskOutcome failed)
    {
        var next = new TaskContext(Process, Index) { Attempt = Attempt + 1, Arrival = Arrival };
        next.Facts["exitStatus"] = Facts["exitStatus"];
        next.Facts["previousException"] = new ProcessFailure($"Process `{plan.Order.Name}` {failed.Problem}");
        next.Facts["previousTrace"] = TraceOf(plan, failed);
        next.Inputs = InputBinding.Bind(next, Inputs.Received);
        return next;
    }

    public bool TryGetProperty(string name, out object? value)
    {
        value = Task;
        return name == "task" || Variables.TryGetValue(name, out value) || Process.Module.TryGetProperty(name, out value);
    }

    public bool TrySetProperty(string name, object? value)
    {
        Variables[name] = value;
        return true;
    }

    public bool TryInvoke(Call call, out object? result)
    {
        result = call is { Name: "template", Count: 1 } ? new TemplateName(Printing.ToText(call[0])) : null;
        return result is not null;
    }

    private static MapValue TraceOf(TaskPlan plan, TaskOutcome failed)
    {
        var (resources, result) = (plan.Submission.Resources, failed.Result);
        return new()
        {
            ["name"] = plan.Order.Name,
            ["status"] = "FAILED",
            ["exit"] = result.ExitStatus ?? int.MaxValue,
            ["attempt"] = result.Attempt,
            ["workdir"] = failed.Directory.ToString(),
            ["cpus"] = resources.Cpus,
            ["memory"] = resources.MemoryBytes,
            ["disk"] = resources.DiskBytes,
            ["time"] = (long?)resources.Time?.TotalMilliseconds,
            ["realtime"] = (long?)(result.Finished - result.Started)?.TotalMilliseconds,
        };
    }

    private sealed class ProcessFailure(string message) : ScriptException("ProcessFailedException", message)
    {
        public override string ToString() => $"nextflow.exception.{ClassName}: {Message}";
    }
}
