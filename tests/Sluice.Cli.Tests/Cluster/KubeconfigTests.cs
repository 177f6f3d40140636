using Sluice.Cli.Cluster.Connection;

namespace Sluice.Cli.Tests.Cluster;

public sealed class KubeconfigTests : IDisposable
{
    private readonly Terminal terminal = new();

    public KubeconfigTests()
    {
        terminal.Folder.Write("a/config", """
            current-context: lab
            contexts: [{name: lab, context: {cluster: lab, user: ada, namespace: rna}}]
            users: [{name: ada, user: {tokenFile: token, as: grace}}]
            """);
        terminal.Folder.Write("b/config", """
            current-context: cloud
            contexts: [{name: lab, context: {cluster: cloud}}, {name: cloud, context: {cluster: cloud}}]
            clusters:
              - {name: lab, cluster: {server: "https://lab.invalid", certificate-authority: ca.crt, proxy-url: "socks5://proxy.invalid"}}
              - {name: cloud, cluster: {server: "https://cloud.invalid"}}
            """);
        terminal.Variables["KUBECONFIG"] = "a/config:missing:b/config";
    }

    public void Dispose() => terminal.Dispose();

    [Fact]
    public void Files_merge_with_the_first_winning_and_paths_are_relative_to_their_own_file()
    {
        var (cluster, user, @namespace) = Resolve();

        Assert.Equal(("https://lab.invalid", "socks5://proxy.invalid", "rna"), (cluster.Server, cluster.ProxyUrl, @namespace));
        Assert.Equal(terminal.Folder["b/ca.crt"].Path, cluster.CertificateAuthority);
        Assert.Equal((terminal.Folder["a/token"].Path, "grace"), (user.TokenFile, user.As));
    }

    [Fact]
    public void Flags_win_over_the_files()
    {
        var (cluster, user, @namespace) = Resolve("--context=cloud", "--user", "ada", "--token", "t", "--insecure-skip-tls-verify", "list");

        Assert.Equal(("https://cloud.invalid", true, "default"), (cluster.Server, cluster.InsecureSkipTlsVerify, @namespace));
        Assert.Equal(("t", null), (user.Token, user.TokenFile));
    }

    [Theory]
    [InlineData("--context nowhere list", "no context named 'nowhere'")]
    [InlineData("list --kubeconfig gone", "The kubeconfig gone does not exist")]
    [InlineData("list --kubeconfig broken", "is not a kubeconfig: line 1")]
    [InlineData("list --request-timeout soon", "'soon' is not a span of time")]
    [InlineData("list -n", "-n needs a value")]
    [InlineData("lsit", "Unknown command 'lsit'")]
    public async Task A_mistake_is_named(string words, string message)
    {
        terminal.Folder.Write("broken", "users: secret-token");

        var error = await terminal.FailureOfAsync(["cluster", .. words.Split(' ')]);

        Assert.Contains(message, error);
        Assert.DoesNotContain("secret-token", error);
    }

    [Theory]
    [InlineData("su", "submit suspend :4")]
    [InlineData("-n rna tasks demo --so", "--sort-by :4")]
    [InlineData("list -o ", "wide name json yaml :4")]
    [InlineData("get --context ", "lab cloud :4")]
    [InlineData("submit ", ":0")]
    [InlineData("completion z", "zsh :4")]
    public async Task Completion_answers_as_kubectl_expects(string words, string expected)
    {
        var lines = await terminal.OutputOfAsync(["cluster", "__complete", .. words.Split(' ')]);

        Assert.Equal(expected, string.Join(' ', lines.TrimEnd().Split('\n').Select(line => line.Split('\t')[0])));
    }

    private ClusterTarget Resolve(params string[] words) => new Kubeconfig(terminal.Surroundings, KubectlFlags.Extract(words)).Resolve();
}
