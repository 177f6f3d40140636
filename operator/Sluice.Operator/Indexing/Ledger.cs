using System.Buffers;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;

namespace Sluice.Operator.Indexing;

/// <summary>A list that only grows, of which memory holds no more than what has not yet filled a batch and reached the store.</summary>
/// <param name="type">Writes an entry.</param>
/// <param name="filled">Is told that there is a batch to save.</param>
internal sealed class Ledger<T>(JsonTypeInfo<T> type, Action filled)
{
    private const int BatchBytes = 256 << 10;

    private readonly Lock gate = new();
    private readonly List<Batch> batches = [];
    private ArrayBufferWriter<byte> unsealed = new();

    public void Add(T entry)
    {
        var line = JsonSerializer.SerializeToUtf8Bytes(entry, type);
        lock (gate)
        {
            unsealed.Write(line);
            unsealed.Write("\n"u8);
            if (unsealed.WrittenCount < BatchBytes)
            {
                return;
            }

            Seal();
        }

        filled();
    }

    /// <summary>Every entry so far.</summary>
    public IReadOnlyList<Batch> Read()
    {
        lock (gate)
        {
            return unsealed.WrittenCount == 0 ? [.. batches] : [.. batches, Batch.Of(unsealed.WrittenSpan)];
        }
    }

    /// <summary>Ends the batch that is being filled.</summary>
    public void Seal()
    {
        lock (gate)
        {
            if (unsealed.WrittenCount > 0)
            {
                batches.Add(Batch.Of(unsealed.WrittenSpan));
                unsealed = new();
            }
        }
    }

    /// <summary>Passes each full batch that is not yet stored through <paramref name="save"/>. One caller at a time.</summary>
    public async Task SaveAsync(Func<Batch, Task<Batch>> save)
    {
        List<(int Index, Batch Item)> unsaved;
        lock (gate)
        {
            unsaved = [.. batches.Index().Where(batch => batch.Item.Content is not null)];
        }

        foreach (var (index, batch) in unsaved)
        {
            var saved = await save(batch);
            lock (gate)
            {
                batches[index] = saved;
            }
        }
    }
}
