using Sluice.Reports.Pages;

namespace Sluice.Operator.Dashboard;

/// <summary>The dashboard's own files, and those that it shares with the reports. None of them holds anything of a run.</summary>
internal static class DashboardFiles
{
    /// <summary>The pages load only their own files, and a string can reach none of the browser's parsers of markup or code.</summary>
    public const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    /// <summary>Null if there is none of that name.</summary>
    public static WebAsset? Find(string name) => WebAssets.Find(name, typeof(DashboardFiles).Assembly) ?? WebAssets.Find(name);
}
