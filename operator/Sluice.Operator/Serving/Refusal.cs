using Sluice.Api.Views;

namespace Sluice.Operator.Serving;

/// <summary>Ends a request with a status and a message for the user.</summary>
internal sealed class Refusal(int status, string message, string reason = RunApi.Refused) : Exception(message)
{
    public int Status => status;

    public string Reason => reason;

    public static Refusal NotFound(string message) => new(StatusCodes.Status404NotFound, message);

    public static Refusal BadRequest(string message) => new(StatusCodes.Status400BadRequest, message);
}
