using Amazon.S3;
using Sluice.Cluster.Tests.Fixture;
using Sluice.Storage;

namespace Sluice.Cluster.Tests.Storage;

/// <summary>The command line with its files in buckets.</summary>
public sealed class CommandLineTests(TestCluster cluster) : IDisposable
{
    private readonly LocalRun local = new();
    private readonly string prefix = $"{TestCluster.Bucket}/command-{Guid.NewGuid():N}";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_config_opens_two_clouds_and_a_resume_restores_what_was_published()
    {
        var container = AzureContainer.Open(cluster);
        await cluster.Files.WriteTextAsync(StorePath.Parse($"az://{prefix}/in/a_1.fq"), "acgt", Token);
        var published = StorePath.Parse($"s3://{prefix}/results/report.html");
        Write("nextflow.config", $$"""
            aws {
                accessKey = '{{cluster.Storage["AWS_ACCESS_KEY_ID"]}}'
                secretKey = '{{cluster.Storage["AWS_SECRET_ACCESS_KEY"]}}'
                client.endpoint = '{{cluster.Storage["AWS_ENDPOINT_URL"]}}'
            }
            azure.storage.accountName = '{{container.AccountName}}'
            azure.storage.accountKey = '{{cluster.Storage[AzureContainer.Variable].Split("AccountKey=")[1].Split(';')[0]}}'
            workDir = 's3://{{prefix}}/work'
            """);
        Write("main.nf", $$"""
            process REPORT {
                publishDir '{{published.Parent}}', contentType: true, tags: [lab: 7]
                input: path reads
                output: path 'report.html'
                script: "cat $reads > report.html"
            }
            workflow { REPORT(channel.fromPath('az://{{prefix}}/in/*_1.fq')) }
            """);
        var sluice = new Command("env") { Directory = local.Sluice.Directory }.With(
            "AWS_EC2_METADATA_DISABLED=true",
            $"AZURE_STORAGE_SERVICE_ENDPOINT={container.Uri.GetLeftPart(UriPartial.Authority)}/{container.AccountName}",
            LocalRun.Program);

        await sluice.RunAsync("run", "main.nf");
        await cluster.Files.DeleteAsync(published, Token);
        Assert.Contains("1 cached", await sluice.RunAsync("run", "main.nf", "-resume"));

        Assert.Equal("acgt", await cluster.Files.ReadTextAsync(published, Token));
        using var client = new AmazonS3Client(
            cluster.Storage["AWS_ACCESS_KEY_ID"],
            cluster.Storage["AWS_SECRET_ACCESS_KEY"],
            new AmazonS3Config { ServiceURL = cluster.Storage["AWS_ENDPOINT_URL"], ForcePathStyle = true });
        Assert.Equal("text/html", (await client.GetObjectMetadataAsync(published.Authority, published.Key, Token)).Headers.ContentType);
    }

    public void Dispose() => local.Dispose();

    private void Write(string name, string text) => File.WriteAllText(local.OutputDir.Parent!.Join(name).Path, text);
}
