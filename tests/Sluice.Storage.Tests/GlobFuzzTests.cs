using Sluice.Storage.Globs;

namespace Sluice.Storage.Tests;

public sealed class GlobFuzzTests
{
    [Fact]
    public void A_fuzzed_pattern_is_matched_or_refused()
    {
        string[] patterns = ["s3://b/reads/*_{1,2}.f*q.gz", "**/[a-c]?.{txt,{c,t}sv}", @"../a\*[!x-z]", "https://h/a%20b?x=1"];
        string[] words = ["*", "**", "?", "[", "]", "[!", "{", "}", ",", "\\", "/", "-", "^", "*a", "{a,", "{a,a}", "..", "://", "%", "\0"];

        new Fuzzer(patterns, words).TryText(500, Match, error => error is IOException);

        static void Match(string text)
        {
            var (folder, pattern) = Glob.Split(text);
            StorePath.Parse("/launch").Resolve(folder).Normalize();
            new Glob(pattern).IsMatch("reads/aaaaaaaaaaaaaaaaaaaaaaaa_1.fq.gz");
        }
    }

    [Fact]
    public void Many_choices_do_not_multiply() =>
        Assert.False(new Glob($"{string.Concat(Enumerable.Repeat("*{a,a}", 30))}b").IsMatch(new string('a', 200)));
}
