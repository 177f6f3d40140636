using k8s;
using k8s.Exceptions;
using Sluice.Api.Schema;
using Sluice.Operator;
using Sluice.Operator.Monitoring;
using Sluice.Operator.Serving;

if (args is ["crd"])
{
    Console.Write(ResourceDefinition.ToYaml());
    return 0;
}

OperatorSettings settings;
KubernetesClientConfiguration cluster;
try
{
    settings = OperatorSettings.Read(Environment.GetEnvironmentVariable);
    cluster = Environment.GetEnvironmentVariable("KUBECONFIG") is null && KubernetesClientConfiguration.IsInCluster()
        ? KubernetesClientConfiguration.InClusterConfig()
        : KubernetesClientConfiguration.BuildConfigFromConfigFile(Environment.GetEnvironmentVariable("KUBECONFIG"));
}
catch (Exception error) when (error is FormatException or KubeConfigException)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}

// The empty builder reads no settings files, and so watches no folder for their changes.
var builder = WebApplication.CreateEmptyBuilder(new());
builder.Configuration.AddEnvironmentVariables("ASPNETCORE_");
builder.WebHost.UseKestrelCore();
builder.Logging.SetMinimumLevel(settings.LogLevel).AddFilter("Microsoft", LogLevel.Warning).AddJsonConsole(format =>
{
    format.TimestampFormat = "O";
    format.UseUtcTimestamp = true;
    format.JsonWriterOptions = new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
});
builder.Services.AddRoutingCore().AddOperator(settings, cluster).AddServing();

await using var application = builder.Build();
application.MapGet("/healthz", () => "ok");
application.MapGet("/readyz", (OperatorService service) =>
    service.IsReady ? Results.Text("ok") : Results.Text("listing", statusCode: StatusCodes.Status503ServiceUnavailable));
application.MapOperatorMetrics();
application.MapRunApi();

await application.RunAsync();
return Environment.ExitCode;
