using System.Collections.Immutable;
using Sluice.Cluster.Tests.Fixture;

namespace Sluice.Cluster.Tests;

/// <summary>Runs <c>sluice run</c> with tasks in Podman, on an image that holds only bash and busybox.</summary>
public sealed class LocalContainerTests : IAsyncLifetime
{
    private readonly string root = Directory.CreateTempSubdirectory("sluice container ").FullName;
    private Command sluice = null!;

    public async ValueTask InitializeAsync()
    {
        await new Command(Repository.PathOf("tests/lab/podman")).RunAsync();
        Write("launch/nextflow.config", "process.container = 'lab.invalid/bash:1'");
        sluice = new Command(LocalRun.Program)
        {
            Directory = Path.Combine(root, "launch"),
            Variables = ImmutableDictionary<string, string>.Empty
                .Add("CONTAINERS_CONF", Repository.PathOf("tests/lab/containers.conf"))
                .Add("NXF_HOME", Path.Combine(root, "home"))
                .Add("ON_HOST", "leaked"),
        };
    }

    public ValueTask DisposeAsync()
    {
        Directory.Delete(root, recursive: true);
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task A_task_has_its_inputs_programs_variables_and_secrets_and_nothing_else_of_the_host()
    {
        Write("data/sample one.txt", "ACGT\n");
        Write("private/notes.txt", "");
        File.SetUnixFileMode(Write("project/bin/complement", "#!/bin/sh\ntr ACGT TGCA < \"$1\"\n"), (UnixFileMode)0b111_101_101);
        Write("project/main.nf", """
            process COMPLEMENT {
                secret 'TOKEN'
                input:
                path sample
                env 'KIND'
                stdin
                output:
                tuple path('out.txt'), env('SEEN'), eval('echo $KIND')
                script:
                "complement $sample > out.txt; SEEN=\"\$(cat) \$TOKEN \${ON_HOST:-clean} \$(ls '${params.private}' 2>/dev/null | wc -l)\""
            }
            process COPY {
                input:
                tuple path(text), val(seen), val(kind)
                output:
                stdout
                script:
                "echo \$(cat $text) $seen $kind $workflow.containerEngine"
            }
            workflow { COMPLEMENT(file('../data/sample one.txt'), 'dna', 'piped') | COPY | view { it.trim() } }
            """);
        await sluice.RunAsync("secrets", "set", "TOKEN", "hidden");

        var output = await sluice.RunAsync("-q", "run", "../project", "-with-podman", "--private", Path.Combine(root, "private"));

        Assert.Equal("TGCA piped hidden clean 0 dna podman\n", output);
    }

    [Fact]
    public async Task Known_loads_are_measured_inside_their_containers()
    {
        Write("launch/main.nf", KnownLoads.Pipeline);
        Write("launch/trace.config", $"trace {{ file = 'trace.txt'; {KnownLoads.TraceOptions} }}");

        await sluice.RunAsync("-q", "run", "main.nf", "-with-podman", "-c", "trace.config");

        KnownLoads.AssertMeasured(File.ReadAllLines(Path.Combine(root, "launch/trace.txt")));
    }

    [Theory]
    [InlineData("", "echo no reads >&2; exit 3", "no reads")]
    [InlineData("container 'lab.invalid/absent:1'", "true", "lab.invalid/absent:1")]
    [InlineData("time '1s'", "sleep 600", "time")]
    public async Task A_failure_is_explained_and_leaves_no_container(string directive, string script, string message)
    {
        Write("launch/main.nf", $"process FAIL {{\n{directive}\n'{script}'\n}}\nworkflow {{ FAIL() }}");

        var result = await sluice.TryAsync("-q", "run", "main.nf", "-with-podman");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, result.Output);
        var hash = (await sluice.RunAsync("log", "last", "-f", "hash")).Trim().Replace("/", "");
        Assert.Empty(await (sluice with { Program = "podman" }).RunAsync("ps", "--quiet", "--filter", $"name=sluice-{hash}"));
    }

    private string Write(string name, string text)
    {
        var file = Path.Combine(root, name);
        Directory.CreateDirectory(Path.GetDirectoryName(file)!);
        File.WriteAllText(file, text);
        return file;
    }
}
