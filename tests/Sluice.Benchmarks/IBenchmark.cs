namespace Sluice.Benchmarks;

/// <summary>A measurement that needs Sluice in its own process. A script in tests/bench runs it and judges its figures.</summary>
internal interface IBenchmark
{
    /// <summary>The names of its arguments, such as <c>TASKS</c>.</summary>
    IReadOnlyList<string> Parameters { get; }

    /// <summary>Gives each figure under a name without spaces.</summary>
    Task<IReadOnlyList<(string Name, double Value)>> RunAsync(string[] arguments);
}
