namespace Sluice.Cli.CommandLine;

/// <summary>The options that stand before the command. Several have another meaning after it, so they are read apart.</summary>
internal sealed record GlobalOptions
{
    public const string Help = """
          -C <files>           Read only these config files (separated by commas)
          -c, -config <files>  Also read these config files
          -bg                  Run in the background
          -log <file>          Write the log here (default: .nextflow.log)
          -q, -quiet           Show neither the banner nor progress
          -v, -version         Print the version
          -h, -help            Print this help
        """;

    private const string BackgroundFlag = "-bg";

    /// <summary>The files of <c>-c</c>.</summary>
    public IReadOnlyList<string> ConfigFiles { get; init; } = [];

    /// <summary>The files of <c>-C</c>.</summary>
    public IReadOnlyList<string> OnlyConfigFiles { get; init; } = [];

    public string? LogFile { get; init; }

    public bool Quiet { get; init; }

    /// <summary>This one may also stand anywhere after <c>run</c>.</summary>
    public bool Background { get; init; }

    /// <summary>The options, and the words that remain: the command and its arguments.</summary>
    public static (GlobalOptions Options, Queue<string> Words) Read(IEnumerable<string> arguments)
    {
        var words = new Queue<string>(arguments);
        var options = new GlobalOptions();
        while (words.TryPeek(out var word) && options.With(word, words) is { } changed)
        {
            options = changed;
            words.Dequeue();
        }

        return words.FirstOrDefault() == "run" && words.Contains(BackgroundFlag)
            ? (options with { Background = true }, new Queue<string>(WithoutBackground(words)))
            : (options, words);
    }

    public static IEnumerable<string> WithoutBackground(IEnumerable<string> words) => words.Where(word => word != BackgroundFlag);

    /// <summary>Leaves the option's last word at the front of the queue.</summary>
    private static string ValueOf(Queue<string> words)
    {
        var option = words.Dequeue();
        return words.TryPeek(out var value) ? value : throw new CommandException($"The option {option} needs a value.");
    }

    private static string[] FilesOf(Queue<string> words) => ValueOf(words).Split(',', StringSplitOptions.RemoveEmptyEntries);

    private GlobalOptions? With(string option, Queue<string> words) => option switch
    {
        "-c" or "-config" => this with { ConfigFiles = [.. ConfigFiles, .. FilesOf(words)] },
        "-C" => this with { OnlyConfigFiles = [.. OnlyConfigFiles, .. FilesOf(words)] },
        "-log" => this with { LogFile = ValueOf(words) },
        "-q" or "-quiet" => this with { Quiet = true },
        BackgroundFlag => this with { Background = true },

        // These tune a JVM and its loggers. Wrapper scripts pass them, and there is nothing here for them to change.
        "-trace" or "-debug" when ValueOf(words) is not null => this,
        ['-', 'D', _, ..] => this,
        "-syslog" or "-remote-debug" => throw new CommandException($"The option {option} is not supported."),
        _ => null,
    };
}
