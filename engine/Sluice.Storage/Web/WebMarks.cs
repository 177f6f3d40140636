namespace Sluice.Storage.Web;

/// <summary>What the headers of one answer say about which version of a file it is. Each may be missing.</summary>
internal sealed record WebMarks(string? Tag, DateTimeOffset? Modified, long? Length)
{
    private static readonly TimeSpan LeastAge = TimeSpan.FromSeconds(5);

    public static WebMarks Of(HttpResponseMessage response)
    {
        // Some servers give the time of the request for that of the file, and the clock may tick before they write the date.
        var headers = response.Content.Headers;
        var modified = response.Headers.Date - headers.LastModified < LeastAge ? null : headers.LastModified;
        return new(TagOf(response), modified, headers.ContentLength);
    }

    public static string? TagOf(HttpResponseMessage response) => response.Headers.NonValidated.TryGetValues("ETag", out var tag)
        ? tag.ToString().Replace("W/", "", StringComparison.Ordinal).Trim('"')
        : null;

    /// <summary>Whether a later answer is of the same version. The tag or the time is enough, since replicas may differ in one.</summary>
    public bool Fit(WebMarks later) => FitInLength(later)
        && ((Tag is null && Modified is null) || (Tag is not null && Tag == later.Tag) || (Modified is { } time && time == later.Modified));

    private bool FitInLength(WebMarks later) => Length is null || later.Length is null || Length == later.Length;
}
