using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.Playwright;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Plugin.Support;
using Sluice.Cluster.Tests.Runs.Support;
using static Microsoft.Playwright.Assertions;

namespace Sluice.Cluster.Tests.Pages;

/// <summary>The dashboard as <c>kubectl sluice ui</c> shows it to users who have only the chart's roles.</summary>
public sealed class DashboardTests(TestCluster cluster, Chromium chromium) : RunTest(cluster)
{
    private const string Hostile = Visit.HostileText;
    private const string HostileFile = "<img src=x onerror=alert(3)>.txt";
    private const string SayAndFailOnce = "echo 'attempt $task.attempt says $params.text'; test $task.attempt = 2";

    [Fact]
    public async Task A_run_is_followed_by_keyboard_from_its_first_task_to_its_outputs_and_hostile_text_stays_text()
    {
        Checkpoints.Hold("second");
        await ApplyAsync(Inline(RetriedPipeline()) with { Params = new JsonObject { ["text"] = Hostile, ["name"] = HostileFile } });
        using var desk = new Desk(Cluster, Space);
        using var ui = OpenUi(desk, await desk.Users.WithCertificateAsync("viewer", Users.Viewer));
        await using var visit = await chromium.VisitAsync(await ui.AwaitLineAsync("http://"));

        await Expect(visit.Rows("Runs")).ToContainTextAsync([Demo]);
        await visit.AssertSoundAsync(ColorScheme.Dark);
        await visit.TabToAsync(visit.Link(Demo));
        await Expect(visit.Link("FLAKY 0 of 1 1 running")).ToBeVisibleAsync();
        await Expect(visit.Link("REPORT No tasks")).ToBeVisibleAsync();
        await visit.AssertSoundAsync(ColorScheme.Light);

        await FollowTheSecondAttemptAsync(visit);
        await Expect(visit.Page.Locator("h1 .badge")).ToHaveTextAsync("Succeeded");
        await ReadTheFinishedRunAsync(visit);
        await FetchTheOutputAsync(visit);
    }

    [Fact]
    public async Task A_user_sees_a_run_only_while_their_role_lets_them_get_it()
    {
        await SucceedAsync(Inline("workflow { println params.study }") with { Params = new JsonObject { ["study"] = "confidential" } });
        using var desk = new Desk(Cluster, Space);
        using var ui = OpenUi(desk, await desk.Users.WithTokenAsync("guest", role: null));
        var address = await ui.AwaitLineAsync("http://");
        await using var visit = await chromium.VisitAsync(address);
        var main = visit.Page.GetByRole(AriaRole.Main);

        await Expect(main).ToContainTextAsync("You may not see this");
        await visit.Page.GotoAsync($"{address}#/{Space.Name}/{Demo}/parameters");
        await Expect(main).ToContainTextAsync(new Regex($"You may not see this.*{Demo}"));
        await visit.AssertSoundAsync(ColorScheme.Light);

        await Space.Kubectl.RunAsync("create", "rolebinding", "guest", Users.Viewer, $"--serviceaccount={Space.Name}:guest");
        await Expect(main).ToContainTextAsync("confidential");

        await Space.Kubectl.RunAsync("delete", "rolebinding", "guest");
        await Expect(main).ToContainTextAsync("You may not see this");
        Assert.DoesNotContain("confidential", await visit.Page.ContentAsync());
    }

    [Fact]
    public async Task A_hundred_thousand_tasks_are_paged_sorted_and_searched_without_loading_them()
    {
        // Each process has one pod, which no node takes, and the rest of its tasks wait behind that.
        string[] processes = ["A", "B", "C", "D", "E"];
        var declarations = processes.Select(name => $"process {name} {{ maxForks 1; input: val n; script: 'true' }}\n");
        var script = $"{string.Concat(declarations)}workflow {{ channel.of(1..20000) | ({string.Join(" & ", processes)}) }}";
        await ApplyAsync(Inline(script) with { Config = $"{InBash}\nprocess.pod = [nodeSelector: 'pool=none']" });
        await AwaitAsync(status => status.Tasks?.Pending == 100_000);
        using var desk = new Desk(Cluster, Space);
        using var ui = OpenUi(desk, desk.Users.Administrator, "--namespace", Space.Name, Demo);
        await using var visit = await chromium.VisitAsync($"{await ui.AwaitLineAsync("http://")}/tasks");
        var (place, rows) = (visit.Page.GetByRole(AriaRole.Status), visit.Rows("Tasks"));

        await Expect(place).ToHaveTextAsync("1–25 of 100,000");
        await visit.Button("Last").ClickAsync();
        await Expect(place).ToHaveTextAsync("99,976–100,000 of 100,000");
        await Expect(rows.Last).ToContainTextAsync("E (20000)");
        await Expect(visit.Button("Last")).ToBeFocusedAsync();

        await visit.Page.Keyboard.PressAsync("/");
        await visit.Page.Keyboard.TypeAsync("(12345)");
        await Expect(place).ToHaveTextAsync("1–5 of 5");
        await visit.Button("Task").DblClickAsync();
        await Expect(rows.First).ToContainTextAsync("E (12345)");
        await visit.TabToAsync(visit.Button("E (12345)"), "ArrowDown");
        await Expect(visit.Button("D (12345)")).ToBeFocusedAsync();

        var sizes = await visit.Page.EvaluateAsync<int[]>("performance.getEntriesByType('resource').map(entry => entry.decodedBodySize)");
        Assert.InRange(sizes.Max(), 1, 50_000);
    }

    private static StartedCommand OpenUi(Desk desk, string kubeconfig, params string[] arguments) =>
        new(desk.Plugin(kubeconfig).With(["ui", "--no-browser", .. arguments]));

    private static async Task ReadTheFinishedRunAsync(Visit visit)
    {
        await visit.TabToAsync(visit.Link("Timeline"));
        await Expect(visit.Page.Locator(".bar .run.succeeded")).ToHaveCountAsync(2);
        await Expect(visit.Page.Locator(".bar .run.failed")).ToHaveCountAsync(1);

        await visit.TabToAsync(visit.Link("Resources"));
        await Expect(visit.Rows("Requested and used").First).ToContainTextAsync("MB of 200 MB");
        await Expect(visit.Page.GetByLabel("Config")).ToContainTextAsync("withName: 'FLAKY'");

        await visit.TabToAsync(visit.Link("Parameters"));
        await Expect(visit.Page.Locator(".card dd", new() { HasText = Hostile })).ToBeVisibleAsync();

        await visit.TabToAsync(visit.Link("Log"));
        await Expect(visit.Page.GetByLabel("Log of the run")).ToContainTextAsync($"FLAKY ({Hostile})");
    }

    private static async Task FetchTheOutputAsync(Visit visit)
    {
        await visit.Link("Outputs").PressAsync("Enter");
        var download = await visit.Page.RunAndWaitForDownloadAsync(() => visit.TabToAsync(visit.Link(HostileFile)));
        Assert.Equal("made\n", await File.ReadAllTextAsync(await download.PathAsync(), Cancellation));

        await visit.TabToAsync(visit.Button("Lineage"));
        await Expect(visit.Rows("Lineage")).ToContainTextAsync(["REPORT", $"FLAKY ({Hostile})"]);
        await Expect(visit.Rows("Lineage").First).ToContainTextAsync(TestCluster.BashImage);
        await visit.AssertSoundAsync(ColorScheme.Light);
    }

    private async Task FollowTheSecondAttemptAsync(Visit visit)
    {
        await visit.TabToAsync(visit.Link("FLAKY 0 of 1 1 running"));
        await Expect(visit.Rows("Tasks")).ToHaveCountAsync(2);
        var second = visit.Button($"FLAKY ({Hostile})").Last;
        await visit.TabToAsync(second);
        await Expect(visit.Panel.GetByLabel("Log", new() { Exact = true })).ToContainTextAsync($"attempt 2 says {Hostile}");
        await Expect(visit.Panel.GetByLabel("Script")).ToContainTextAsync(Hostile);
        await Expect(visit.Rows("Attempts").Locator(".badge")).ToHaveTextAsync(["Failed", "Running"]);
        await visit.AssertSoundAsync(ColorScheme.Dark);

        Checkpoints.Release("second");
        await Expect(visit.Panel.Locator("h2 .badge")).ToHaveTextAsync("Completed");
        await Expect(visit.Panel.Locator(".tiles")).ToContainTextAsync("MB of 200 MB");
        await Expect(visit.Rows("Tasks").Last).ToContainTextAsync("Completed");
        await visit.Page.Keyboard.PressAsync("Escape");
        await Expect(second).ToBeFocusedAsync();
    }

    private string RetriedPipeline() => $$"""
        process FLAKY {
            tag params.text
            memory { 100.MB * task.attempt }
            errorStrategy 'retry'
            output: path 'made'
            script:
            {{Script($"{SayAndFailOnce}\n{Checkpoints.Call("second")}; echo made >made")}}
        }
        process REPORT {
            publishDir 'results', saveAs: { params.name }
            input: path made
            output: path 'copy'
            script: "cp $made copy"
        }
        workflow { FLAKY | REPORT }
        """;
}
