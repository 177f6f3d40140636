using System.Text;
using Sluice.Interpreter;
using Sluice.Interpreter.Values;
using Sluice.Staging.Launching;
using Sluice.Storage;
using Sluice.Syntax;
using Sluice.Workflow.Processes;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Tasks;

/// <summary>Gives the items that a task received to its declared inputs.</summary>
internal sealed class InputBinding(TaskContext task, BoundInputs bound)
{
    public static BoundInputs Bind(TaskContext task, object?[] received)
    {
        var bound = new BoundInputs(received);
        if (task.Process.Module.IsTyped)
        {
            new TypedBinding(task, bound).Bind();
        }
        else
        {
            new InputBinding(task, bound).BindQualified();
        }

        var clashes = bound.Files.CountBy(file => file.Name).Where(name => name.Value > 1).Select(name => name.Key).ToList();
        return clashes.Count == 0 ? bound : throw new ScriptException(
            $"There is an input file name collision: several files are named {string.Join(", ", clashes.Take(10))}. "
            + "Rename them, or stage them apart as in `stageAs: '?/*'`.");
    }

    /// <summary>The name of a variable in an <c>env</c> input or output, which may be written bare or as a string.</summary>
    public static string VariableName(TaskContext task, Expression written)
    {
        var name = written is NameExpression bare ? bare.Name : Printing.ToText(task.NewScope().Evaluate(written));
        return Shell.IsVariableName(name)
            ? name
            : throw Positions.Error(written, $"'{name}' cannot be the name of an environment variable.");
    }

    /// <summary>What a task reads on its standard input for a value: a file's content, or any other value's text.</summary>
    public static string TextOf(TaskContext task, object? value) => value is PathValue file
        ? task.Run.Runtime.Wait(token => task.Run.Host.Files.ReadTextAsync(file.Location, token))
        : Printing.ToText(value);

    public static StorePath Locate(TaskContext task, object? item) => item switch
    {
        null => throw new ScriptException("A file input cannot be null; pass [] for no file."),
        PathValue => task.Run.Runtime.ToPath(item).Location,
        _ when Conversions.AsString(item)?.Trim() is { } text && !text.Contains('\n') && StorePath.Parse(text).IsAbsolute =>
            task.Run.Runtime.ToPath(text).Location,
        _ => throw new ScriptException(
            $"Not a valid path value: {Printing.Inspect(item)}. A file input takes a file, or a string with an absolute path or a URL."),
    };

    // Files come last, since the names under which they are staged may use the other inputs.
    private void BindQualified()
    {
        var parts = task.Process.Inputs.Zip(bound.Received).SelectMany(pair => Unpack(pair.First, pair.Second)).Index();
        foreach (var (position, (input, value)) in parts.OrderBy(part => part.Item.Input is FileInput))
        {
            Positions.At(input.Site, () => BindOne(input, value, position + 1));
        }
    }

    private IEnumerable<(ProcessInput Input, object? Value)> Unpack(ProcessInput input, object? value)
    {
        if (input is not TupleInput tuple)
        {
            return [((input as EachInput)?.Item ?? input, value)];
        }

        var items = Conversions.Unwrap(value) as IReadOnlyList<object?> ?? [value];
        if (items.Count != tuple.Elements.Count)
        {
            Positions.At(input.Site, () => task.Run.WarnOrRefuse(
                $"Process `{task.Process.Name}` declares a tuple of {tuple.Elements.Count} elements but received {items.Count}"));
        }

        return tuple.Elements.Select((element, index) => (element, items.ElementAtOrDefault(index)));
    }

    private void BindOne(ProcessInput input, object? value, int position)
    {
        string? name = null;
        switch (input)
        {
            case ValueInput plain:
                name = plain.Name;
                break;
            case FileInput files:
                (name, value) = (files.Name, Stage(files, value));
                break;
            case EnvironmentInput variable:
                bound.Environment.Add(new(VariableName(task, variable.Name), value is null ? "" : Printing.ToText(value)));
                break;
            case StandardInput stream:
                name = stream.Name;
                bound.StandardInput = TextOf(task, value);
                break;
        }

        bound.Values[name ?? $"#{position}"] = value;
        if (name is not null)
        {
            task.Variables[name] = value;
        }
    }

    private object? Stage(FileInput input, object? value)
    {
        var scope = task.NewScope();
        var items = Iteration.AsCollection(value) ?? [value];
        var arity = input.Arity is null ? null : Arity.Parse(scope.Evaluate(input.Arity));
        if (arity?.Allows(items.Count) == false)
        {
            throw new ScriptException($"Process `{task.Process.Name}` expects {arity} file(s) for this input, but received {items.Count}.");
        }

        var pattern = input.StageAs is null ? null : task.Task.Resolve(scope.Evaluate(input.StageAs));
        var staged = new BlankSeparatedList([]);
        foreach (var item in items)
        {
            var source = LocateOrWrite(input, Conversions.Unwrap(item));
            var name = StagedNames.Of(pattern is null ? "*" : Printing.ToText(pattern), source.Name, staged.Count + 1, items.Count);
            bound.Files.Add(new(name, source.ToString()) { IsPrivate = input.WritesValues && item is not PathValue });

            // Native code has no directory of staged files; it works on the files where they are.
            staged.Add(new PathValue(source, task.Process.IsNative ? null : name));
        }

        return Arity.Shape(arity, staged);
    }

    private StorePath LocateOrWrite(FileInput input, object? item)
    {
        if (!input.WritesValues || item is null or PathValue)
        {
            return Locate(task, item);
        }

        var content = Encoding.UTF8.GetBytes(Printing.ToText(item));
        return task.Run.Runtime.Wait(token => task.Run.Graph.Work.StoreAsync($"input.{bound.Files.Count + 1}", content, token));
    }
}
