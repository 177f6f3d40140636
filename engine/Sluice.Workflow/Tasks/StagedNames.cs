using System.Globalization;
using System.Text.RegularExpressions;
using Sluice.Interpreter;
using Sluice.Storage;

namespace Sluice.Workflow.Tasks;

/// <summary>Expands the wildcards of a <c>stageAs</c> pattern.</summary>
internal static partial class StagedNames
{
    /// <param name="pattern">Such as <c>*</c>, <c>seq?.fa</c> or <c>dir??/*</c>.</param>
    /// <param name="original">The file's own name.</param>
    /// <param name="number">Its place among the input's files, from one.</param>
    /// <param name="count">How many those are.</param>
    public static string Of(string pattern, string original, int number, int count)
    {
        var cut = pattern.LastIndexOf('/') + 1;
        var (folder, name) = (Number(pattern[..cut], number), pattern[cut..]);
        var staged = folder + name switch
        {
            "*" or "" => original,
            _ when count == 1 => Number(name.Replace("*", "", StringComparison.Ordinal), number),
            _ when Wildcards().IsMatch(pattern) => Number(name, number),
            _ => Number(name + "*", number),
        };
        var normal = StorePath.Parse("./" + staged).Normalize().Path;
        return staged.StartsWith('/') || normal.Split('/')[0] is "" or ".."
            ? throw new ScriptException($"Cannot stage a file as '{staged}', which is not inside the task's directory.")
            : normal;
    }

    private static string Number(string text, int number) =>
        Wildcards().Replace(text, wildcard => number.ToString(CultureInfo.InvariantCulture).PadLeft(wildcard.Length, '0'));

    [GeneratedRegex(@"\*|\?+")]
    private static partial Regex Wildcards();
}
