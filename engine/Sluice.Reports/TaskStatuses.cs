using Sluice.Workflow.Hosting;

namespace Sluice.Reports;

/// <summary>Nextflow's words for the state of an attempt. They are stored, served, and read by the pages' scripts.</summary>
public static class TaskStatuses
{
    public const string New = "NEW";
    public const string Running = "RUNNING";
    public const string Completed = "COMPLETED";
    public const string Cached = "CACHED";
    public const string Failed = "FAILED";
    public const string Aborted = "ABORTED";

    public static IReadOnlyList<string> All { get; } = [New, Running, Completed, Cached, Failed, Aborted];

    public static string Of(TaskState state) => state switch
    {
        TaskState.Pending => New,
        TaskState.Running => Running,
        TaskState.Succeeded => Completed,
        TaskState.Cached => Cached,
        TaskState.Failed => Failed,
        _ => Aborted,
    };

    /// <summary>Whether the attempt has yet to end.</summary>
    public static bool IsOpen(string status) => status is New or Running;
}
