using k8s;
using k8s.Models;
using Prometheus;
using Sluice.Api;
using Sluice.Interpreter.Budgeting;
using Sluice.Operator.Cluster;
using Sluice.Operator.Control;
using Sluice.Operator.Pods;
using Sluice.Operator.Runs;
using Sluice.Operator.Sources;

namespace Sluice.Operator;

/// <summary>The parts of the operator, of which there is one each.</summary>
internal static class OperatorServices
{
    public static IServiceCollection AddOperator(
        this IServiceCollection services, OperatorSettings settings, KubernetesClientConfiguration cluster) => services
        .AddSingleton(settings)
        .AddSingleton(TimeProvider.System)
        .AddSingleton(new OperatorMetrics(Metrics.DefaultFactory))
        .AddSingleton(_ => new Kubernetes(cluster))
        .AddSingleton<WriteFence>()
        .AddSingleton<ApiServer>()
        .AddSingleton(typeof(IWireFormat<>), typeof(JsonWireFormat<>))
        .AddSingleton<IWireFormat<V1Pod>, PodWireFormat>()
        .AddSingleton(typeof(Resources<>))
        .AddSingleton<Election>()
        .AddInformer<WorkflowRun>(settings.Watching(settings.RunSelector))
        .AddInformer<V1Pod>(settings.Watching(TaskPods.SelectorFor(settings.Release)))
        .AddSingleton<WorkQueue<ObjectKey>>()
        .AddSingleton<ReconcileLoop<WorkflowRun>>()
        .AddSingleton<IController<WorkflowRun>, RunController>()
        .AddSingleton<IFinalizer<WorkflowRun>, RunFinalizer>()
        .AddSingleton<RunRecords>()
        .AddSingleton<RunEvents>()
        .AddSingleton<StatusWriter>()
        .AddSingleton<References>()
        .AddSingleton<SourceFetcher>()
        .AddSingleton<RunStores>()
        .AddSingleton<RunSecrets>()
        .AddSingleton<Quarantine>()
        .AddSingleton<StartGate>()
        .AddSingleton<Cleanups>()
        .AddSingleton(_ => new Watchdog(settings.Budgets))
        .AddSingleton<Preparation>()
        .AddSingleton<EvaluationServices>()
        .AddSingleton<Evaluations>()
        .AddSingleton<TaskPods>()
        .AddSingleton<Door>()
        .AddHostedService(provider => provider.GetRequiredService<Door>())
        .AddSingleton(new TaskSlots(settings.MaxParallelTasks))
        .AddSingleton<OperatorService>()
        .AddHostedService(provider => provider.GetRequiredService<OperatorService>());

    private static IServiceCollection AddInformer<T>(this IServiceCollection services, IReadOnlyList<Selection> selections)
        where T : class, IKubernetesObject<V1ObjectMeta> =>
        services.AddSingleton(provider => ActivatorUtilities.CreateInstance<Informer<T>>(provider, selections));
}
