using System.Globalization;
using System.Text.Json.Nodes;

namespace Sluice.Operator.Runs;

/// <summary>Combines the text entries of <c>paramsFrom</c> with the typed values of <c>params</c>.</summary>
internal static class RunParams
{
    public const string Field = "spec.paramsFrom";

    /// <param name="entries">Later ones override earlier ones.</param>
    /// <param name="given">Overrides them all.</param>
    public static JsonObject Combine(IEnumerable<KeyValuePair<string, string>> entries, JsonObject? given)
    {
        var combined = new JsonObject();
        foreach (var (name, text) in entries)
        {
            combined[name] = Typed(text);
        }

        foreach (var (name, value) in given ?? [])
        {
            combined[name] = value?.DeepClone();
        }

        return combined;
    }

    // Only text that a number prints back as becomes one, so that an identifier such as 007 stays whole.
    private static JsonNode Typed(string text) =>
        text is "true" or "false"
        || (decimal.TryParse(text, CultureInfo.InvariantCulture, out var number) && number.ToString(CultureInfo.InvariantCulture) == text)
            ? JsonNode.Parse(text)!
            : JsonValue.Create(text);
}
