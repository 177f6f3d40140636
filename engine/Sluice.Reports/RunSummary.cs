using System.Text.Json.Nodes;
using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>What the reports say of one launch as a whole.</summary>
public sealed record RunSummary(string Name, Guid Session, string Launch, DateTimeOffset Started)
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
            Repository = request.Source?.Repository,
            Revision = request.Source?.Revision,
            CommitId = request.Source?.CommitId,
            CommandLine = request.CommandLine is "" ? null : request.CommandLine,
            Profiles = request.Profiles.Count == 0 ? null : string.Join(',', request.Profiles),
            WorkDirectory = config.WorkDirectory.Shown,
            OutputDirectory = config.OutputDirectory.Shown,
        };

    public RunSummary Ended(RunOutcome outcome, DateTimeOffset time) =>
        this with { Finished = time, Status = outcome.Status.ToString(), Message = outcome.Message is "" ? null : outcome.Message };
}
