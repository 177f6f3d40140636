using System.Net;
using System.Runtime.InteropServices;
using Sluice.Stager;
using Sluice.Staging.Pods;
using Sluice.Storage;

var stagesOnly = args is [DebugShell.StagerOption, ..];
if (args[(stagesOnly ? 1 : 0)..] is not [var directory, .. { Length: <= 1 } rest] || !StorePath.HasScheme(directory))
{
    Console.Error.WriteLine($"Usage: sluice-stager [{DebugShell.StagerOption}] TASK_DIRECTORY_URL [VOLUME]");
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
    var volume = StorePath.Parse(rest is [var given] ? Path.GetFullPath(given) : SharedVolume.Root);
    if (stagesOnly)
    {
        await DebugShell.PrepareAsync(files, StorePath.Parse(directory), volume, stopping.Token);
        return 0;
    }

    var stager = new PodStager(files, volume, TimeProvider.System)
    {
        Place = (
            Environment.GetEnvironmentVariable(SharedVolume.PodVariable), Environment.GetEnvironmentVariable(SharedVolume.NodeVariable)),
    };
    var result = await stager.RunAsync(StorePath.Parse(directory), stopping.Token);
    var operatorAddress = Environment.GetEnvironmentVariable(Knock.AddressVariable);
    if (result?.IsSuccess() == true && IPEndPoint.TryParse(operatorAddress.AsSpan(), out var door))
    {
        Knock.Send(door, StorePath.Parse(directory));
    }

    Console.WriteLine(result is null ? $"The task was stopped; its logs are in {directory}." : $"The result is in {directory}.");
    return 0;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException or OperationCanceledException)
{
    Console.Error.WriteLine(error.Message);
    return 1;
}
