using Sluice.Benchmarks;
using Sluice.Benchmarks.Cluster;
using Sluice.Benchmarks.Engine;
using Sluice.Benchmarks.Serving;

var benchmarks = new Dictionary<string, IBenchmark>
{
    ["bare-pods"] = new BarePods(),
    ["bucket-resume"] = new BucketResume(),
    ["cluster-run"] = new ClusterRun(),
    ["many-tasks"] = new ManyTasks(),
    ["simulated-kubelet"] = new SimulatedKubelet(),
    ["task-pages"] = new TaskPages(),
};

if (args is not [var name, .. var arguments] || !benchmarks.TryGetValue(name, out var chosen)
    || arguments.Length != chosen.Parameters.Count)
{
    Console.Error.WriteLine("Name a benchmark:");
    foreach (var (known, benchmark) in benchmarks)
    {
        Console.Error.WriteLine($"  {known} {string.Join(' ', benchmark.Parameters)}");
    }

    return 2;
}

foreach (var (figure, value) in await chosen.RunAsync(arguments))
{
    Console.WriteLine($"{figure}={value:0.###}");
}

return 0;
