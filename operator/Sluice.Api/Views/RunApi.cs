using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Sluice.Api.Views;

/// <summary>What the operator's HTTP API and its clients agree on, beyond the shapes of the answers.</summary>
public static class RunApi
{
    /// <summary>Carries the value of <see cref="WellKnown.KeyAnnotation"/>.</summary>
    public const string KeyHeader = "Sluice-Key";

    /// <summary>Carries the secret whose digest is the value of <see cref="WellKnown.UploadAnnotation"/>.</summary>
    public const string TicketHeader = "Sluice-Ticket";

    /// <summary>On each of the operator's own refusals. A client can mend <see cref="KeyNeeded"/> and <see cref="NotLeading"/>.</summary>
    public const string ReasonHeader = "Sluice-Reason";

    public const string KeyNeeded = nameof(KeyNeeded);
    public const string NotLeading = nameof(NotLeading);
    public const string Refused = nameof(Refused);

    /// <summary>The name of the port of the Service that <see cref="WorkflowRunStatus.Operator"/> names.</summary>
    public const string Port = "api";

    public static JsonSerializerOptions Json { get; } = new(JsonSerializerDefaults.Web)
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string PathOf(string @namespace, string run) =>
        $"api/runs/{Uri.EscapeDataString(@namespace)}/{Uri.EscapeDataString(run)}";

    public static string DigestOf(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>A query string, with its question mark, of the values that are not null.</summary>
    public static string Query(params (string Name, object? Value)[] values) => "?" + string.Join(
        '&',
        from pair in values
        where pair.Value is not null
        select $"{pair.Name}={Uri.EscapeDataString(Convert.ToString(pair.Value, CultureInfo.InvariantCulture)!)}");
}

/// <summary>The body of every refusal.</summary>
public sealed record ApiProblem(string Message);
