using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Sluice.Api;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Runs.Support;

namespace Sluice.Cluster.Tests.Install;

public sealed partial class MonitoringTests(TestCluster cluster) : RunTest(cluster)
{
    private const string Everything =
        "monitoring.serviceMonitor.enabled=true,monitoring.alerts.enabled=true,monitoring.dashboard.enabled=true";

    private static string Alerts => File.ReadAllText(Repository.PathOf("charts/sluice/monitoring/alerts.yaml"));

    private static IEnumerable<string> Queries =>
        JsonNode.Parse(File.ReadAllText(Repository.PathOf("charts/sluice/monitoring/dashboard.json")))!["panels"]!.AsArray()
            .SelectMany(panel => panel!["targets"]!.AsArray()).Select(target => target!["expr"]!.ToString());

    [Fact]
    public async Task A_run_and_its_retry_show_in_the_metrics_and_the_log_and_no_label_holds_their_names()
    {
        await SucceedAsync(Inline("""
            process MAKE {
                input:
                path given
                output:
                path 'made'
                script:
                "cp $given made"
            }
            workflow { MAKE(file("$projectDir/main.nf")) }
            """));
        Assert.Equal(RunPhase.Succeeded, (await RetryAsync()).Phase);

        var page = await ScrapeAsync();
        string[] moved =
        [
            "sluice_runs{phase=\"Succeeded\"}", "sluice_tasks_total{outcome=\"Succeeded\"}", "sluice_tasks_total{outcome=\"Cached\"}",
            "sluice_task_queue_seconds_sum", "sluice_task_run_seconds_count", "sluice_staging_bytes_total{direction=\"in\"}",
            "sluice_staging_bytes_total{direction=\"out\"}", "sluice_reconciles_total{result=\"success\"}",
            "sluice_api_requests_total{method=\"POST\",resource=\"pods\",code=\"201\"}",
        ];
        Assert.All(moved, series => Assert.True(ValueOf(series, page) > 0, series));
        Assert.DoesNotMatch($"{Space.Name}|MAKE", page);

        var log = await Cluster.Kubectl.RunAsync("logs", "--namespace", TestCluster.OperatorNamespace, "deploy/sluice");
        var entries = log.TrimEnd().Split('\n').Select(line => JsonNode.Parse(line)!).ToList();
        Assert.Contains(entries, entry => $"{entry["State"]?["Run"]}" == $"{Space.Name}/{Demo}");
    }

    [Fact]
    public async Task The_alerts_and_the_dashboard_name_only_metrics_that_exist_and_the_manual_has_them_all()
    {
        var page = await ScrapeAsync();
        var manual = await File.ReadAllTextAsync(Repository.PathOf("docs/monitoring.md"), Cancellation);

        Assert.All(Queries.Append(Alerts).SelectMany(MetricsIn), name => Assert.Matches($"(?m)^{name}[ {{]", page));
        Assert.Equal(
            page.Split('\n').Where(line => line.StartsWith("# TYPE sluice_", StringComparison.Ordinal)).SelectMany(MetricsIn).Order(),
            MetricsIn(manual).Where(name => name.StartsWith("sluice_", StringComparison.Ordinal)).Distinct().Order());
    }

    [Fact]
    public async Task Prometheus_accepts_the_queries_and_raises_the_alerts_when_it_should()
    {
        var path = await new Command("bash").RunAsync("-ec", "source scripts/common.sh; use_promtool; command -v promtool");
        var promtool = new Command(path.Trim());
        var rules = Queries.Select((query, index) => new { record = $"panel:{index}", expr = Interval().Replace(query, "5m") });
        using var folder = new TemporaryFolder();
        var panels = folder.Write("panels.json", JsonSerializer.Serialize(new { groups = new[] { new { name = "panels", rules } } }));

        Assert.Contains("SUCCESS", await promtool.RunAsync("check", "rules", panels.Path));
        Assert.Contains("SUCCESS", await promtool.RunAsync("test", "rules", "tests/Sluice.Cluster.Tests/Install/alerts.test.yaml"));
    }

    [Fact]
    public async Task The_chart_adds_a_monitor_alerts_and_a_dashboard_for_its_own_release_on_request()
    {
        var render = Cluster.Helm.With("template", "east", "charts/sluice", "--namespace", "ops");

        var manifests = await render.RunAsync("--set", $"{Everything},monitoring.labels.release=prometheus");

        AssertHolds(manifests, "kind: ServiceMonitor", "kind: PrometheusRule", "grafana_dashboard", "{job=\"east-sluice-metrics\",");
        Assert.Equal(3, Regex.Count(manifests, "release: prometheus"));
        Assert.DoesNotMatch("monitoring.coreos.com|grafana", await render.RunAsync());
    }

    private static IEnumerable<string> MetricsIn(string text) => MetricName().Matches(text).Select(name => name.Value);

    private static double ValueOf(string series, string page) =>
        double.Parse(Regex.Match(page, $"(?m)^{Regex.Escape(series)} (.*)").Groups[1].Value.PadLeft(1, '0'), CultureInfo.InvariantCulture);

    private Task<string> ScrapeAsync() => Cluster.Kubectl.RunAsync(
        "get", "--raw", $"/api/v1/namespaces/{TestCluster.OperatorNamespace}/services/sluice-metrics:http/proxy/metrics");

    [GeneratedRegex(@"\b(sluice|process|dotnet)_[a-z_]+")]
    private static partial Regex MetricName();

    [GeneratedRegex(@"\$__\w+")]
    private static partial Regex Interval();
}
