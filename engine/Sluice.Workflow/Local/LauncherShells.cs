using Sluice.Interpreter.Hosting;
using Sluice.Storage;

namespace Sluice.Workflow.Local;

/// <summary>Starts launchers, in the shells that earlier tasks have just left where it can. Any thread may call it.</summary>
internal sealed class LauncherShells(IHost host)
{
    private static readonly TimeSpan LongestIdle = TimeSpan.FromSeconds(2);

    private readonly Lock gate = new();
    private readonly Stack<LauncherShell> idle = [];
    private bool isDismissalDue;

    /// <summary>Takes a shell for a task, which starts with <see cref="Launch.Start"/>.</summary>
    /// <param name="variables">What the task gets besides the host's environment.</param>
    /// <param name="mayShare">Whether the task can do without a shell of its own.</param>
    public Launch Take(IReadOnlyDictionary<string, string> variables, bool mayShare)
    {
        if (mayShare && variables.Count == 0)
        {
            return new(TakeIdle() ?? new(host.Environment), this);
        }

        var environment = host.Environment.Where(variable => !variables.ContainsKey(variable.Key)).Concat(variables).ToDictionary();
        return new(new(environment), sharedBy: null);
    }

    private LauncherShell? TakeIdle()
    {
        lock (gate)
        {
            while (idle.TryPop(out var shell))
            {
                if (shell.IsAlive)
                {
                    return shell;
                }

                shell.Dispose();
            }

            return null;
        }
    }

    private void Return(LauncherShell shell)
    {
        lock (gate)
        {
            idle.Push(shell);
            if (!isDismissalDue)
            {
                isDismissalDue = true;
                _ = DismissIdleAsync();
            }
        }
    }

    private async Task DismissIdleAsync()
    {
        await Task.Delay(LongestIdle, host.Clock);
        lock (gate)
        {
            isDismissalDue = false;
            while (idle.TryPop(out var shell))
            {
                shell.Dispose();
            }
        }
    }

    /// <summary>One task's use of a shell.</summary>
    internal sealed class Launch(LauncherShell shell, LauncherShells? sharedBy) : ILauncherProcess, IDisposable
    {
        private bool wasKilled;

        public int Id => shell.Id;

        public Task<int?> Ended { get; private set; } = Task.FromResult<int?>(null);

        public void Start(StorePath scratch) => Ended = shell.RunAsync(scratch);

        public void Kill()
        {
            wasKilled = true;
            shell.Kill();
        }

        public void Dispose()
        {
            if (sharedBy is not null && !wasKilled && Ended.IsCompleted)
            {
                sharedBy.Return(shell);
            }
            else
            {
                shell.Dispose();
            }
        }
    }
}
