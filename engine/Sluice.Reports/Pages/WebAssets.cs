using System.Reflection;

namespace Sluice.Reports.Pages;

public sealed record WebAsset(byte[] Content, string ContentType);

/// <summary>The styles and scripts of the pages, which are embedded as they are written.</summary>
public static class WebAssets
{
    /// <summary>One of the files that the reports are made of; null if there is none of that name.</summary>
    public static WebAsset? Find(string name) => Find(name, typeof(WebAssets).Assembly);

    /// <summary>A file that another assembly embeds as <c>web/NAME</c>.</summary>
    public static WebAsset? Find(string name, Assembly assembly)
    {
        using var stream = assembly.GetManifestResourceStream($"web/{name}");
        if (stream is null)
        {
            return null;
        }

        var content = new byte[stream.Length];
        stream.ReadExactly(content);
        return new(content, Path.GetExtension(name) switch
        {
            ".html" => "text/html; charset=utf-8",
            ".css" => "text/css; charset=utf-8",
            ".svg" => "image/svg+xml",
            _ => "text/javascript; charset=utf-8",
        });
    }
}
