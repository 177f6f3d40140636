using Sluice.Storage;

namespace Sluice.Testing.Suites;

/// <summary>What a suite tests. Each is also the name of the directive that says which one.</summary>
internal enum SuiteKind
{
    Process,
    Workflow,
    Function,
    Pipeline,
}

/// <summary>One test, as far as choosing and reporting it goes.</summary>
/// <param name="File">Where it is written.</param>
/// <param name="Index">Its place among the tests of that file.</param>
/// <param name="Kind">What it tests.</param>
/// <param name="Suite">The name of its suite.</param>
/// <param name="Name">Its own name.</param>
/// <param name="Hash">Names its folder, and selects it after an <c>@</c>.</param>
/// <param name="Tags">Its own and its suite's.</param>
/// <param name="Script">The script under test; a function of <c>lib</c> has none.</param>
internal sealed record TestCase(
    TestFile File, int Index, SuiteKind Kind, string Suite, string Name, string Hash, IReadOnlyList<string> Tags, StorePath? Script)
{
    /// <summary>The config files that its suite and it name, in that order.</summary>
    public IReadOnlyList<StorePath> Configs { get; init; } = [];

    public string KindName => Kind.ToString().ToLowerInvariant();
}

/// <summary>A test with its code, which belongs to the runtime that evaluated its file.</summary>
internal sealed record TestDefinition(TestCase Case, Block Suite, Block Test);
