using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Hosting;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Hosting;
using Sluice.Workflow.Publishing;
using Sluice.Workflow.Running;
using Sluice.Workflow.Tasks;

namespace Sluice.Workflow.Processes;

/// <summary>A process in the graph: it makes a task of each round of inputs, and emits what the tasks give.</summary>
internal sealed class ProcessNode(ProcessCall process, IReadOnlyList<Channel> outputs)
{
    // Beyond this, tasks wait as inputs, which cost far less memory than orders.
    private const int DefaultMaxForks = 5000;

    // And beyond this many waiting tasks, inputs wait as they came, before a task is made of them.
    private const int MostWaiting = 20_000;

    // Once DefaultMaxForks is reached, tasks start in waves, since orders wait for a journal segment and those of one wave share it.
    private const int Wave = 250;

    private readonly Run run = process.Run;
    private readonly TaskPlanner planner = new(process);
    private readonly ErrorPolicy errors = new(process.Run);
    private readonly Queue<(object?[] Values, long Arrival)> backlog = new();
    private readonly Queue<TaskContext> waiting = new();
    private readonly Dictionary<int, IReadOnlyList<OutputItem>> heldForOrder = [];
    private int maxForks;
    private int refillLevel;
    private bool isFull;
    private bool isFair;
    private int created;
    private int emitted;
    private int active;
    private bool inputsEnded;

    public void Subscribe(IReadOnlyList<Channel> inputs)
    {
        var settings = new TaskContext(process, index: 0).Task;
        (maxForks, refillLevel) =
            settings.Integer("maxForks") is > 0 and var limit ? (limit, limit - 1) : (DefaultMaxForks, DefaultMaxForks - Wave);
        isFair = settings.Flag("fair");
        run.Board.OpenProcess(process.Name);
        ChannelZip.Subscribe(inputs.Count > 0 ? inputs : [run.Graph.ValueOf(true)], OnInputs, () =>
        {
            inputsEnded = true;
            Advance();
        });
    }

    private void OnInputs(object?[] values)
    {
        var arrival = run.Clock.GetTimestamp();
        foreach (var combination in Repeat(values))
        {
            Meter.Step();
            backlog.Enqueue((combination, arrival));
        }

        MakeTasks();
        Advance();
    }

    private void MakeTasks()
    {
        while (waiting.Count < MostWaiting && backlog.TryDequeue(out var inputs))
        {
            var task = new TaskContext(process, ++created) { Arrival = inputs.Arrival };
            if (task.Blame(() => Admit(task, inputs.Values)))
            {
                task.Id = run.Board.Add(process.Name, task.IndexedName);
                waiting.Enqueue(task);
            }
            else
            {
                Emit(task, []);
            }
        }
    }

    private IEnumerable<object?[]> Repeat(object?[] values)
    {
        if (!process.Inputs.Any(input => input is EachInput))
        {
            return [values];
        }

        IEnumerable<object?[]> combinations = [[]];
        foreach (var (input, value) in process.Inputs.Zip(values))
        {
            var choices = (input is EachInput ? Iteration.AsCollection(value) : null) ?? [value];
            combinations = combinations.SelectMany(_ => choices, (start, choice) => (object?[])[.. start, choice]);
        }

        return combinations;
    }

    private bool Admit(TaskContext task, object?[] values)
    {
        task.Inputs = InputBinding.Bind(task, values);
        return process.Declaration.When is { } condition
            ? Truth.Of(task.NewScope().Execute(condition))
            : process.Directives["when"].Count == 0 || task.Task.Flag("when");
    }

    private void Advance()
    {
        if (active <= refillLevel)
        {
            isFull = false;
        }

        while (!isFull && run.Dispatcher.Halt is null && waiting.TryDequeue(out var task))
        {
            active++;
            isFull = active == maxForks;
            Dispatch(task, previous: null);
            MakeTasks();
        }

        if (inputsEnded && active == 0 && waiting.Count == 0)
        {
            run.Board.CloseProcess(process.Name);
            foreach (var output in outputs)
            {
                output.Close();
            }
        }
    }

    private void Dispatch(TaskContext task, TaskOutcome? previous)
    {
        var plan = task.Blame(() => planner.Plan(task));
        run.Dispatcher.Dispatch(task.Id, plan, previous?.Try.Next(), outcome => Finish(task, plan, outcome));
    }

    private void Finish(TaskContext task, TaskPlan plan, TaskOutcome outcome)
    {
        task.Conclude(plan, outcome);
        if (outcome.Problem is null)
        {
            Succeed(task, plan, outcome);
        }
        else if (errors.Handle(task, plan, outcome) == ErrorAction.Retry)
        {
            var retry = task.Blame(() => task.NextAttempt(plan, outcome));
            retry.Id = run.Board.Add(process.Name, retry.IndexedName);
            Dispatch(retry, outcome);
            return;
        }
        else
        {
            Emit(task, []);
        }

        active--;
        Advance();
    }

    private void Succeed(TaskContext task, TaskPlan plan, TaskOutcome outcome)
    {
        var items = task.Blame(() =>
        {
            var declared = plan.Outputs ?? new OutputPlan(task);
            NoteStoredFiles(declared, plan, outcome);
            PublishDirectives.Apply(task, declared, outcome);
            return declared.Collect(task, outcome);
        });
        var state = outcome.IsCached ? TaskState.Cached : TaskState.Succeeded;
        run.Board.Update(task.Id, report => outcome.Describe(report) with { State = state });
        if (plan.Debug && outcome.StandardOutput is { Length: > 0 } text)
        {
            run.Host.Write(OutputKind.StandardOutput, text.EndsWith('\n') ? text : text + "\n");
        }

        Emit(task, items);
    }

    private void NoteStoredFiles(OutputPlan declared, TaskPlan plan, TaskOutcome outcome)
    {
        if (plan.StoreDirectory is { } store && !outcome.IsSkipped)
        {
            foreach (var name in Publication.Outermost(declared.FilesOf(outcome.Result)))
            {
                run.Graph.NoteOrigin(store.Join(name), "storeDir", [run.Graph.Work.DirectoryOf(outcome.Try.Hash).Join(name)]);
            }
        }
    }

    private void Emit(TaskContext task, IReadOnlyList<OutputItem> items)
    {
        heldForOrder[isFair ? task.Index : emitted + 1] = items;
        while (heldForOrder.Remove(emitted + 1, out var next))
        {
            emitted++;
            foreach (var (output, value) in next)
            {
                outputs[output].Emit(value);
            }
        }
    }
}
