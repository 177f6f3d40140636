using System.Text;
using System.Text.Json.Nodes;
using Sluice.Cli.Cluster.Submit;
using Sluice.Storage;

namespace Sluice.Cli.Tests.Cluster;

public sealed class LocalInputsTests : IDisposable
{
    private readonly TemporaryFolder folder = new();
    private readonly LocalInputs inputs;

    public LocalInputsTests()
    {
        Array.ForEach(
            ["here/a_1.fq", "here/a_2.fq", "here/index/x/sa", "here/results/old", "far/b, c.fq"], name => folder.Write(name, name));
        inputs = new(folder["here"]);
    }

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("a_1.fq", "a_1.fq", "a_1.fq")]
    [InlineData("*_{1,2}.fq", "*_{1,2}.fq", "a_1.fq|a_2.fq")]
    [InlineData("a_1.fq,a_2.fq", "a_1.fq,a_2.fq", "a_1.fq|a_2.fq")]
    [InlineData("ROOT/here/index/", "/sluice/launch/index/", "index/x/sa")]
    [InlineData("../far/*.fq", "/sluice/launch/_localROOT/far/*.fq", "_localROOT/far/b, c.fq")]
    [InlineData("s3://bucket/a_1.fq", "s3://bucket/a_1.fq", "")]
    [InlineData("*", "*", "")]
    [InlineData("/", "/", "")]
    [InlineData("/*.fq", "/*.fq", "")]
    [InlineData("/bin/sh", "/bin/sh", "")]
    [InlineData("[a-z/(", "[a-z/(", "")]
    public async Task A_parameter_brings_the_files_that_it_names(string given, string passed, string uploaded)
    {
        var parameters = await CollectAsync(new() { ["deep"] = new JsonArray(Rooted(given)), ["outdir"] = Rooted("ROOT/here/results") });

        Assert.Equal("results", (string?)parameters["outdir"]);
        Assert.Equal(Rooted(passed), (string?)parameters["deep"]![0]);
        Assert.Equal(Rooted(uploaded), string.Join('|', inputs.Files.Select(file => file.Name)));
    }

    [Theory]
    [InlineData("s.csv", "utf-8", "id,fq\nx,a_1.fq\ny,\"FAR\"\n")]
    [InlineData("s.csv", "utf-16", "id;fq\r\nx;a_1.fq\r\ny;FAR\r\n")]
    [InlineData("s.tsv", "utf-8", "id\tfq\nx\ta_1.fq\nü\tFAR")]
    [InlineData("s.json", "utf-8", "[\n\t{\"fq\": \"a_1.fq\"},\n\t{\"fq\": \"FAR\"}\n]")]
    [InlineData("s.yaml", "utf-8", "- fq: a_1.fq # 😀\n- fq: \"FAR\"\n")]
    public async Task A_sample_sheet_brings_its_files_and_only_the_paths_that_must_change_do(string name, string encoding, string sheet)
    {
        var far = folder["far/b, c.fq"].Path;
        var saved = sheet.Replace("FAR", far);
        await File.WriteAllTextAsync(folder[$"here/{name}"].Path, saved, Encoding.GetEncoding(encoding), Cancellation);

        await CollectAsync(new() { ["input"] = name });

        Assert.Equal([$"_local{far}", "a_1.fq", name], inputs.Files.Select(file => file.Name));
        using var uploaded = new StreamReader(inputs.Files.Last().Open());
        Assert.Equal(sheet.Replace("FAR", $"/sluice/launch/_local{far}"), await uploaded.ReadToEndAsync(Cancellation));
    }

    [Fact]
    public async Task A_sheet_that_names_itself_or_its_neighbours_is_read_once()
    {
        folder.Write("here/sheets/s.csv", "sheets/s.csv,near.fq\n");
        folder.Write("here/sheets/near.fq", "");

        await CollectAsync(new() { ["input"] = "sheets/s.csv" });

        Assert.Equal(["sheets/near.fq", "sheets/s.csv"], inputs.Files.Select(file => file.Name));
    }

    [Fact]
    public async Task Files_of_the_current_folder_go_even_if_it_lies_below_a_system_folder()
    {
        var current = Directory.CreateDirectory($"/dev/shm/sluice-{Guid.NewGuid():N}");
        try
        {
            await File.WriteAllTextAsync(Path.Join(current.FullName, "a.fq"), "@a", Cancellation);
            var own = new LocalInputs(StorePath.Parse(current.FullName));

            await own.CollectAsync(new() { ["reads"] = "a.fq", ["shell"] = "/bin/sh" }, Cancellation);

            Assert.Equal(["a.fq"], own.Files.Select(file => file.Name));
        }
        finally
        {
            current.Delete(recursive: true);
        }
    }

    private string Rooted(string text) => text.Replace("ROOT", folder.Root.Path, StringComparison.Ordinal);

    private Task<JsonObject> CollectAsync(JsonObject parameters) => inputs.CollectAsync(parameters, Cancellation);
}
