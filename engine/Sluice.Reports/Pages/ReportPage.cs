using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Sluice.Reports.Pages;

/// <summary>Packs a page's styles, scripts and content into one file that loads nothing and runs no other script.</summary>
internal static partial class ReportPage
{
    public static string Html(PageContent content)
    {
        var (style, script) = (TextOf("sluice.css"), string.Concat(Modules("report.js", [])));

        // The serializer escapes angle brackets, so no text in the content can end its element.
        return $"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src {HashOf(style)}; script-src {HashOf(script)}">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{WebUtility.HtmlEncode(content.Run.Name)} · {content.Kind}</title>
            <style>{style}</style>
            </head>
            <body>
            <noscript>This page is drawn by a script. Save it and open it in a browser.</noscript>
            <script type="application/json" id="content">{JsonSerializer.Serialize(content, PageJson.Default.PageContent)}</script>
            <script type="module">{script}</script>
            </body>
            </html>

            """;
    }

    // A module and all that it imports become one, each after those that it needs. So no two of them may declare the same name.
    private static List<string> Modules(string name, HashSet<string> taken)
    {
        if (!taken.Add(name))
        {
            return [];
        }

        var text = TextOf(name);
        return [.. Import().Matches(text).SelectMany(import => Modules(import.Groups[1].Value, taken)), Import().Replace(text, "")];
    }

    // A browser takes the hash of the text with its line ends made uniform.
    private static string TextOf(string name) => Encoding.UTF8.GetString(WebAssets.Find(name)!.Content).ReplaceLineEndings("\n");

    private static string HashOf(string text) => $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(text)))}'";

    [GeneratedRegex(@"^import \{[^}]*\} from '\./([a-z-]+\.js)';\n", RegexOptions.Multiline)]
    private static partial Regex Import();
}
