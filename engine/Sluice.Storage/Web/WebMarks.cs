namespace Sluice.Storage.Web;

/// <summary>What the headers of one answer say about which version of a file it is. Each may be missing.</summary>
internal sealed record WebMarks(string? Tag, DateTimeOffset? Modified, long? Length)
{
    public static WebMarks Of(HttpResponseMessage response)
    {
        // Some servers give the time of the answer for that of the file.
        var headers = response.Content.Headers;
        var modified = headers.LastModified >= response.Headers.Date ? null : headers.LastModified;
        return new(TagOf(response), modified, headers.ContentLength);
    }

    public static string? TagOf(HttpResponseMessage response) => response.Headers.NonValidated.TryGetValues("ETag", out var tag)
        ? tag.ToString().Replace("W/", "", StringComparison.Ordinal).Trim('"')
        : null;

    /// <summary>Whether a later answer is of the same version. The tag or the time is enough, since replicas may differ in one.</summary>
    public bool Fit(WebMarks later) => FitInLength(later)
        && ((Tag is null && Modified is null) || (Tag is not null && Tag == later.Tag) || (Modified is { } time && time == later.Modified));

    public bool FitInLength(WebMarks later) => Length is null || later.Length is null || Length == later.Length;
}
