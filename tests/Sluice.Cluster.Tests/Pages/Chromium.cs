using Microsoft.Playwright;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Cluster.Tests.Pages;

[assembly: AssemblyFixture(typeof(Chromium))]

namespace Sluice.Cluster.Tests.Pages;

/// <summary>The machine's Chromium, which is installed and started when a test first opens a page. It can look up no name.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private const string Find = "source scripts/common.sh; has chromium || install_packages chromium; command -v chromium";

    private static readonly string[] Flags =
    [
        "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
        "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    ];

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> started = new(StartAsync);

    internal async Task<Visit> VisitAsync(string address)
    {
        var visit = new Visit(await (await started.Value).Browser.NewPageAsync(), address);
        await visit.Page.GotoAsync(address);
        return visit;
    }

    public async ValueTask DisposeAsync()
    {
        if (started is { IsValueCreated: true, Value.IsCompletedSuccessfully: true })
        {
            var (driver, browser) = await started.Value;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }

    private static async Task<(IPlaywright, IBrowser)> StartAsync()
    {
        var program = (await new Command("bash").RunAsync("-ec", Find)).Trim();
        var driver = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(Visit.Patience);
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Flags }));
    }
}
