using k8s.Models;
using Sluice.Api;
using Sluice.Operator.Cluster;
using Sluice.Storage.Secrets;
using Sluice.Workflow.Hosting;

namespace Sluice.Operator.Runs;

/// <summary>Knows which Secrets a run names, and which of their values must never be shown.</summary>
internal sealed class RunSecrets(References references, OperatorSettings settings)
{
    // The storage Secret also holds endpoints, regions and accounts, without which no message about a store would make sense.
    private static readonly string[] CredentialWords = ["KEY", "SECRET", "TOKEN", "PASSWORD", "CONNECTION_STRING", "CREDENTIALS"];

    /// <summary>The Secrets whose values the pipeline's code is given.</summary>
    public static IReadOnlyList<string> GivenToPipeline(WorkflowRunSpec spec)
    {
        var forParams = (spec.ParamsFrom ?? []).Select(source => source.SecretRef?.Name);
        return [.. forParams.Append(spec.Secrets?.SecretRef.Name).OfType<string>().Distinct()];
    }

    /// <summary>A mask for whatever is shown of a run, finished or not. A Secret that is gone adds nothing to it.</summary>
    public async Task<SecretMask> MaskOfAsync(WorkflowRun run, CancellationToken cancellation)
    {
        var mask = new SecretMask();
        foreach (var name in GivenToPipeline(run.Spec))
        {
            mask.Add((await ReadAsync(run, name, cancellation)).Values);
        }

        mask.Add(CredentialsIn(await ReadAsync(run, settings.StorageSecretOf(run), cancellation)));
        return mask;
    }

    public static IEnumerable<string> CredentialsIn(IReadOnlyDictionary<string, string> storageVariables) => storageVariables
        .Where(variable => CredentialWords.Any(word => variable.Key.Contains(word, StringComparison.OrdinalIgnoreCase)))
        .Select(variable => variable.Value);

    private async Task<Dictionary<string, string>> ReadAsync(WorkflowRun run, string? name, CancellationToken cancellation)
    {
        try
        {
            return name is null
                ? []
                : Preparation.AsText(await references.ReadSecretAsync(new(run.Namespace(), name), "spec", cancellation));
        }
        catch (RunFailedException missing) when (missing.InnerException is null)
        {
            return [];
        }
    }
}
