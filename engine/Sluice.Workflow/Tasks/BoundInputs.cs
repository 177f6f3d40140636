using Sluice.Staging.Documents;

namespace Sluice.Workflow.Tasks;

/// <summary>What the inputs of one attempt at a task come to: files to stage, variables, a stream and values.</summary>
/// <param name="Received">One item for each declared input.</param>
internal sealed record BoundInputs(object?[] Received)
{
    public List<TaskInput> Files { get; } = [];

    public List<TaskVariable> Environment { get; } = [];

    public string? StandardInput { get; set; }

    /// <summary>Each input as the task gets it, by its variable or else its position.</summary>
    public Dictionary<string, object?> Values { get; } = [];
}
