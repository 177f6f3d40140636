using Microsoft.Extensions.Caching.Memory;

namespace Sluice.Operator.Serving;

/// <summary>What was lately read for viewers, within one limit for all runs.</summary>
internal sealed class ViewCache : IDisposable
{
    private const long MostBytes = 128 << 20;

    private readonly MemoryCache entries = new(new MemoryCacheOptions { SizeLimit = MostBytes, CompactionPercentage = 0.2 });

    public static TimeSpan Long { get; } = TimeSpan.FromMinutes(10);

    /// <param name="key">Compared by value.</param>
    /// <param name="life">How long the value holds.</param>
    /// <param name="load">Gives the value, and about how many bytes it takes.</param>
    public async Task<T> GetAsync<T>(object key, TimeSpan life, Func<Task<(T Value, long Bytes)>> load)
    {
        if (entries.TryGetValue(key, out T? known))
        {
            return known!;
        }

        var (value, bytes) = await load();
        return entries.Set(key, value, new MemoryCacheEntryOptions { Size = bytes, AbsoluteExpirationRelativeToNow = life });
    }

    public void Dispose() => entries.Dispose();
}
