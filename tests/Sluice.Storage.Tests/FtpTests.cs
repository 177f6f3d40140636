using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Sluice.Storage.Tests;

/// <summary>Against an old-fashioned server with one file, whose first transfer breaks off.</summary>
public sealed class FtpTests : IDisposable
{
    private const string Content = "@read\nACGT\n+\nIIII\n";

    private readonly FileSystem files = new FileSystem().AddObjectStores(new Dictionary<string, string>(), useAmbientIdentity: false);
    private readonly TcpListener control = new(IPAddress.Loopback, 0);
    private int transfers;

    public FtpTests()
    {
        control.Start();
        _ = AcceptAsync();
    }

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_file_is_known_by_its_size_and_time_and_arrives_whole()
    {
        var entry = await files.StatAsync(At("pub/my%20reads.fq"), Token);

        Assert.Equal((Content.Length, new DateTime(2024, 5, 6, 7, 8, 9)), (entry!.Size, entry.Modified.UtcDateTime));
        Assert.Equal(Content, await files.ReadTextAsync(entry.Path, Token));
        Assert.Equal(2, transfers);
    }

    [Fact]
    public async Task A_missing_file_does_not_exist() => Assert.Null(await files.StatAsync(At("pub/absent"), Token));

    [Fact]
    public async Task A_name_cannot_hold_a_command() =>
        Assert.Contains(
            "control character", (await Assert.ThrowsAsync<IOException>(() => files.StatAsync(At("a%0D%0ANOOP"), Token))).Message);

    [Fact]
    public async Task A_reply_of_any_length_is_not_taken_into_memory() =>
        Assert.Contains("does not speak FTP", (await Assert.ThrowsAsync<IOException>(() => files.StatAsync(At("long"), Token))).Message);

    [Fact]
    public async Task A_wrong_password_is_reported_and_not_shown()
    {
        var error = await Assert.ThrowsAsync<IOException>(() => files.StatAsync(At("pub/absent", "user:hush@"), Token));

        Assert.Contains("530", error.Message);
        Assert.DoesNotContain("hush", error.Message);
    }

    public void Dispose()
    {
        files.Dispose();
        control.Dispose();
    }

    private StorePath At(string name, string login = "") => StorePath.Parse($"ftp://{login}{control.LocalEndpoint}/{name}");

    private async Task AcceptAsync()
    {
        while (true)
        {
            _ = ConverseAsync(await control.AcceptTcpClientAsync());
        }
    }

    private async Task ConverseAsync(TcpClient client)
    {
        using var commands = new StreamReader(client.GetStream());
        await using var replies = new StreamWriter(client.GetStream()) { AutoFlush = true, NewLine = "\r\n" };
        using var data = new TcpListener(IPAddress.Loopback, 0);
        data.Start();
        var (port, start) = (((IPEndPoint)data.LocalEndpoint).Port, 0);
        await replies.WriteLineAsync("220-Welcome\r\n 220 is not the end\r\n220 Ready");
        while ((await commands.ReadLineAsync())?.Split(' ', 2) is { } command)
        {
            start = command is ["REST", var position] ? int.Parse(position, CultureInfo.InvariantCulture) : start;
            await replies.WriteLineAsync(command switch
            {
                ["USER", _] => "331 Password, please",
                ["PASS", var password] => password == "hush" ? "530 Login incorrect" : "230 Welcome",
                ["TYPE", "I"] => "200 Binary",
                ["SIZE", "long"] => $"213 {new string('1', 100_000)}",
                ["SIZE", var name] => name == "pub/my reads.fq" ? $"213 {Content.Length}" : "550 No such file",
                ["MDTM", _] => "213 20240506070809",

                // A server behind a router names an address that is of no use.
                ["PASV"] => $"227 Entering Passive Mode (127,0,0,9,{port / 256},{port % 256})",
                ["REST", _] => "350 Restarting",
                ["RETR", _] => "150 Here it comes",
                _ => "500 Unknown command",
            });
            if (command is ["RETR", _])
            {
                using var receiver = await data.AcceptTcpClientAsync();
                await receiver.GetStream().WriteAsync(Encoding.ASCII.GetBytes(++transfers == 1 ? Content[..5] : Content[start..]));
            }
        }
    }
}
