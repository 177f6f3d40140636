using System.Globalization;
using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using Sluice.Storage.Remote;

namespace Sluice.Storage.Web;

/// <summary>
/// The few FTP commands that fetch one file. It is not left to a library because both of its connections must be opened by
/// <see cref="Network"/>, and the second must go to the same server whatever address that names.
/// </summary>
internal sealed partial class FtpSession : IDisposable
{
    private const int LongestLine = 64 << 10;

    private readonly StorePath path;
    private readonly NetworkStream control;
    private readonly StreamReader replies;

    private FtpSession(StorePath path, NetworkStream control) => (this.path, this.control, replies) = (path, control, new(control));

    // As in a URL, the name is relative to the folder in which the user starts.
    private string FileName => Uri.UnescapeDataString(path.Key);

    public static async Task<FtpSession> OpenAsync(StorePath path, NetworkPolicy? policy, CancellationToken cancellation)
    {
        var server = Uri.TryCreate($"ftp://{path.Authority}/", UriKind.Absolute, out var address)
            ? address
            : throw new IOException($"{path.Shown} is not a valid FTP address.");
        var login = server.UserInfo.Length > 0
            ? server.UserInfo.Split(':', 2).Select(Uri.UnescapeDataString).ToList()
            : ["anonymous", "sluice@"];
        var session = new FtpSession(path, await Network.ConnectAsync(new(server.IdnHost, server.Port), policy, cancellation));
        try
        {
            session.Require(await session.ReadReplyAsync(cancellation));
            if (session.Require(await session.AskAsync($"USER {login[0]}", cancellation)).Code == 331)
            {
                session.Require(await session.AskAsync($"PASS {login.ElementAtOrDefault(1)}", cancellation));
            }

            session.Require(await session.AskAsync("TYPE I", cancellation));
            return session;
        }
        catch
        {
            session.Dispose();
            throw;
        }
    }

    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public async Task<FileEntry> DescribeAsync(CancellationToken cancellation)
    {
        var size = Require(await AskAsync($"SIZE {FileName}", cancellation));
        var time = await AskAsync($"MDTM {FileName}", cancellation);
        var isDated = DateTimeOffset.TryParseExact(
            time.Text.Split('.')[0], "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var parsed);
        var (modified, version) = isDated ? (parsed, time.Text) : (DateTimeOffset.UnixEpoch, "unmarked");
        return long.TryParse(size.Text, NumberStyles.None, CultureInfo.InvariantCulture, out var length)
            ? new(path, IsDirectory: false, length, modified) { Version = version }
            : throw new IOException($"Cannot fetch {path.Shown}: the server gives its size as '{size.Text}'.");
    }

    /// <summary>The file from a position on. The stream owns this session.</summary>
    public async Task<Stream> RetrieveAsync(long start, CancellationToken cancellation)
    {
        var data = await Network.ConnectBesideAsync(control, await AskForPortAsync(cancellation), cancellation);
        try
        {
            if (start > 0)
            {
                Require(await AskAsync($"REST {start}", cancellation));
            }

            Require(await AskAsync($"RETR {FileName}", cancellation));
            return new Retrieval(data, this);
        }
        catch
        {
            await data.DisposeAsync();
            throw;
        }
    }

    public void Dispose() => replies.Dispose();

    private async Task<int> AskForPortAsync(CancellationToken cancellation)
    {
        if (await AskAsync("EPSV", cancellation) is { Code: 229 } extended
            && ushort.TryParse(extended.Text.Split('|').ElementAtOrDefault(3), out var port))
        {
            return port;
        }

        var numbers = PassiveAddress().Match(Require(await AskAsync("PASV", cancellation)).Text).Groups;
        return byte.TryParse(numbers[1].Value, out var high) && byte.TryParse(numbers[2].Value, out var low)
            ? (high << 8) + low
            : throw new IOException($"Cannot fetch {path.Shown}: the server offers no passive connection.");
    }

    private async Task<Reply> AskAsync(string command, CancellationToken cancellation)
    {
        if (command.Any(char.IsControl))
        {
            throw new IOException($"{path.Shown} is not a valid FTP address: it holds a control character.");
        }

        await control.WriteAsync(Encoding.UTF8.GetBytes($"{command}\r\n"), cancellation);
        return await ReadReplyAsync(cancellation);
    }

    // A reply of several lines ends with the one in which a space follows its code.
    private async Task<Reply> ReadReplyAsync(CancellationToken cancellation)
    {
        string? code = null;
        while (await ReadLineAsync(cancellation) is { } line)
        {
            code ??= line.Length >= 3 && line[..3].All(char.IsAsciiDigit)
                ? line[..3]
                : throw new IOException($"Cannot fetch {path.Shown}: the server does not speak FTP.");
            if ($"{line} ".StartsWith($"{code} ", StringComparison.Ordinal))
            {
                return new(int.Parse(code, CultureInfo.InvariantCulture), line[3..].Trim());
            }
        }

        throw new StoreFault(FaultKind.Unreachable, "the server closed the connection");
    }

    private async Task<string?> ReadLineAsync(CancellationToken cancellation)
    {
        var (line, letter) = (new StringBuilder(), new char[1]);
        while (await replies.ReadAsync(letter, cancellation) > 0)
        {
            if (letter[0] == '\n')
            {
                return line.ToString().TrimEnd('\r');
            }

            if (line.Append(letter).Length > LongestLine)
            {
                throw new IOException($"Cannot fetch {path.Shown}: the server does not speak FTP.");
            }
        }

        return null;
    }

    private Reply Require(Reply reply) => reply.Code switch
    {
        < 400 => reply,
        < 500 => throw new StoreFault(FaultKind.Busy, $"the server answered {reply.Code} {reply.Text}"),
        550 => throw new FileNotFoundException($"No such file: {path.Shown}"),
        _ => throw new IOException($"Cannot fetch {path.Shown}: the server answered {reply.Code} {reply.Text}"),
    };

    [GeneratedRegex(@"(?:\d+,){4}(\d+),(\d+)")]
    private static partial Regex PassiveAddress();

    private sealed record Reply(int Code, string Text);

    private sealed class Retrieval(Stream data, FtpSession session) : ForwardOnlyStream(data)
    {
        public override int Read(Span<byte> buffer) => Inner.Read(buffer);

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default) =>
            Inner.ReadAsync(buffer, cancellationToken);

        protected override void Dispose(bool disposing)
        {
            session.Dispose();
            base.Dispose(disposing);
        }
    }
}
