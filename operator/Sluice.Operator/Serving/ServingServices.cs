namespace Sluice.Operator.Serving;

/// <summary>The parts of the HTTP API.</summary>
internal static class ServingServices
{
    public static IServiceCollection AddServing(this IServiceCollection services) => services
        .AddResponseCompression(compression => compression.MimeTypes = ["application/json"])
        .AddSingleton<RunKeys>()
        .AddSingleton<ViewCache>()
        .AddSingleton<LaunchViews>()
        .AddSingleton<TaskLogs>()
        .AddSingleton<InputUploads>()
        .AddSingleton<RunRoutes>()
        .AddSingleton<RunServer>();

    public static void MapRunApi(this WebApplication application)
    {
        application.UseResponseCompression();
        application.Services.GetRequiredService<RunServer>().Map(application);
    }
}
