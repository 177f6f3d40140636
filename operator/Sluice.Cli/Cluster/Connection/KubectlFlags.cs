using System.Globalization;
using System.Text.RegularExpressions;
using Sluice.Cli.CommandLine;

namespace Sluice.Cli.Cluster.Connection;

/// <summary>The flags by which kubectl chooses a cluster, a user and a namespace. They may stand anywhere before <c>--</c>.</summary>
internal sealed partial class KubectlFlags
{
    public const string Operator = "--operator";

    private const string Insecure = "--insecure-skip-tls-verify";

    private readonly List<(string Name, string Value)> given = [];

    private KubectlFlags()
    {
    }

    public static IReadOnlyList<(string Name, string Description)> All { get; } =
    [
        ("--namespace", "The namespace; -n for short"),
        ("--kubeconfig", "The kubeconfig file"),
        ("--context", "A context of the kubeconfig"),
        ("--cluster", "A cluster of the kubeconfig"),
        ("--user", "A user of the kubeconfig"),
        ("--server", "The API server's address; -s for short"),
        ("--token", "A bearer token"),
        ("--client-certificate", "A client certificate file"),
        ("--client-key", "The file of its key"),
        ("--certificate-authority", "The file of the authority that signed the server's certificate"),
        ("--tls-server-name", "The name that the server's certificate must have"),
        (Insecure, "Accept any certificate from the server"),
        ("--as", "A user to impersonate"),
        ("--as-group", "A group to impersonate"),
        ("--as-uid", "A UID to impersonate"),
        ("--request-timeout", "How long to wait for an answer to begin, such as 30s"),
        ("--cache-dir", "Accepted; nothing is cached"),
        (Operator, "NAMESPACE/SERVICE of the operator, in place of the run's status.operator"),
    ];

    /// <summary>The words that are not these flags.</summary>
    public List<string> Rest { get; } = [];

    public bool? SkipsTlsVerification => this[Insecure] is { } text
        ? bool.TryParse(text, out var skips) ? skips : throw new CommandException($"{Insecure} takes true or false, not '{text}'.")
        : null;

    /// <summary>Null for no limit.</summary>
    public TimeSpan? RequestTimeout => this["--request-timeout"] is { } text && ParseSpan(text) is { Ticks: > 0 } span ? span : null;

    /// <summary>The flags as kubectl itself takes them.</summary>
    public IEnumerable<string> ForKubectl => given.Where(flag => flag.Name != Operator).Select(flag => $"{flag.Name}={flag.Value}");

    public string? this[string name] => Every(name).LastOrDefault() is { Length: > 0 } value ? value : null;

    public static KubectlFlags Extract(IEnumerable<string> arguments)
    {
        var flags = new KubectlFlags();
        var words = new Queue<string>(arguments);
        while (words.TryDequeue(out var word))
        {
            var parts = word.Split('=', 2);
            if (word == "--")
            {
                flags.Rest.AddRange([word, .. words]);
                break;
            }

            if (NameOf(parts[0]) is not { } name)
            {
                flags.Rest.Add(word);
            }
            else if (!TakesNextWord(word))
            {
                flags.given.Add((name, parts.ElementAtOrDefault(1) ?? "true"));
            }
            else
            {
                flags.given.Add((name, words.TryDequeue(out var value) ? value : throw new CommandException($"{word} needs a value.")));
            }
        }

        return flags;
    }

    /// <summary>A flag's long name; null if the word is not one of these.</summary>
    public static string? NameOf(string word) => word switch
    {
        "-n" => "--namespace",
        "-s" => "--server",
        _ => All.Any(flag => flag.Name == word) ? word : null,
    };

    public static bool TakesNextWord(string word) => NameOf(word) is not (null or Insecure);

    /// <summary>Reads a span as kubectl writes one: <c>90s</c>, <c>1h30m</c>, or a number of seconds.</summary>
    public static TimeSpan ParseSpan(string text)
    {
        if (Span.Match(text) is not { Success: true } match)
        {
            throw new CommandException($"'{text}' is not a span of time. Write it like 30s, 10m or 1h30m.");
        }

        var seconds = match.Groups["count"].Captures.Zip(match.Groups["unit"].Captures, (count, unit) =>
            double.Parse(count.Value, CultureInfo.InvariantCulture) * unit.Value switch { "h" => 3600, "m" => 60, "ms" => 0.001, _ => 1 });

        // A timer holds no more.
        return TimeSpan.FromSeconds(Math.Min(seconds.Sum(), TimeSpan.FromDays(49).TotalSeconds));
    }

    public IEnumerable<string> Every(string name) => given.Where(flag => flag.Name == name).Select(flag => flag.Value);

    [GeneratedRegex(@"^((?<count>[0-9]+(\.[0-9]+)?)(?<unit>ms|s|m|h|$))+$")]
    private static partial Regex Span { get; }
}
