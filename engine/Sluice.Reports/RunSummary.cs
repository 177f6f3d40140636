using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>What the reports say of one launch as a whole.</summary>
public sealed partial record RunSummary(string Name, Guid Session, string Launch, DateTimeOffset Started)
{
    /// <summary>The manifest's name for the pipeline.</summary>
    public string? Pipeline { get; init; }

    public string? Version { get; init; }

    public string? Repository { get; init; }

    public string? Revision { get; init; }

    public string? CommitId { get; init; }

    public string? CommandLine { get; init; }

    public string? Profiles { get; init; }

    public string? WorkDirectory { get; init; }

    public string? OutputDirectory { get; init; }

    public JsonObject? Params { get; init; }

    /// <summary>Null while it goes on, like <see cref="Status"/>.</summary>
    public DateTimeOffset? Finished { get; init; }

    public string? Status { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Message { get; init; }

    public static RunSummary Of(RunRequest request, ResolvedConfig config, DateTimeOffset started) =>
        new(request.RunName, request.Session, request.Launch, started)
        {
            Pipeline = config.GetString("manifest.name"),
            Version = config.GetString("manifest.version"),
            Repository = RepositoryOf(request.Source),
            Revision = request.Source?.Revision,
            CommitId = request.Source?.CommitId,
            CommandLine = request.CommandLine is "" ? null : request.CommandLine,
            Profiles = request.Profiles.Count == 0 ? null : string.Join(',', request.Profiles),
            WorkDirectory = config.WorkDirectory.Shown,
            OutputDirectory = config.OutputDirectory.Shown,
        };

    /// <summary>Its address, without a password or token.</summary>
    public static string? RepositoryOf(SourceRevision? source) => source is null ? null : Credentials().Replace(source.Repository, "://");

    public RunSummary Ended(RunOutcome outcome, DateTimeOffset time) =>
        this with { Finished = time, Status = outcome.Status.ToString(), Message = outcome.Message is "" ? null : outcome.Message };

    /// <summary>With every text that a user can write passed through <paramref name="mask"/>.</summary>
    public RunSummary Masked(Func<string, string> mask)
    {
        string? Mask(string? text) => text is null ? null : mask(text);

        JsonNode? MaskWithin(JsonNode? node) => node switch
        {
            JsonObject map => new JsonObject(map.Select(entry => KeyValuePair.Create(mask(entry.Key), MaskWithin(entry.Value)))
                .DistinctBy(entry => entry.Key)),
            JsonArray items => new JsonArray([.. items.Select(MaskWithin)]),
            JsonValue value when value.TryGetValue(out double number) && !double.IsFinite(number) => Printing.ToText(number),
            JsonValue value when value.ToString() is var text && mask(text) is var masked && masked != text => masked,
            _ => node?.DeepClone(),
        };

        return this with
        {
            Pipeline = Mask(Pipeline),
            Version = Mask(Version),
            Repository = Mask(Repository),
            Revision = Mask(Revision),
            CommandLine = Mask(CommandLine),
            WorkDirectory = Mask(WorkDirectory),
            OutputDirectory = Mask(OutputDirectory),
            Params = MaskWithin(Params)?.AsObject(),
            Message = Mask(Message),
        };
    }

    [GeneratedRegex("://[^/]*@")]
    private static partial Regex Credentials();
}
