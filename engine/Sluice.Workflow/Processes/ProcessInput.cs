using Sluice.Interpreter.Dispatch;
using Sluice.Syntax;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Processes;

/// <summary>A declared input of a process.</summary>
internal abstract record ProcessInput(Node Site)
{
    private static readonly string[] Qualifiers = ["val", "path", "file", "env", "stdin", "tuple", "each"];

    /// <summary>What a picture of the workflow calls it.</summary>
    public string Label => this switch
    {
        ValueInput value => value.Name,
        FileInput { Name: { } name } => name,
        TypedInput typed => typed.Name,
        EachInput each => each.Item.Label,
        TupleInput tuple => string.Join(", ", tuple.Elements.Select(element => element.Label)),
        _ => "value",
    };

    public static ProcessInput Of(Statement line)
    {
        var qualifier = Qualifier.Of(line);
        switch (qualifier.Name)
        {
            case "tuple":
                qualifier.Require(arguments: null);
                return new TupleInput(line, [.. qualifier.Arguments.Select(element => Single(Qualifier.Of(element)))]);
            case "each":
                qualifier.Require(1);
                var item = qualifier.Identifier is { } name ? new ValueInput(line, name) : Single(Qualifier.Of(qualifier.Arguments[0]));
                return new EachInput(line, item);
            default:
                return Single(qualifier);
        }
    }

    public static ProcessInput OfTyped(Statement line) => line switch
    {
        TypedName typed => new TypedInput(line, typed.Name, typed.Type),
        ExpressionStatement { Expression: NameExpression name } => new TypedInput(line, name.Name, Type: null),
        DestructuredInput input => new DestructuringInput(line, input.IsRecord, [.. input.Components.Select(OfTyped).Cast<TypedInput>()]),
        _ => throw Positions.Error(line, "In a script with `nextflow.enable.types`, an input is written as `name: Type`."),
    };

    private static ProcessInput Single(Qualifier qualifier)
    {
        var site = qualifier.Site;
        switch (qualifier.Name)
        {
            case "val":
                qualifier.Require(1);
                return new ValueInput(site, qualifier.Identifier ?? throw Positions.Error(site, "A `val` input needs a name."));
            case "path" or "file":
                qualifier.Require(1, "arity", "name", "stageAs");
                var stageAs = qualifier.Options.GetValueOrDefault("stageAs") ?? qualifier.Options.GetValueOrDefault("name");
                return new FileInput(site, qualifier.Identifier, stageAs ?? (qualifier.Identifier is null ? qualifier.Arguments[0] : null))
                {
                    Arity = qualifier.Options.GetValueOrDefault("arity"),
                    WritesValues = qualifier.Name == "file",
                };
            case "env":
                qualifier.Require(1);
                return new EnvironmentInput(site, qualifier.Arguments[0]);
            case "stdin":
                return new StandardInput(site, qualifier.Identifier);
            default:
                throw Positions.Error(
                    site, $"`{qualifier.Name}` cannot declare an input here{Spelling.Suggest(qualifier.Name, Qualifiers)}");
        }
    }
}

internal sealed record ValueInput(Node Site, string Name) : ProcessInput(Site);

internal sealed record FileInput(Node Site, string? Name, Expression? StageAs) : ProcessInput(Site)
{
    public Expression? Arity { get; init; }

    /// <summary>Whether a value that is no file is written into one, as <c>file</c> does. For <c>path</c> it must name one.</summary>
    public bool WritesValues { get; init; }
}

internal sealed record EnvironmentInput(Node Site, Expression Name) : ProcessInput(Site);

internal sealed record StandardInput(Node Site, string? Name) : ProcessInput(Site);

internal sealed record TupleInput(Node Site, IReadOnlyList<ProcessInput> Elements) : ProcessInput(Site);

/// <summary>Repeats the task for each item of a collection.</summary>
internal sealed record EachInput(Node Site, ProcessInput Item) : ProcessInput(Site);

internal sealed record TypedInput(Node Site, string Name, TypeName? Type) : ProcessInput(Site);

/// <summary>The typed input <c>record(…)</c> or <c>tuple(…)</c>.</summary>
internal sealed record DestructuringInput(Node Site, bool IsRecord, IReadOnlyList<TypedInput> Parts) : ProcessInput(Site);
