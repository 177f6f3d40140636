namespace Sluice.Syntax;

/// <summary>Bounds that keep the parser, and whatever walks its trees, within the stack and quick on any input.</summary>
internal static class Limits
{
    /// <summary>How deeply expressions, blocks and strings may stand inside each other.</summary>
    public const int MaximumNesting = 200;

    /// <summary>How many operators, calls or <c>else if</c> branches may follow each other, each of which deepens the tree.</summary>
    public const int MaximumChain = 1000;

    /// <summary>How deep the tree may be in all, since a long chain can stand at each level of nesting.</summary>
    public const int MaximumDepth = 25_000;

    public const int MaximumNumberLength = 1000;

    public const int MaximumExponent = 10_000;

    public static string TooDeep => $"the code is nested more than {MaximumNesting} levels deep (budget: nesting)";

    public static string TooLong =>
        $"more than {MaximumChain} operations are chained here; split them over several statements (budget: nesting)";
}
