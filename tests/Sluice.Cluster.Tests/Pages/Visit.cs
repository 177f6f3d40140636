using System.Collections.Concurrent;
using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Sluice.Cluster.Tests.Pages;

/// <summary>A page in the browser, which may not fail, break its policy, ask elsewhere, or ask for a change.</summary>
internal sealed class Visit : IAsyncDisposable
{
    public const int Patience = 120_000;

    /// <summary>Breaks out of a script, a title, an attribute and a text, if anything would let it.</summary>
    public const string HostileText = "</script></title>\"><img src=x onerror=alert(1)><svg onload=alert(2)>&amp;<!--";

    private readonly ConcurrentQueue<string> faults = [];

    public Visit(IPage page, string address)
    {
        Page = page;
        var home = address.Split('#')[0];
        page.SetDefaultTimeout(Patience);
        page.PageError += (_, error) => faults.Enqueue(error);
        page.Dialog += (_, dialog) => faults.Enqueue($"A dialog opened: {dialog.Message}");
        page.Console += (_, message) => Note(message.Type == "error" && !message.Text.Contains("Failed to load resource"), message.Text);
        page.Request += (_, request) =>
            Note(request.Method != "GET" || !request.Url.StartsWith(home, StringComparison.Ordinal), $"{request.Method} {request.Url}");
    }

    public IPage Page { get; }

    public ILocator Panel => Page.Locator("dialog[open]").Last;

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    public ILocator Link(string name) => Page.GetByRole(AriaRole.Link, new() { Name = name, Exact = true });

    public ILocator Rows(string table) => Page.GetByRole(AriaRole.Table, new() { Name = table, Exact = true }).Locator("tbody tr");

    /// <summary>Presses Tab until the focus is on the control, and then the key.</summary>
    public async Task TabToAsync(ILocator control, string key = "Enter")
    {
        for (var presses = 0; !await control.EvaluateAsync<bool>("control => control === document.activeElement"); presses++)
        {
            Assert.True(presses < 200, $"The Tab key never reaches {control}");
            await Page.Keyboard.PressAsync("Tab");
        }

        await Page.Keyboard.PressAsync(key);
    }

    /// <summary>Checks that no text became an element, and the page's names, roles and contrast in one colour scheme.</summary>
    public async Task AssertSoundAsync(ColorScheme scheme)
    {
        await Page.EmulateMediaAsync(new() { ColorScheme = scheme });
        var red = await Page.EvaluateAsync<int>(@"Number(getComputedStyle(document.body).backgroundColor.match(/\d+/)[0])");
        Assert.Equal(scheme == ColorScheme.Light, red > 128);
        Assert.Equal(0, await Page.Locator("[onerror], [onload]").CountAsync());
        var violations = (await Page.RunAxe()).Violations.Select(rule => $"{rule.Id}: {rule.Help}: {rule.Nodes[0].Html}");
        Assert.True(!violations.Any(), string.Join('\n', violations));
    }

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.True(faults.IsEmpty, string.Join('\n', faults));
    }

    private void Note(bool isFault, string text)
    {
        if (isFault)
        {
            faults.Enqueue(text);
        }
    }
}
