using System.Diagnostics.Metrics;

namespace Sluice.Benchmarks;

/// <summary>Counts the HTTP requests that this process sends while it lives, repeated ones included.</summary>
internal sealed class HttpRequestCount : IDisposable
{
    private readonly MeterListener listener = new();
    private int total;

    public HttpRequestCount()
    {
        listener.InstrumentPublished = (instrument, _) =>
        {
            if (instrument is { Meter.Name: "System.Net.Http", Name: "http.client.request.duration" })
            {
                listener.EnableMeasurementEvents(instrument);
            }
        };
        listener.SetMeasurementEventCallback<double>((_, _, _, _) => Interlocked.Increment(ref total));
        listener.Start();
    }

    public int Total => total;

    public void Dispose() => listener.Dispose();
}
