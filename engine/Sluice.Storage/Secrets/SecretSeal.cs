using System.Text.RegularExpressions;

namespace Sluice.Storage.Secrets;

/// <summary>
/// Puts a mark such as <c>[secret 1f0c92ab]</c> in the place of each secret value, which whoever has the same secrets can undo.
/// How a mark is made is a stored format.
/// </summary>
public sealed partial class SecretSeal
{
    private readonly Substitution sealing;
    private readonly Substitution opening;
    private readonly Substitution sealingBytes;
    private readonly Substitution openingBytes;

    public SecretSeal(IEnumerable<string> secrets)
    {
        var marks = secrets.SelectMany(Spellings.Of).Distinct().ToDictionary(spelling => spelling, MarkOf);
        IsEmpty = marks.Count == 0;
        sealing = new(marks.Select(mark => (mark.Key, mark.Value)));
        opening = new(marks.Select(mark => (mark.Value, mark.Key)));
        sealingBytes = new(marks.Select(mark => (SubstitutingStream.BytesOf(mark.Key), mark.Value)));
        openingBytes = new(marks.Select(mark => (mark.Value, SubstitutingStream.BytesOf(mark.Key))));
    }

    public bool IsEmpty { get; }

    /// <summary>Whether a text has a mark, whoever made it.</summary>
    public static bool HasMark(string text) => Mark().IsMatch(text);

    public string Seal(string text) => sealing.Apply(text);

    /// <summary>The marks of other secrets stay.</summary>
    public string Open(string text) => opening.Apply(text);

    /// <param name="content">Is disposed of along with the result.</param>
    /// <param name="onMark">Is told of each mark that is set.</param>
    public Stream Seal(Stream content, Action<string>? onMark = null) => new SubstitutingStream(content, sealingBytes, onMark);

    /// <param name="content">Is disposed of along with the result.</param>
    public Stream Open(Stream content) => new SubstitutingStream(content, openingBytes);

    private static string MarkOf(string spelling) => $"[secret {HexDigest.Of($"sluice seal {spelling}")[..8]}]";

    [GeneratedRegex(@"\[secret [0-9a-f]{8}\]")]
    private static partial Regex Mark();
}
