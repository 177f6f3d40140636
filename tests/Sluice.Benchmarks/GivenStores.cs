using System.Collections;
using Sluice.Storage;

namespace Sluice.Benchmarks;

internal static class GivenStores
{
    /// <summary>The object stores that this process's variables describe, with the keys that they give and no other identity.</summary>
    public static FileSystem Open()
    {
        var variables = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .ToDictionary(variable => $"{variable.Key}", variable => $"{variable.Value}");
        return new FileSystem().AddObjectStores(variables, useAmbientIdentity: false);
    }
}
