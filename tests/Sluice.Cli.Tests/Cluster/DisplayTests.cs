using System.Text.Json;
using CsCheck;
using Sluice.Api;
using Sluice.Api.Views;
using Sluice.Cli.Cluster.Display;
using Sluice.Cli.Cluster.Inspect;
using Sluice.Interpreter.Text;

namespace Sluice.Cli.Tests.Cluster;

public sealed class DisplayTests
{
    private static readonly Gen<string> Texts =
        Gen.Char["a \n\r\t\e\a\u009b\u202e\u2028[;m漢:#'\"\\-y0"].Array[0, 30].Select(letters => new string(letters));

    [Fact]
    public void No_text_steers_the_terminal_or_overruns_its_room() => Gen.Select(Texts, Gen.Int[1, 20]).Seeded().Sample((text, room) =>
    {
        var line = (new Phrase(text, Ink.Red) + text).Fit(room);

        Assert.InRange(line.Width, 0, room);
        Assert.DoesNotContain(line.Render(inColour: false), IsUnsafe);
        Assert.DoesNotContain(TerminalText.Block(text), letter => IsUnsafe(letter) && letter is not ('\n' or '\t'));
    });

    [Fact]
    public void Data_keeps_its_meaning_and_holds_no_control_character() => Texts.Seeded().Sample(text =>
    {
        var json = TerminalText.Json(JsonSerializer.Serialize(new[] { text }, RunApi.Json));
        var yaml = Yaml.Of(json);

        Assert.Equal([text], JsonSerializer.Deserialize<string[]>(json)!);
        Assert.Equal([text], (List<object?>)YamlText.Parse(yaml)!);
        Assert.DoesNotContain(json + yaml, letter => IsUnsafe(letter) && letter != '\n');
    });

    [Fact]
    public void The_board_shows_each_process_and_on_a_small_screen_those_at_work()
    {
        var run = new RunDetail
        {
            Name = "demo",
            Namespace = "lab",
            Source = "inline",
            Phase = RunPhase.Running,
            Processes =
            [
                new("INDEX", new() { Cached = 1 }),
                new("ALIGN", new() { Succeeded = 4, Running = 2, Pending = 3, Failed = 3 }, Retried: 2),
                new("REPORT", new()),
            ],
        };

        string[] Lines(int rows) => [.. RunBoard.Live(run, 79, rows).Select(line => line.Render(inColour: false))];

        Assert.Equal(
            [
                "demo  Running",
                "",
                "  PROCESS                DONE",
                "✓ INDEX     ━━━━━━━━━━    1/1   1 cached",
                "● ALIGN     ━━━━╍──···   4/10   2 running, 3 pending, 2 retried, 1 failed",
                "○ REPORT    ··········      -",
            ],
            Lines(rows: 24));
        Assert.Equal("  and 1 more", Lines(rows: 10)[^1]);
    }

    [Theory]
    [InlineData("a\n", "a\nb\n", "b\n")]
    [InlineData("a\nb\n", "a\n", "")]
    [InlineData("Launch 1\n", "Launch 2\n", "Launch 2\n")]
    [InlineData("y\nz\n", "x\ny\nz\nnew\n", "new\n")]
    public void A_followed_log_prints_only_what_is_new(string before, string now, string news) =>
        Assert.Equal(news, LogsCommand.NewsIn(now, before));

    private static bool IsUnsafe(char letter) => char.IsControl(letter) || letter is '\u202e' or '\u2028';
}
