using System.IO.Compression;
using Sluice.Interpreter;
using Sluice.Interpreter.Budgeting;
using Sluice.Workflow.Hosting;

namespace Sluice.Workflow.Tests.Budgeting;

public sealed class BudgetTests
{
    private const string Loop = "while (true) { }";
    private const string Cycle = "def a = [], b = [a]; a << b";
    private const string Doubled = "def a = [1]; 60.times { a = [a, a] }";

    private static readonly Budgets Small = Budgets.Shared with
    {
        Steps = 100_000,
        Ticks = 20,
        StackBytes = 1 << 20,
        CallDepth = 50,
        StringLength = 100_000,
        CollectionSize = 10_000,
        NumberDigits = 5000,
        Tasks = 5,
        LogBytes = 1 << 20,
    };

    private static readonly Budgets Brief = Budgets.Shared with { BusyTime = TimeSpan.FromMilliseconds(200) };

    [Theory]
    [InlineData("steps", Loop)]
    [InlineData("steps", "1.step(2, 0.000000001) { }")]
    [InlineData("steps", "channel.of(1..2_000_000_000).count().view()")]
    [InlineData("steps", "channel.of(1..1000).combine(channel.of(1..1000)).count().view()")]
    [InlineData("steps", "new groovy.text.SimpleTemplateEngine().createTemplate('<% while (true) { } %>').make()")]
    [InlineData("ticks", "channel.interval('1ms').view()")]
    [InlineData("sleepSeconds", "sleep(Long.MAX_VALUE)")]
    [InlineData("regexSeconds", "'a' * 60 + '!' ==~ /(a|aa)+(a+)+b/")]
    [InlineData("logMebibytes", "while (true) { println '' }")]
    [InlineData("callDepth", "def f; f = { f() }; f()")]
    [InlineData("stackMebibytes", $"{Cycle}; a.hashCode()")]
    [InlineData("stackMebibytes", $"{Cycle}; channel.of(a, a).collect(sort: 'hash', flat: false)")]
    [InlineData("stackMebibytes", $"{Cycle}; channel.of(a, a).sum()")]
    [InlineData("stackMebibytes", "def t = tuple(1), u = tuple(1); t[0] = t; u[0] = u; t < u")]
    [InlineData("stackMebibytes", "def r = new AtomicReference(); r.set(r); \"$r\"")]
    [InlineData("stackMebibytes", "def e = [k: 1].find { true }; e.value = e; \"$e\"")]
    [InlineData("stackMebibytes", "def c = channel.of(1); 20_000.times { c = c.flatten() }")]
    [InlineData("stackMebibytes", "def c = channel.empty(); 20_000.times { c = c.flatten() }")]
    [InlineData("stringLength", "def s = 'x'; while (true) { s += s }")]
    [InlineData("stringLength", "def s = 'x'; while (true) { s = \"$s$s\" }")]
    [InlineData("stringLength", "def s = new StringBuilder('x'); while (true) { s << s }")]
    [InlineData("stringLength", "def s = new StringWriter(); while (true) { s << 'x' * 1000 }")]
    [InlineData("stringLength", "'x' * 2_000_000_000")]
    [InlineData("stringLength", "'x'.padLeft(2_000_000_000)")]
    [InlineData("stringLength", "'x'.indent(2_000_000_000)")]
    [InlineData("stringLength", "'\\t'.expand(2_000_000_000)")]
    [InlineData("stringLength", "new StringBuilder().setLength(2_000_000_000)")]
    [InlineData("stringLength", "sprintf('%2000000000d', 1)")]
    [InlineData("stringLength", "def s = 'x' * 90_000; s.replace('x', s)")]
    [InlineData("stringLength", "def s = 'x' * 90_000; s.replaceAll(/x/, s)")]
    [InlineData("stringLength", "(1..2_000_000_000).join(',')")]
    [InlineData("stringLength", $"{Doubled}; a.toString()")]
    [InlineData("stringLength", $"{Doubled}; groovy.json.JsonOutput.toJson(a)")]
    [InlineData("stringLength", "new java.util.zip.GZIPInputStream(file('zeros.gz').newInputStream()).text")]
    [InlineData("stringLength", "new java.util.zip.GZIPInputStream(file('zeros.gz').newInputStream()).eachLine { }")]
    [InlineData("stringLength", "channel.fromPath('zeros.gz').splitText()")]
    [InlineData("collectionSize", "new java.util.zip.GZIPInputStream(file('zeros.gz').newInputStream()).bytes")]
    [InlineData("collectionSize", "def l = [1]; while (true) { l += l }")]
    [InlineData("collectionSize", "def l = [1]; while (true) { l = [*l, *l] }")]
    [InlineData("collectionSize", "def l = []; while (true) { l << 1 }")]
    [InlineData("collectionSize", "[1] * 2_000_000_000")]
    [InlineData("collectionSize", "[][2_000_000_000] = 1")]
    [InlineData("collectionSize", "new int[100_000][100_000]")]
    [InlineData("collectionSize", "(1..20).permutations()")]
    [InlineData("collectionSize", "([1..1000] * 10).combinations()")]
    [InlineData("collectionSize", $"{Doubled}; a.flatten()")]
    [InlineData("numberDigits", "def n = 2G; while (true) { n *= n }")]
    [InlineData("numberDigits", "1G << 2_000_000_000")]
    public async Task Passing_a_budget_fails_the_run_by_name_and_position(string budget, string code)
    {
        using var pipeline = new TestPipeline($"workflow {{\n{code}\n}}");
        using (var zeros = new GZipStream(File.Create(pipeline.Folder.Root.Join("zeros.gz").Path), CompressionLevel.Fastest))
        {
            zeros.Write(new byte[1 << 20]);
        }

        var run = await RunAsync(pipeline, budget == "regexSeconds" ? Small with { RegexTime = TimeSpan.FromMilliseconds(100) } : Small);

        AssertPassed(budget, run);
        Assert.Matches(@"(main\.nf:2|template:1):\d+: ", run.Outcome.Message);
    }

    [Theory]
    [InlineData($"{Doubled}; a.hashCode()")]
    [InlineData("while (true) { try { throw new Exception() } catch (e) { } }")]
    [InlineData("('a' * 30_000_000).count('a' * 15_000_000)")]
    public async Task Work_that_takes_few_steps_is_bounded_by_its_time(string code)
    {
        using var pipeline = new TestPipeline($"workflow {{\n{code}\n}}");

        // In a new process, compiling the engine could use up so short a budget before the script's second line.
        await TestPipeline.PrintedByAsync("workflow { }");
        var run = await RunAsync(pipeline, Brief);

        AssertPassed("busySeconds", run);
        Assert.Contains("main.nf:2:", run.Outcome.Message);
    }

    [Theory]
    [InlineData($"workflow {{ try {{ {Loop} }} catch (Throwable e) {{ println 'ran' }} }}")]
    [InlineData($"workflow {{ try {{ {Loop} }} catch (BudgetError e) {{ println 'ran' }} }}")]
    [InlineData($"def f() {{ try {{ {Loop} }} finally {{ println 'ran'; return 1 }} }}\nworkflow {{ f() }}")]
    [InlineData($"workflow {{ channel.of(1).subscribe(onNext: {{ {Loop} }}, onError: {{ println 'ran' }}) }}")]
    [InlineData($"workflow {{ workflow.onError {{ println 'ran' }}; {Loop} }}")]
    [InlineData($"workflow {{ workflow.onComplete {{ {Loop} }} }}")]
    [InlineData($"process P {{\nerrorStrategy 'ignore'\nexec:\n{Loop}\n}}\nworkflow {{ P() }}")]
    [InlineData($"process P {{\nerrorStrategy 'ignore'\nscript:\n{Loop}\n'true'\n}}\nworkflow {{ P() }}")]
    [InlineData($"process P {{\nerrorStrategy {{ {Loop} }}\nscript:\n'false'\n}}\nworkflow {{ P() }}")]
    [InlineData("workflow { Spinner.spin() }")]
    [InlineData("workflow { }", $"params.x = {{ {Loop} }}.call()")]
    public async Task No_kind_of_code_escapes_a_budget_or_swallows_its_error(string script, string config = "")
    {
        using var pipeline = new TestPipeline(script, config);
        pipeline.Folder.Write("lib/Spinner.groovy", $"class Spinner {{ static spin() {{ {Loop} }} }}");

        var run = await RunAsync(pipeline, Small);

        AssertPassed("steps", run);
        Assert.Empty(run.Printed);
    }

    [Fact]
    public async Task A_recursion_of_workflows_that_never_ends_passes_a_budget()
    {
        using var pipeline = new TestPipeline("""
            nextflow.preview.recursion = true
            workflow W { take: n
                emit: n.map { it + 1 } }
            workflow { W.recurse(1).until { false } }
            """);

        AssertPassed("steps", await RunAsync(pipeline, Small));
    }

    [Fact]
    public async Task Tasks_are_counted_and_each_is_progress()
    {
        const string Script = """
            process P { input: val n
                exec: 60_000.times { } }
            workflow { P(channel.of(1..params.count)) }
            """;
        using var within = new TestPipeline(Script, "params.count = 5");
        using var beyond = new TestPipeline(Script, "params.count = 6");

        Assert.Equal(RunStatus.Succeeded, (await RunAsync(within, Small)).Outcome.Status);
        AssertPassed("tasks", await RunAsync(beyond, Small));
    }

    [Fact]
    public async Task Reading_a_file_is_progress_only_the_first_time()
    {
        using var once = new TestPipeline("workflow { file('lines.txt').eachLine { } }");
        using var again = new TestPipeline("workflow { 2.times { file('lines.txt').eachLine { } } }");
        var lines = string.Concat(Enumerable.Repeat("a line of twenty ...\n", 150_000));
        once.Folder.Write("lines.txt", lines);
        again.Folder.Write("lines.txt", lines);

        Assert.Equal(RunStatus.Succeeded, (await RunAsync(once, Small)).Outcome.Status);
        AssertPassed("steps", await RunAsync(again, Small));
    }

    [Fact]
    public async Task On_the_users_machine_sizes_are_free_and_an_overflow_can_be_caught() =>
        Assert.Equal(["33000000", "caught"], await TestPipeline.PrintedByAsync("""
            def f() { f() }
            workflow {
                println(('x' * 33_000_000).size())
                try { f() } catch (StackOverflowError e) { println 'caught' }
            }
            """));

    [Fact]
    public async Task A_parameter_may_be_larger_than_reports_show() =>
        Assert.Equal(["200000"], await TestPipeline.PrintedByAsync("params.ids = 1..200_000\nworkflow { println params.ids.size() }"));

    [Fact]
    public async Task A_pod_setting_that_holds_itself_is_refused() =>
        Assert.Contains("nested more than", await TestPipeline.ErrorOfAsync("""
            def circle() { def setting = [:]; setting.affinity = [setting]; setting }
            process P { pod circle()
                script: 'true' }
            workflow { P() }
            """));

    [Theory]
    [InlineData(Loop)]
    [InlineData("(1..2_000_000_000).sum()")]
    [InlineData($"{Doubled}; a.hashCode()")]
    [InlineData($"channel.of(1).subscribe {{ {Loop} }}")]
    [InlineData("channel.of(1).flatMap { 1..2_000_000_000 }.count()")]
    public async Task A_run_can_be_cancelled_while_it_spins(string code)
    {
        using var stop = new CancellationTokenSource();
        using var pipeline = new TestPipeline($"workflow {{\nfile('spinning').text = ''; {code}\n}}") { Cancellation = stop.Token };
        var running = pipeline.RunAsync();
        while (!File.Exists(pipeline.Folder["spinning"].Path) && !running.IsCompleted)
        {
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }

        await stop.CancelAsync();

        Assert.Equal(RunStatus.Cancelled, (await running).Outcome.Status);
    }

    private static async Task<RunRecord> RunAsync(TestPipeline pipeline, Budgets budgets)
    {
        using var watchdog = new Watchdog(budgets, heapBytes: long.MaxValue);
        using var meter = watchdog.Watch("team");
        return await pipeline.RunAsync(request => request with { Meter = meter });
    }

    private static void AssertPassed(string budget, RunRecord run)
    {
        Assert.Equal(RunStatus.Failed, run.Outcome.Status);
        Assert.True(run.Outcome.Message.Contains($"(budget: {budget})", StringComparison.Ordinal), run.Outcome.Message);
    }
}
