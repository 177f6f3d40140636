namespace Sluice.Cli.CommandLine;

/// <summary>The program is also installed under the names by which kubectl finds a plugin and its completion.</summary>
internal static class ProgramName
{
    public const string ClusterCommand = "cluster";

    /// <summary>The name by which this process was started, which for a symbolic link is not that of its file.</summary>
    public static string Read()
    {
        try
        {
            using var words = File.OpenHandle("/proc/self/cmdline");
            var start = new byte[4096];
            var length = RandomAccess.Read(words, start, 0);
            return Path.GetFileName(System.Text.Encoding.UTF8.GetString(start, 0, length).Split('\0')[0]);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return Path.GetFileName(Environment.ProcessPath) ?? "";
        }
    }

    /// <summary>The words that a name stands for.</summary>
    public static string[] ImpliedWords(string name) => name switch
    {
        "kubectl-sluice" => [ClusterCommand],
        "kubectl_complete-sluice" => [ClusterCommand, Cluster.Completion.Completions.Command],
        _ => [],
    };
}
