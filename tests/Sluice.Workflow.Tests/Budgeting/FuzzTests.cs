using Sluice.Workflow.Config;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Budgeting;

/// <summary>Whole runs, each with one damaged file. None has a process or writes a file, whatever the damage.</summary>
public sealed class FuzzTests
{
    private static readonly string[] Words =
        ["\"", "'", ",", "\n", "\r", "\t", "\0", "\uFEFF", ">", "@", "+", "{", "}", "[", ".", ": ", " = ", "- ", "null", "params"];

    [Theory]
    [InlineData("params.json", """{"a": {"b": [1, "${projectDir}"]}, "c-d": true, "e.f": null}""", "println params")]
    [InlineData("params.yaml", "a:\n  b: [1, '${projectDir}']\nc-d: yes\n", "println params")]
    [InlineData("more.config", "params { a = [b: 1] }\nprocess { withName: 'A|B' { cpus = 2 } }\nprofiles { x { env.C = 'd' } }", "")]
    [InlineData("more.yaml", "params: {a: {b: 1}}\nprocess:\n  withName:\n    A: {cpus: 2}\nmanifest.nextflowVersion: '>=1'\n", "")]
    [InlineData("in.csv", "a,b\n1,\"x,\"\"y\nz\"\n,\n", "file('in.csv').splitCsv(header: true, quote: '\"', strip: true)")]
    [InlineData("in.json", """{"a": [{"b": 1.5}, [null]], "c": "d"}""", "file('in.json').splitJson(path: 'a')")]
    [InlineData("in.fa", ">a b\nAC\nGT\n;c\n>d\nN\n", "file('in.fa').splitFasta(record: [id: true, desc: true, seqString: true])")]
    [InlineData("in.fq", "@a\nAC\n+\nII\n@b\nG\n+b\n@\n", "file('in.fq').splitFastq(record: true)")]
    public void A_fuzzed_file_causes_no_internal_error(string file, string content, string code)
    {
        var includes = file.StartsWith("more", StringComparison.Ordinal) ? $"includeConfig '{file}'" : "";
        using var pipeline = new TestPipeline($"workflow {{ {code} }}", includes);
        var paramsFile = file.StartsWith("params", StringComparison.Ordinal) ? pipeline.Folder.Root.Join(file) : null;
        var sources = new ConfigSources { ProjectDirectory = pipeline.Folder.Root, ParamsFile = paramsFile };

        Assert.Equal(RunStatus.Succeeded, Run(content).Status);
        new Fuzzer([content], file.EndsWith(".json", StringComparison.Ordinal) ? Fuzzer.JsonWords : Words).TryText(40, Check, _ => false);

        void Check(string damaged)
        {
            var message = Run(damaged).Message;
            Assert.False(message.Contains("internal error", StringComparison.Ordinal), message);
        }

        RunOutcome Run(string text)
        {
            pipeline.Folder.Write(file, text);
            return pipeline.RunAsync(request => request with { Config = sources, Resume = false }).GetAwaiter().GetResult().Outcome;
        }
    }
}
