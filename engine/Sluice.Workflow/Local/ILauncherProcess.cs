namespace Sluice.Workflow.Local;

/// <summary>The process in which a task's launcher runs.</summary>
internal interface ILauncherProcess
{
    int Id { get; }

    /// <summary>Gives the task's exit status; null if nobody saw it.</summary>
    Task<int?> Ended { get; }

    /// <summary>Kills it with all that it has started.</summary>
    void Kill();
}
