namespace Sluice.Cli.Cluster.Display;

/// <summary>By the number of its terminal code. The sixteen colours follow the user's theme, light or dark.</summary>
internal enum Ink
{
    Plain = 0,
    Bold = 1,
    Faint = 2,
    Red = 31,
    Green = 32,
    Yellow = 33,
    Blue = 34,
    Cyan = 36,
}

/// <summary>Coloured text within one line. Whatever it is made of, it holds no control characters.</summary>
internal sealed class Phrase
{
    private readonly (string Text, Ink Ink)[] parts;

    public Phrase(string? text, Ink ink = Ink.Plain) => parts = [(TerminalText.Line(text), ink)];

    private Phrase((string Text, Ink Ink)[] parts) => this.parts = parts;

    public int Width => parts.Sum(part => TerminalText.Width(part.Text));

    public static implicit operator Phrase(string? text) => new(text);

    public static Phrase operator +(Phrase left, Phrase right) => new([.. left.parts, .. right.parts]);

    public static Phrase Faint(string? text) => new(text, Ink.Faint);

    public static Phrase Join(Phrase separator, IEnumerable<Phrase> phrases) =>
        new([.. phrases.SelectMany((phrase, index) => index == 0 ? phrase.parts : [.. separator.parts, .. phrase.parts])]);

    public Phrase Fit(int width, bool keepsEnd = false)
    {
        List<(string Text, Ink Ink)> kept = [];
        foreach (var (text, ink) in keepsEnd ? parts.Reverse() : parts)
        {
            var room = width - kept.Sum(part => TerminalText.Width(part.Text));
            kept.Insert(keepsEnd ? 0 : kept.Count, (room > 0 ? TerminalText.Fit(text, room, keepsEnd) : "", ink));
        }

        return new([.. kept]);
    }

    public string Render(bool inColour) => string.Concat(parts.Select(part =>
        inColour && part is { Ink: not Ink.Plain, Text.Length: > 0 } ? $"\e[{(int)part.Ink}m{part.Text}\e[0m" : part.Text)).TrimEnd(' ');
}
