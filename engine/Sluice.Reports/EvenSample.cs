namespace Sluice.Reports;

/// <summary>Keeps all of a sequence while it is short, and then every second item, every fourth, and so on.</summary>
internal sealed class EvenSample<T>(int capacity)
{
    private List<T> items = [];
    private long stride = 1;

    public long Offered { get; private set; }

    public IReadOnlyList<T> Items => items;

    public void Add(T item)
    {
        if (Offered++ % stride != 0)
        {
            return;
        }

        items.Add(item);
        if (items.Count > capacity)
        {
            items = [.. items.Where((_, index) => index % 2 == 0)];
            stride *= 2;
        }
    }
}
