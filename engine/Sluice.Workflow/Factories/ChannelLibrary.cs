using Sluice.Interpreter;
using Sluice.Interpreter.Dispatch;
using Sluice.Workflow.Dataflow;
using Sluice.Workflow.Operators;
using Sluice.Workflow.Splitting;

namespace Sluice.Workflow.Factories;

/// <summary>Gives a run's scripts the <c>channel</c> namespace and the functions and methods that belong with it.</summary>
internal static class ChannelLibrary
{
    public static void Install(Graph graph)
    {
        var runtime = graph.Runtime;
        var channel = new ScriptClass("nextflow.Channel") { Test = value => value is Channel, Statics = FactoriesOf(graph) };
        runtime.DefineClass(channel);
        runtime.DefineGlobal("channel", channel);
        runtime.DefineClass(new ScriptClass("nextflow.extension.GroupKey"));
        runtime.Functions
            .Add("groupKey", 2, (_, call) => new GroupKey(call[0], call.Integer(1)))
            .Add("branchCriteria", 1, (_, call) => Criteria.Of(call).Closure)
            .Add("multiMapCriteria", 1, (_, call) => Criteria.Of(call).Closure);
        SplitMethods.Install(graph);
    }

    private static MethodTable<ScriptClass> FactoriesOf(Graph graph)
    {
        Func<ScriptClass, Call, object?> Source(Func<Graph, Call, Channel> create) =>
            (_, call) => graph.Sketch.AddSource($"channel.{call.Name}", create(graph, call));

        return new MethodTable<ScriptClass>()
            .Add("empty", 0, Source((_, call) => graph.QueueOf(call, () => [])))
            .Add("from", 0, MethodTable.Many, Source(ItemFactories.From))
            .Add("fromFilePairs", 1, 3, Source(FromFilePairs.Create))
            .Add("fromLineage", 0, 1, (_, call) =>
                throw Absent(call, "Sluice keeps no lineage store. Name the files with `channel.fromPath`."))
            .Add("fromList", 1, Source(ItemFactories.FromList))
            .Add("fromPath", 1, 2, Source(FromPath.Create))
            .Add("fromSRA", 1, 2, (_, call) => throw Absent(call, "Nextflow has deprecated it. Fetch the reads in a process."))
            .Add("interval", 1, 2, Source(Interval.Create))
            .Add("of", 0, MethodTable.Many, Source(ItemFactories.Of))
            .Add("topic", 1, (_, call) => graph.TopicNamed(call.Text(0)).Channel)
            .Add("value", 0, 1, Source(ItemFactories.Value))
            .Add("watchPath", 1, 2, Source(WatchPath.Create))
            .AddProperty("STOP", (_, _) => Channel.Stop)
            .AddProperty("VOID", (_, _) => null);
    }

    private static ScriptException Absent(Call call, string advice) =>
        new("UnsupportedOperationException", $"`channel.{call.Name}` is not supported: {advice}");
}
