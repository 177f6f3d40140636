using Sluice.Storage;

namespace Sluice.Cluster.Tests.Fixture;

/// <summary>An empty launch directory on this machine, and the command line that was built with these tests.</summary>
public sealed class LocalRun : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("sluice-run-");

    public static string Program { get; } = Path.Combine(AppContext.BaseDirectory, "sluice");

    public Command Sluice => new(Program) { Directory = folder.FullName };

    public StorePath OutputDir => StorePath.Parse(folder.FullName).Join("results");

    public void Dispose() => folder.Delete(recursive: true);
}
