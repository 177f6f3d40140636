using Sluice.Interpreter;
using Sluice.Syntax;
using Sluice.Workflow.Running;
using Sluice.Workflow.Scripts;

namespace Sluice.Workflow.Processes;

/// <summary>One call of a process: its declaration, under a name and with the config applied.</summary>
internal sealed record ProcessCall(Run Run, ScriptModule Module, ProcessDeclaration Declaration, string Name)
{
    public IReadOnlyList<ProcessInput> Inputs { get; init; } = [];

    public IReadOnlyList<ProcessOutput> Outputs { get; init; } = [];

    public required Directives Directives { get; init; }

    /// <summary>The scope around its tasks.</summary>
    public required Scope Scope { get; init; }

    /// <summary>Whether it has only values for inputs, and so one task at most.</summary>
    public bool IsSingleton { get; init; }

    public bool UsesStub => Run.Request.Stub && Declaration.Stub is not null;

    public IReadOnlyList<Statement> Body => UsesStub ? Declaration.Stub! : Declaration.Body;

    public bool IsNative => Declaration.BodyKind == ProcessBodyKind.Exec && !UsesStub;
}
