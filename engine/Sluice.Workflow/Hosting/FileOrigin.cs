namespace Sluice.Workflow.Hosting;

/// <summary>A file or folder that the engine, and not a task, put in its place.</summary>
/// <param name="Path">Its address.</param>
/// <param name="Step">What did it: <see cref="Publishing"/>, <c>storeDir</c>, or the name of an operator.</param>
/// <param name="Sources">The addresses of the files that it was made from.</param>
public sealed record FileOrigin(string Path, string Step, IReadOnlyList<string> Sources)
{
    public const string Publishing = "publish";
}
