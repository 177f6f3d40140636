using Microsoft.Playwright;
using Sluice.Cluster.Tests.Fixture;
using static Microsoft.Playwright.Assertions;

namespace Sluice.Cluster.Tests.Pages;

/// <summary>The pages of one run on this machine, opened from the disk.</summary>
public sealed class ReportPageTests(ReportPageTests.FailedRun run, Chromium chromium) : IClassFixture<ReportPageTests.FailedRun>
{
    [Fact]
    public async Task The_report_shows_the_failure_the_resources_and_the_tasks_with_hostile_text_as_text()
    {
        await using var visit = await chromium.VisitAsync(run.AddressOf("report.html"));
        var page = visit.Page;

        await Expect(page.Locator("h1 .badge")).ToHaveTextAsync("Failed");
        await Expect(page.GetByLabel("Failure")).ToContainTextAsync(Visit.HostileText);
        await Expect(visit.Rows("Requested and used").First).ToContainTextAsync("of 1 GB");
        await Expect(page.GetByLabel("Config")).ToContainTextAsync("withName: 'GREET'");
        await visit.Button("Written").ClickAsync();
        await Expect(page.Locator(".box")).ToHaveCountAsync(1);
        await Expect(page.GetByRole(AriaRole.Status)).ToHaveTextAsync("1–25 of 31");
        await visit.AssertSoundAsync(ColorScheme.Light);

        await page.GetByRole(AriaRole.Searchbox).FillAsync("ONERROR");
        await Expect(visit.Rows("Tasks")).ToHaveCountAsync(1);
        await page.Keyboard.PressAsync("Tab");
        await visit.TabToAsync(visit.Button($"JUDGE ({Visit.HostileText})"));
        await Expect(visit.Panel.GetByLabel("Script")).ToContainTextAsync(Visit.HostileText);
        await visit.AssertSoundAsync(ColorScheme.Dark);
    }

    [Fact]
    public async Task The_timeline_puts_each_task_after_those_that_it_waited_for()
    {
        await using var visit = await chromium.VisitAsync(run.AddressOf("timeline.html"));
        var failed = visit.Page.Locator(".bar .run.failed");

        await Expect(visit.Page.Locator(".bar .run.succeeded")).ToHaveCountAsync(30);
        var ends = await visit.Page.Locator(".bar .run.succeeded")
            .EvaluateAllAsync<float[]>("bars => bars.map(bar => bar.getBoundingClientRect().right)");
        Assert.InRange(ends.Max(), 0, (await failed.BoundingBoxAsync())!.X + 1);
        await visit.AssertSoundAsync(ColorScheme.Dark);
        await failed.DispatchEventAsync("click");
        await Expect(visit.Panel.Locator("h2")).ToContainTextAsync(Visit.HostileText);
    }

    [Fact]
    public async Task The_graph_flows_downwards_and_no_two_steps_overlap()
    {
        await using var visit = await chromium.VisitAsync(run.AddressOf("dag.html"));
        var steps = visit.Page.Locator(".node");

        await Expect(steps.Locator("title"))
            .ToHaveTextAsync(["channel.of", "GREET", "collect", "JUDGE", Visit.HostileText, "view", "text"]);
        var boxes = await Task.WhenAll((await steps.AllAsync()).Select(async step => (await step.BoundingBoxAsync())!));
        Assert.All([0, 1, 2], index => Assert.True(boxes[index].Y + boxes[index].Height < boxes[index + 1].Y));
        Assert.All(boxes, box => Assert.Single(boxes, other =>
            other.X < box.X + box.Width && box.X < other.X + other.Width
            && other.Y < box.Y + box.Height && box.Y < other.Y + other.Height));
        await visit.AssertSoundAsync(ColorScheme.Light);
    }

    public sealed class FailedRun : IAsyncLifetime
    {
        private const string Pipeline = """
            process GREET {
                memory '1 GB'
                input: val number
                output: val number
                script: "echo $number"
            }
            process JUDGE {
                tag "$text"
                input: val all; val text
                script: "echo '$text' >&2; exit 1"
            }
            workflow {
                JUDGE(GREET(channel.of(1..30)).collect(), params.text)
                channel.topic(params.text).view()
            }
            """;

        private readonly TemporaryFolder folder = new();

        public string AddressOf(string page) => new Uri(folder[page].Path).AbsoluteUri;

        public async ValueTask InitializeAsync()
        {
            folder.Write("main.nf", Pipeline);
            folder.Write("nextflow.config", "dag.verbose = true\nmanifest.name = params.text");
            var sluice = new Command(LocalRun.Program) { Directory = folder.Root.Path };
            var result = await sluice.TryAsync(
                "run", "main.nf", "--text", Visit.HostileText,
                "-with-report", "report.html", "-with-timeline", "timeline.html", "-with-dag", "dag.html");
            Assert.Contains("exit status (1)", result.Output);
        }

        public ValueTask DisposeAsync()
        {
            folder.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
