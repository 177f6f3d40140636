using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Storage.Secrets;
using static Sluice.Operator.Tests.Examples;

namespace Sluice.Operator.Tests.Sandbox;

/// <summary>One bucket as the operator, a stager and a stranger see it.</summary>
public sealed class SealingTests
{
    private const string Secret = "it's \"s3cret\"";

    private static readonly StorePath Directory = Submission.Directory;

    private readonly MemoryStore bucket = new();

    [Fact]
    public async Task An_order_is_stored_without_the_value_and_reaches_the_stager_with_it()
    {
        await Operator("1-a", Secret).TryPlaceOrderAsync(Directory, Order with { Script = $"login {Secret}" }, Cancellation);

        Assert.Matches(@"^login \[secret \w{8}\]$", (await Stranger().ReadOrderAsync(Directory, Cancellation))!.Script);
        Assert.Equal($"login {Secret}", (await Stager(Secret).ReadOrderAsync(Directory, Cancellation))!.Script);
        var refusal = await Assert.ThrowsAsync<IOException>(() => Stager("another").ReadOrderAsync(Directory, Cancellation));
        Assert.Contains("Retry the run", refusal.Message);
    }

    [Fact]
    public async Task A_value_that_looks_like_a_field_or_a_number_leaves_a_document_readable()
    {
        var result = TaskResult.Of(Order, 0) with { Manifest = [new("a") { Size = 1234567 }] };

        await Stager("launch", "123456").WriteResultAsync(Directory, result, Cancellation);

        Assert.Equal(1234567, (await Stranger().ReadResultAsync(Directory, Cancellation))!.Manifest[0].Size);
    }

    [Fact]
    public async Task What_a_task_printed_reads_back_whole_and_is_not_reused_by_a_launch_that_lacks_the_value()
    {
        var (stager, output) = (Stager(Secret), Directory.Join(TaskFiles.StandardOutput));
        await stager.WriteTextAsync(output, Secret, Cancellation);
        await stager.WriteResultAsync(Directory, TaskResult.Of(Order, 0), Cancellation);

        Assert.DoesNotContain("s3cret", await Stranger().ReadTextAsync(output, Cancellation));
        Assert.Equal(Secret, await Operator("2-a", Secret).ReadTextAsync(output, Cancellation));
        Assert.NotNull(await Operator("2-a", Secret).ReadResultAsync(Directory, Cancellation));
        Assert.NotNull(await Operator(Order.Launch).ReadResultAsync(Directory, Cancellation));
        await Assert.ThrowsAsync<DamagedDocumentException>(() => Operator("2-a").ReadResultAsync(Directory, Cancellation));
    }

    [Fact]
    public async Task An_output_file_is_stored_as_the_task_wrote_it()
    {
        await Stager(Secret).WriteTextAsync(Directory.Join("out.txt"), Secret, Cancellation);

        Assert.Equal(Secret, await Stranger().ReadTextAsync(Directory.Join("out.txt"), Cancellation));
    }

    private FileSystem Stranger() => new FileSystem().Add("s3", () => bucket);

    private FileSystem Stager(params string[] secrets) => Stranger().Through(store => SealingStore.ForStager(store, new(secrets)));

    private FileSystem Operator(string launch, params string[] secrets) =>
        Stranger().Through(store => SealingStore.ForLaunch(store, new SecretSeal(secrets), launch));
}
