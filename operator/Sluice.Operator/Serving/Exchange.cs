using System.Globalization;
using System.Text;
using Microsoft.Net.Http.Headers;
using Sluice.Api.Views;

namespace Sluice.Operator.Serving;

/// <summary>One request's parameters, and the ways to answer it.</summary>
internal readonly record struct Exchange(HttpContext Context)
{
    public long TaskId => long.TryParse(Context.GetRouteValue("id") as string, NumberStyles.None, CultureInfo.InvariantCulture, out var id)
        ? id
        : throw Refusal.BadRequest("A task's id is a number.");

    public string? Text(string name) => Context.Request.Query[name].LastOrDefault() is { Length: > 0 } text ? text : null;

    public string Required(string name) => Text(name) ?? throw Refusal.BadRequest($"The parameter {name} is missing.");

    public int? Number(string name, int most = int.MaxValue) => Text(name) is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) && number <= most ? number
        : throw Refusal.BadRequest($"{name} must be a number from 0 to {most}.");

    public bool? Flag(string name) => Text(name) is not { } text ? null
        : bool.TryParse(text, out var flag) ? flag
        : throw Refusal.BadRequest($"{name} must be true or false.");

    public T Choice<T>(string name)
        where T : struct, Enum => Text(name) is not { } text ? default
        : char.IsAsciiLetter(text[0]) && Enum.TryParse<T>(text, ignoreCase: true, out var choice) && Enum.IsDefined(choice) ? choice
        : throw Refusal.BadRequest($"{name} must be one of {string.Join(", ", Enum.GetNames<T>()).ToLowerInvariant()}.");

    public Task JsonAsync<T>(T value) => Context.Response.WriteAsJsonAsync(value, RunApi.Json, Context.RequestAborted);

    /// <param name="lines">Each with its line break.</param>
    /// <param name="isLive">Whether each line must leave at once, and the headers before the first.</param>
    public async Task TextAsync(IAsyncEnumerable<string> lines, bool isLive = false)
    {
        const int BlockBytes = 32 << 10;
        var body = Context.Response.BodyWriter;
        Context.Response.ContentType = "text/plain; charset=utf-8";
        if (isLive)
        {
            await body.FlushAsync(Context.RequestAborted);
        }

        var unsent = 0L;
        await foreach (var line in lines)
        {
            unsent += Encoding.UTF8.GetBytes(line, body);
            if (isLive || unsent > BlockBytes)
            {
                await body.FlushAsync(Context.RequestAborted);
                unsent = 0;
            }
        }
    }

    /// <summary>As bytes to save, so that neither a browser runs it nor the API server's proxy rewrites its links.</summary>
    public async Task FileAsync(string name, long length, Stream content)
    {
        var disposition = new ContentDispositionHeaderValue("attachment");
        disposition.SetHttpFileName(name);
        Context.Response.Headers.ContentDisposition = disposition.ToString();
        Context.Response.ContentType = "application/octet-stream";
        Context.Response.ContentLength = length;
        await content.CopyToAsync(Context.Response.Body, Context.RequestAborted);
    }
}
