using System.Runtime.InteropServices;
using Sluice.Stager;
using Sluice.Staging.Pods;
using Sluice.Storage;

if (args is not [var directory, .. { Length: <= 1 } rest] || !StorePath.HasScheme(directory))
{
    Console.Error.WriteLine("Usage: sluice-stager TASK_DIRECTORY_URL [VOLUME]");
    return 2;
}

FileModes.ShareWithEveryUser();

using var stopping = new CancellationTokenSource();
using var termination = PosixSignalRegistration.Create(PosixSignal.SIGTERM, signal =>
{
    signal.Cancel = true;
    stopping.Cancel();
});

var stores = new FileSystem().AddRemoteStores(StagerSettings.Open(SharedVolume.StorageSecretDirectory));
using var files = StagerSecrets.Seal(stores, SharedVolume.SealedSecretsDirectory).AddLocalDisk();
try
{
    var stager =
        new PodStager(files, StorePath.Parse(rest is [var volume] ? Path.GetFullPath(volume) : SharedVolume.Root), TimeProvider.System)
        {
            Place = (
                Environment.GetEnvironmentVariable(SharedVolume.PodVariable), Environment.GetEnvironmentVariable(SharedVolume.NodeVariable)),
        };
    var result = await stager.RunAsync(StorePath.Parse(directory), stopping.Token);
    Console.WriteLine(result is null ? $"The task was stopped; its logs are in {directory}." : $"The result is in {directory}.");
    return 0;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException or OperationCanceledException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
