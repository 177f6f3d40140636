using System.Diagnostics;
using CsCheck;
using Sluice.Staging.Launching;

namespace Sluice.Staging.Tests;

public sealed class ShellTests
{
    private static readonly Gen<string> Words = Gen.String[Gen.Char["a '\"$`\\!*?~#;&|()<>{}=\n\té-"], 0, 12];

    [Fact]
    public void Bash_reads_quoted_words_back_as_they_were() => Words.Array[1, 30].Seeded().Sample(
        words =>
        {
            var start =
                new ProcessStartInfo("/bin/bash", ["-c", $@"printf '%s\0' {Shell.Command(words)}"]) { RedirectStandardOutput = true };
            using var bash = Process.Start(start)!;
            return bash.StandardOutput.ReadToEnd().Split('\0').SkipLast(1).SequenceEqual(words);
        },
        iter: 20);
}
