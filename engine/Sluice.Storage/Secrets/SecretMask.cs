namespace Sluice.Storage.Secrets;

/// <summary>Blots secret values out of text that people will read. Any thread may call it.</summary>
public sealed class SecretMask
{
    private const string Blot = "[secret]";

    private readonly Lock gate = new();
    private readonly HashSet<string> spellings = [];
    private Substitution? substitution;

    public void Add(params IEnumerable<string> secrets)
    {
        lock (gate)
        {
            var known = spellings.Count;
            spellings.UnionWith(secrets.SelectMany(Spellings.Of));
            substitution = spellings.Count == known ? substitution : null;
        }
    }

    public string Apply(string text) => Current().Apply(text);

    private Substitution Current()
    {
        lock (gate)
        {
            return substitution ??= new(spellings.Select(spelling => (spelling, Blot)));
        }
    }
}
