using Sluice.Staging.Documents;
using Sluice.Storage;
using Sluice.Storage.Secrets;

namespace Sluice.Stager;

/// <summary>The values that the run's order is sealed with, and that the task's logs must not bring into the store.</summary>
internal static class StagerSecrets
{
    /// <param name="stores">Are disposed of along with the result.</param>
    /// <param name="directory">Has a folder for each Secret, and is missing if the run has none.</param>
    public static FileSystem Seal(FileSystem stores, string directory)
    {
        if (!Directory.Exists(directory))
        {
            return stores;
        }

        var entries = Directory.GetDirectories(directory).SelectMany(Directory.GetFiles);
        var seal = new SecretSeal(entries.Select(entry => TextDecoding.Decode(File.ReadAllBytes(entry))));
        return stores.Through(store => SealingStore.ForStager(store, seal));
    }
}
