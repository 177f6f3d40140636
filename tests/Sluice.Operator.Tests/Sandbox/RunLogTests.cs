using Microsoft.Extensions.Logging.Abstractions;
using Sluice.Interpreter.Hosting;
using Sluice.Operator.Sandbox;
using Sluice.Storage;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Sandbox;

public sealed class RunLogTests
{
    private readonly MemoryStore bucket = new();
    private readonly RunLog log = new(new("lab", "demo"), NullLogger.Instance, capacity: 40);

    [Fact]
    public async Task The_log_has_no_secrets_colours_or_debugging()
    {
        log.Conceal("hunter2");
        log.Write(OutputKind.StandardOutput, "\e[0;32mkey\e[0m hunter2\n");
        log.Write(OutputKind.Debug, "detail");
        log.Write(OutputKind.Warning, "careful");

        Assert.Equal("key [secret]\nWARN: careful\n", await SavedAsync());
    }

    [Fact]
    public async Task A_long_log_keeps_its_start_and_its_end()
    {
        foreach (var number in Enumerable.Range(1000, 100))
        {
            log.Write(OutputKind.Info, $"{number}");
        }

        Assert.Equal("1000\n1001\n1002\n1003\n\n[460 characters are left out]\n1096\n1097\n1098\n1099\n", await SavedAsync());
    }

    private async Task<string> SavedAsync()
    {
        var path = StorePath.Parse("s3://bucket/log");
        using var files = new FileSystem().Add("s3", () => bucket);
        await log.SaveAsync(files, path, Cancellation);
        return await files.ReadTextAsync(path, Cancellation);
    }
}
