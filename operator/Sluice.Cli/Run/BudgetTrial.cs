using Sluice.Cli.CommandLine;
using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Interpreter.Hosting;

namespace Sluice.Cli.Run;

/// <summary>Holds a local run to the operator's budgets, for a user who wants to know beforehand whether it keeps to them.</summary>
internal sealed class BudgetTrial : IDisposable
{
    private const string Variable = "SLUICE_BUDGETS";

    private readonly Watchdog watchdog;

    private BudgetTrial(Budgets budgets, IHost host)
    {
        watchdog = new(budgets);
        Meter = watchdog.Watch(tenant: "");
        host.Files.ReserveMemory = Meter.Reserve;
    }

    public Meter Meter { get; }

    /// <summary>Null unless the environment asks for it.</summary>
    public static BudgetTrial? From(IHost host)
    {
        try
        {
            return host.Environment.GetValueOrDefault(Variable) is { Length: > 0 } changes ? new(Budgets.Parse(changes), host) : null;
        }
        catch (FormatException error)
        {
            throw new CommandException($"{Variable}: {error.Message}");
        }
    }

    public void Dispose()
    {
        Meter.Dispose();
        watchdog.Dispose();
    }
}
