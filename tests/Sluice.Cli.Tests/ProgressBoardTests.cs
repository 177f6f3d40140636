using CsCheck;
using Sluice.Cli.CommandLine;
using Sluice.Cli.Run;
using Sluice.Workflow.Hosting;

namespace Sluice.Cli.Tests;

public sealed class ProgressBoardTests
{
    [Fact]
    public void A_short_screen_shows_the_processes_at_work()
    {
        ProcessProgress[] processes =
        [
            new("INDEX", new TaskCounts(0, 0, 1, 0, 0), null),
            new("ALIGN", new TaskCounts(3, 2, 1, 4, 0), null),
            new("REPORT", default, null),
        ];
        Assert.Equal(
            ["[-        ] ALIGN | 5 of 10, running: 2, cached: 4", "Plus 2 more processes"],
            ProgressBoard.Render(processes, new ScreenSize(80, 4)));
    }

    [Fact]
    public void The_board_fits_any_screen() => Gen.Select(Gen.String[1, 120].Array[0, 40], Gen.Int[2, 200], Gen.Int[4, 60]).Seeded().Sample(
        (names, columns, rows) =>
        {
            var processes = names.Distinct().Select(name => new ProcessProgress(name, new TaskCounts(1, 1, 1, 1, 1), null)).ToList();
            var lines = ProgressBoard.Render(processes, new ScreenSize(columns, rows));
            return lines.Count < rows && lines.All(line => line.Length < columns && !line.Contains('\n'));
        });
}
