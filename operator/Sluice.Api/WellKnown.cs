namespace Sluice.Api;

/// <summary>The labels, annotations and container names by which people and tools find a run's objects.</summary>
public static class WellKnown
{
    /// <summary>On task pods and on the run's record: the run's name, shortened if a label cannot hold it.</summary>
    public const string RunLabel = "sluice.dev/run";

    /// <summary>On task pods: the process's name, shortened if a label cannot hold it.</summary>
    public const string ProcessLabel = "sluice.dev/process";

    /// <summary>On task pods, where releases share a cluster by selectors: the release that follows the pod.</summary>
    public const string ReleaseLabel = "sluice.dev/release";

    /// <summary>On task pods: the task's full name, with its tag.</summary>
    public const string TaskAnnotation = "sluice.dev/task";

    /// <summary>On task pods: the address of the task's directory.</summary>
    public const string WorkDirAnnotation = "sluice.dev/work-dir";

    /// <summary>On task pods: the launch that made the pod. Each edit or retry of a run is a new launch.</summary>
    public const string LaunchAnnotation = "sluice.dev/launch";

    /// <summary>On a run: each new value starts the pipeline again, keeping the tasks that succeeded.</summary>
    public const string RetryAnnotation = "sluice.dev/retry";

    /// <summary>On a run, from the operator: a short-lived key to its details, which only those who may read the run can learn.</summary>
    public const string KeyAnnotation = "sluice.dev/key";

    /// <summary>On a run: holds it back, and lets whoever has the text with this SHA-256 upload to its launch directory.</summary>
    public const string UploadAnnotation = "sluice.dev/upload";

    /// <summary>The status message of a run that <see cref="UploadAnnotation"/> holds back.</summary>
    public const string AwaitingUpload =
        "The run waits for 'kubectl sluice submit' to upload its files. If that was interrupted, submit it again with -resume.";

    public const string TaskContainer = "task";

    public const string StagerContainer = "stager";
}
