using System.Text.Json;
using System.Text.Json.Serialization;
using Sluice.Storage;

namespace Sluice.Staging.Documents;

/// <summary>Stores and reads the order and the result in a task's directory.</summary>
public static class TaskDocuments
{
    /// <summary>Takes a directory for a task by storing its order there. False if another try has it already.</summary>
    public static Task<bool> TryPlaceOrderAsync(
        this FileSystem files, StorePath directory, TaskOrder order, CancellationToken cancellation) =>
        files.TryCreateAsync(
            directory.Join(TaskFiles.Order), JsonSerializer.SerializeToUtf8Bytes(order, DocumentJson.Default.TaskOrder), cancellation);

    /// <summary>Null if there is none.</summary>
    public static async Task<TaskOrder?> ReadOrderAsync(this FileSystem files, StorePath directory, CancellationToken cancellation)
    {
        var path = directory.Join(TaskFiles.Order);
        return await files.TryReadBytesAsync(path, cancellation) is { } document
            ? VersionedJson.ReadWithoutGaps(document, DocumentJson.Default.TaskOrder, TaskOrder.CurrentFormat, path)
            : null;
    }

    public static Task WriteResultAsync(this FileSystem files, StorePath directory, TaskResult result, CancellationToken cancellation) =>
        files.WriteBytesAsync(directory.Join(TaskFiles.Result), Encode(result), cancellation);

    /// <summary>Null if there is none.</summary>
    public static async Task<TaskResult?> ReadResultAsync(this FileSystem files, StorePath directory, CancellationToken cancellation) =>
        await files.TryReadWithVersionAsync(directory.Join(TaskFiles.Result), cancellation) is var (document, version)
            ? DecodeResult(document, directory) with { StoredVersion = version }
            : null;

    public static byte[] Encode(TaskResult result) => JsonSerializer.SerializeToUtf8Bytes(result, DocumentJson.Default.TaskResult);

    /// <inheritdoc cref="VersionedJson.ReadWithoutGaps"/>
    public static TaskResult DecodeResult(byte[] document, StorePath directory)
    {
        var path = directory.Join(TaskFiles.Result);
        var result = VersionedJson.ReadWithoutGaps(document, DocumentJson.Default.TaskResult, TaskResult.CurrentFormat, path);

        // Each name is joined to the task's directory and to every folder to which it is published.
        var names = (result.Matches ?? []).SelectMany(match => match).Concat((result.Manifest ?? []).Select(file => file.Name));
        return names.FirstOrDefault(name => name.StartsWith('/') || name.Split('/').Contains("..")) is { } stray
            ? throw new DamagedDocumentException($"{path} is damaged: the name '{stray}' leads outside the task's directory.", null)
            : result;
    }
}

[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase,
    DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    RespectNullableAnnotations = true,
    UseStringEnumConverter = true)]
[JsonSerializable(typeof(TaskOrder))]
[JsonSerializable(typeof(TaskResult))]
internal sealed partial class DocumentJson : JsonSerializerContext;
