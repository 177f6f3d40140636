using System.Text;
using Sluice.Interpreter.Values;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Config;

public sealed class ConfigLoaderTests : IDisposable
{
    private const string TwoProfiles = """
        profiles {
            standard { size = 'standard' }
            small { size = 'small'; params.few = true }
            'very-large' { size = 'large' }
        }
        """;

    private readonly ConfigFixture fixture = new();

    public void Dispose() => fixture.Dispose();

    [Theory]
    [InlineData("a.b.c = 5")]
    [InlineData("a { b.c = 5 }")]
    [InlineData("a { b { c = 5 } }")]
    [InlineData("a.b { c = 5 }")]
    [InlineData("a = [b: [c: 5]]")]
    [InlineData("a.b.c = 2; a { b.c += 3 }")]
    [InlineData("def name = 'b'; a { \"$name\" { c = 5 } }")]
    public void Dots_and_blocks_set_the_same_option(string text) => Assert.Equal(5, fixture.Load(text).GetInteger("a.b.c"));

    [Fact]
    public void Later_sources_win_over_earlier_ones()
    {
        fixture.Folder.Write("home/config", "a = 'home'; b = 'home'");
        fixture.Folder.Write("launch/nextflow.config", "c = 'launch'; d = 'launch'");
        var config = fixture.Load("b = 'project'; c = 'project'", fixture.Sources with
        {
            HomeDirectory = fixture.Folder["home"],
            Files = [fixture.Folder.Write("extra.config", "d = 'extra'; e = 'extra'")],
            Text = "e = 'text'; f = 'text'",
            Overrides = [new("f", "override")],
        });
        Assert.Equal(["home", "project", "launch", "extra", "text", "override"], "abcdef".Select(name => config.GetString($"{name}")));
    }

    [Fact]
    public void A_fixed_set_of_files_replaces_all_others()
    {
        var only = fixture.Folder.Write("only.config", "b = 2");
        var config = fixture.Load("a = 1", fixture.Sources with { OnlyFiles = [only] });
        Assert.Null(config.Get("a"));
        Assert.Equal(2, config.Get("b"));
        Assert.Equal([only], config.Files);
    }

    [Theory]
    [InlineData("", "standard")]
    [InlineData("small", "small")]
    [InlineData("small,very-large", "large")]
    [InlineData("very-large,small", "small")]
    public void Profiles_apply_in_the_order_asked_for(string profiles, string size)
    {
        var sources = fixture.Sources with { Profiles = profiles.Split(',', StringSplitOptions.RemoveEmptyEntries) };
        Assert.Equal(size, fixture.Load(TwoProfiles, sources).Get("size"));
    }

    [Fact]
    public void An_unknown_profile_is_refused_with_the_known_ones() => Assert.Equal(
        "Unknown configuration profile: 'smal'. Did you mean 'small'?\nThe profiles are: small, standard, very-large",
        fixture.FailureOf(TwoProfiles, fixture.Sources with { Profiles = ["smal"] }));

    [Fact]
    public void Includes_are_relative_to_their_file_and_land_in_their_block()
    {
        fixture.Folder.Write("project/conf/site.config", "process { includeConfig 'limits.config' }");
        fixture.Folder.Write("project/conf/limits.config", "cpus = params.cpus");
        var config = fixture.Load("""
            params.cpus = 3
            params.site = 'site'
            includeConfig params.other ? 'absent.config' : '/dev/null'
            profiles {
                site { includeConfig "conf/${params.site}.config" }
                other { includeConfig 'absent.config' }
            }
            """, fixture.Sources with { Profiles = ["site"] });
        Assert.Equal(3, config.Get("process.cpus"));
        Assert.Equal(["nextflow.config", "site.config", "limits.config"], config.Files.Select(file => file.Name));
    }

    [Fact]
    public void A_map_is_merged_across_files_and_replaced_within_one()
    {
        var text = "process.publishDir = [pattern: '*']\nprocess.publishDir = [path: 'out', mode: 'link']";
        var config = fixture.Load(text, fixture.Sources with { Text = "process.publishDir = [mode: 'copy']" });
        Assert.Equal("[path:out, mode:copy]", Printing.ToText(config.Get("process.publishDir")));
    }

    [Fact]
    public void An_old_config_may_hold_functions_variables_and_control_flow()
    {
        fixture.Variables["SCRATCH"] = "/scratch";
        fixture.Folder.Write("project/base.config", "process.cpus = { at_most(8) }");
        var config = fixture.Load("""
            params { limit = 4; twice = limit * 2 }
            manifest.version = '1.0'
            def stamp = 'a'
            stamp = stamp + 'b'
            try {
                includeConfig 'absent.config'
            } catch (Exception e) {
                println 'no site config'
            }
            if (params.limit > 2) { trace.file = "$SCRATCH/${stamp}_${manifest.version}" } else { trace.file = 'none' }
            ['base'].each { includeConfig "${it}.config" }
            def at_most(wanted) { Math.min(wanted, params.limit) }
            """);
        Assert.Equal(("/scratch/ab_1.0", 8), (config.Get("trace.file"), config.Get("params.twice")));
        Assert.Equal(4, ((Closure)config.Get("process.cpus")!).Call());
        Assert.Equal(["no site config"], fixture.Messages);
        Assert.Null(config.Get("stamp"));
    }

    [Fact]
    public void Folders_variables_and_secrets_can_be_read()
    {
        fixture.Variables["QUEUE"] = "long";
        var sources = fixture.Sources with { Secrets = new Dictionary<string, string> { ["KEY"] = "hidden" } };
        var config = fixture.Load(
            "workDir = 'scratch'\nenv { ALL = \"$projectDir $launchDir ${env('QUEUE')} ${env('NONE')} $secrets.KEY\" }", sources);
        Assert.Equal($"{fixture.Folder["project"]} {fixture.Folder["launch"]} long null hidden", config.Get("env.ALL"));
        Assert.Equal((fixture.Folder["launch/scratch"], fixture.Folder["launch/results"]), (config.WorkDirectory, config.OutputDirectory));
        Assert.True(config.UsesSecrets);
    }

    [Fact]
    public void A_later_version_of_a_plugin_replaces_the_earlier() =>
        Assert.Equal(
            ["b", "a@2"], fixture.Load("plugins { id 'a@1'; id 'b' }", fixture.Sources with { Text = "plugins { id 'a@2' }" }).Plugins);

    [Theory]
    [InlineData("a = 1\nincludeConfig 'absent.config'", "project/nextflow.config:2:1: Config file does not exist: project/absent.config")]
    [InlineData("includeConfig 'nextflow.config'", "project/nextflow.config:1:1: Config files include each other")]
    [InlineData("a = [1,", "project/nextflow.config:1:5: this '['")]
    [InlineData("a = missing", "project/nextflow.config:1:5: ")]
    [InlineData("a = 1\na.b = 2", "project/nextflow.config:2:1: 'a' is already set")]
    [InlineData("process {\n cpus: 2 }", "project/nextflow.config:2:2: 'cpus:' is not a selector")]
    [InlineData("withName: A { cpus = 2 }", "project/nextflow.config:1:1: The selector withName: belongs in a 'process' block")]
    [InlineData("process { withName: '*A' { cpus = 2 } }", "project/nextflow.config:1:11: ")]
    [InlineData("manifest.nextflowVersion = '!>=99.04'", "The pipeline asks for Nextflow >=99.04")]
    public void A_mistake_is_reported_where_it_stands(string text, string message) => Assert.StartsWith(message, fixture.FailureOf(text));

    [Theory]
    [InlineData("!>=23.04.0", 0)]
    [InlineData(">=99.04", 1)]
    public void A_version_that_is_only_wished_for_gives_a_warning(string condition, int warnings)
    {
        fixture.Load($"manifest.nextflowVersion = '{condition}'");
        Assert.Equal(warnings, fixture.Messages.Count);
    }

    [Fact]
    public void An_option_of_the_wrong_type_names_its_line()
    {
        var config = fixture.Load("executor.memory = '2 GB'\nexecutor.cpus = 'many'");
        Assert.Equal(new MemoryUnit(2L << 30), config.GetMemory("executor.memory"));
        var error = Assert.Throws<RunFailedException>(() => config.GetInteger("executor.cpus"));
        Assert.Contains("nextflow.config:2:1: The option executor.cpus must be a whole number, not 'many'", error.Message);
    }

    [Theory]
    [InlineData("site.yaml", """
        includeConfig: more.config
        plugins: [nf-schema]
        params: {genomes: {GRCh38.p14: hg38}}
        docker.enabled: true
        profiles:
          big:
            process:
              withName:
                '.*:A': {cpus: 8, ext.args: -x}
          other: {docker.enabled: false}
        """)]
    [InlineData("site.json", """
        {"includeConfig": ["more.config"], "plugins": ["nf-schema"], "params": {"genomes": {"GRCh38.p14": "hg38"}},
        "docker": {"enabled": true}, "profiles": {"big": {"process": {"withName:.*:A": {"cpus": 8, "ext": {"args": "-x"}}}}}}
        """)]
    public void A_config_can_be_plain_data(string name, string text)
    {
        fixture.Folder.Write("more.config", "more = 1");
        var config = fixture.Load(
            "", fixture.Sources with { Files = [fixture.Folder.Write(name, text)], Profiles = ["big"], Data = new() { ["more"] = 2 } });
        Assert.Equal(
            "[params:[genomes:[GRCh38.p14:hg38]], more:2, plugins:[nf-schema], docker:[enabled:true], "
                + "process:[withName:.*:A:[cpus:8, ext:[args:-x]]]]",
            Printing.ToText(config.Root));
    }

    [Fact]
    public void A_file_saved_as_UTF16_with_CRLF_reads_as_the_clean_one()
    {
        var file = fixture.Folder["saved.config"];
        File.WriteAllText(file.Path, "a = '''é\r\nb'''\r\n", Encoding.Unicode);
        Assert.Equal("é\nb", fixture.Load("", fixture.Sources with { Files = [file] }).Get("a"));
    }
}
