using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace Sluice.Tests.Servers;

/// <summary>A web server on a free port that lasts as long as one test.</summary>
internal sealed class TestServer : IDisposable
{
    private readonly WebApplication application;

    /// <param name="answer">Handles every request.</param>
    /// <param name="address">By default, the loopback address.</param>
    /// <param name="certificate">If given, the server speaks TLS.</param>
    public TestServer(RequestDelegate answer, IPAddress? address = null, X509Certificate2? certificate = null)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(server =>
        {
            (server.Limits.MaxRequestBodySize, server.Limits.MinRequestBodyDataRate, server.Limits.MinResponseDataRate) =
                (null, null, null);
            server.Listen(address ?? IPAddress.Loopback, 0, port => _ = certificate is null ? port : port.UseHttps(certificate));
        });
        application = builder.Build();
        application.Run(answer);
        application.StartAsync().GetAwaiter().GetResult();
        Address = application.Urls.Single();
    }

    /// <summary>Such as <c>http://127.0.0.1:40123</c>.</summary>
    public string Address { get; }

    /// <summary>The path and query exactly as they were sent.</summary>
    public static string TargetOf(HttpContext context) => context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;

    public static async Task<byte[]> BodyOfAsync(HttpContext context)
    {
        using var body = new MemoryStream();
        await context.Request.Body.CopyToAsync(body);
        return body.ToArray();
    }

    /// <summary>
    /// Promises a whole body and sends half of it. Kestrel closes the connection when the handler returns, after that half has gone
    /// out, which an abort would not wait for.
    /// </summary>
    public static async Task BreakOffAsync(HttpContext context, ReadOnlyMemory<byte> body)
    {
        context.Response.ContentLength = body.Length;
        await context.Response.Body.WriteAsync(body[..(body.Length / 2)]);
        await context.Response.Body.FlushAsync();
    }

    public void Dispose() => ((IDisposable)application).Dispose();
}
