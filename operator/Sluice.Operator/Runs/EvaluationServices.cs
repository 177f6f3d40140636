using Sluice.Interpreter.Budgeting;
using Sluice.Operator.Pods;

namespace Sluice.Operator.Runs;

/// <summary>The parts of the operator that every evaluation uses.</summary>
internal sealed record EvaluationServices(
    Preparation Preparation,
    Quarantine Quarantine,
    StartGate Gate,
    TaskPods Pods,
    Door Door,
    TaskSlots Slots,
    Watchdog Watchdog,
    OperatorSettings Settings,
    OperatorMetrics Metrics,
    TimeProvider Clock,
    ILogger<Evaluation> Logger);
