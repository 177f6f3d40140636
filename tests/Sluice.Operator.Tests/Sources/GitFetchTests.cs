using System.Diagnostics;
using System.Net;
using Microsoft.AspNetCore.Http;
using Sluice.Interpreter;
using Sluice.Operator.Sources;
using Sluice.Storage.Remote;
using Sluice.Storage.Settings;
using Sluice.Tests.Servers;
using Sluice.Workflow.Hosting;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Sources;

/// <summary>One repository on two servers of the test's own, of which the policy allows the first.</summary>
public sealed class GitFetchTests : IAsyncLifetime
{
    private readonly TemporaryFolder repository = new();
    private readonly List<string> secondSaw = [];
    private readonly TestServer first;
    private readonly TestServer second;
    private string[] allowed = ["127.0.0.1"];
    private bool needsLogin;

    public GitFetchTests()
    {
        first = new(AnswerAsync);
        second = new(
            context =>
            {
                secondSaw.Add($"{context.Request.Headers.Authorization}");
                return AnswerAsync(context);
            },
            IPAddress.Parse("127.0.0.2"));
    }

    public async ValueTask InitializeAsync()
    {
        repository.Write("main.nf", "workflow {}");
        repository.Write(".gitmodules", $"[submodule \"inner\"]\npath = inner\nurl = {second.Address}/repository\n");
        File.CreateSymbolicLink(repository["outside"].Path, repository[".git/config"].Path);
        await GitAsync("init --quiet");
        await GitAsync("add --all");
        await GitAsync($"update-index --add --cacheinfo 160000,{new string('1', 40)},inner");
        await GitAsync("-c user.name=test -c user.email=test@example.invalid -c commit.gpgSign=false commit --quiet --message First");
    }

    [Fact]
    public void A_commit_comes_without_its_submodules_and_without_links_that_lead_outside()
    {
        Assert.Equal([".gitmodules", "main.nf"], Fetch($"{first.Address}/repository").Files.Select(file => file.Name).Order());
        Assert.Empty(secondSaw);
    }

    [Fact]
    public void A_forbidden_server_is_reached_neither_directly_nor_by_a_redirect()
    {
        Assert.All(
            [$"{second.Address}/repository", $"{first.Address}/moved", $"{second.Address.Replace("http", "https")}/repository"],
            url => Assert.Contains("network.allow", Assert.Throws<IOException>(() => Fetch(url)).Message));
        Assert.Empty(secondSaw);
    }

    [Fact]
    public void A_repository_that_has_moved_is_followed_but_not_with_the_login()
    {
        allowed = ["127.0.0.0/8"];
        Assert.NotEmpty(Fetch($"{first.Address}/moved").Files);

        needsLogin = true;
        Assert.NotEmpty(Fetch($"{first.Address}/repository", new("reader", "word")).Files);
        Assert.Contains("has moved", Assert.Throws<IOException>(() => Fetch($"{first.Address}/moved", new("reader", "word"))).Message);
        Assert.Equal([""], secondSaw.Distinct());
    }

    [Fact]
    public void Only_http_is_spoken() => Assert.All(
        [$"file://{repository.Root}", repository.Root.Path, second.Address.Replace("http", "ssh"), second.Address.Replace("http", "git")],
        url => Assert.Contains("must be an http:// or https:// address", Assert.Throws<RunFailedException>(() => Fetch(url)).Message));

    public ValueTask DisposeAsync()
    {
        first.Dispose();
        second.Dispose();
        repository.Dispose();
        return ValueTask.CompletedTask;
    }

    private FetchedSource Fetch(string url, GitLogin? login = null)
    {
        var settings = new StoreSettings(new Dictionary<string, string>(), Trust.None) { Policy = NetworkPolicy.Allowing(allowed) };
        using var http = settings.CreateHttpClient();
        return new GitFetch(url, login, http, SourceLimits.Of(Budgets.Shared), Cancellation).Fetch(null);
    }

    private async Task AnswerAsync(HttpContext context)
    {
        var (request, response) = (context.Request, context.Response);
        if (request.Path.StartsWithSegments("/moved", StringComparison.Ordinal, out var rest))
        {
            response.Redirect($"{second.Address}/repository{rest}{request.QueryString}");
        }
        else if (needsLogin && request.Headers.Authorization != $"Basic {Convert.ToBase64String("reader:word"u8)}")
        {
            response.StatusCode = StatusCodes.Status401Unauthorized;
        }
        else if (HttpMethods.IsGet(request.Method))
        {
            response.ContentType = "application/x-git-upload-pack-advertisement";
            await response.WriteAsync("001e# service=git-upload-pack\n0000");
            await GitAsync("upload-pack --stateless-rpc --advertise-refs .", context);
        }
        else
        {
            response.ContentType = "application/x-git-upload-pack-result";
            await GitAsync("upload-pack --stateless-rpc .", context);
        }
    }

    private async Task GitAsync(string arguments, HttpContext? exchange = null)
    {
        using var git = Process.Start(new ProcessStartInfo("git", arguments)
        {
            WorkingDirectory = repository.Root.Path,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        })!;
        await (exchange?.Request.Body ?? Stream.Null).CopyToAsync(git.StandardInput.BaseStream);
        git.StandardInput.Close();
        await git.StandardOutput.BaseStream.CopyToAsync(exchange?.Response.Body ?? Stream.Null);
        await git.WaitForExitAsync();
    }
}
