using Prometheus;

namespace Sluice.Operator.Monitoring;

/// <summary>The shapes that the operator's metrics share.</summary>
internal static class Instruments
{
    /// <summary>A histogram of seconds in which each bucket is twice as wide as the last.</summary>
    public static Histogram CreateDurations(this IMetricFactory factory, string name, string help, double shortest, int doublings) =>
        factory.CreateHistogram(name, help, new HistogramConfiguration { Buckets = Histogram.ExponentialBuckets(shortest, 2, doublings) });

    /// <summary>Exports the series for these values of a counter's one label before anything has been counted.</summary>
    public static Counter Starting(this Counter counter, params string[] values)
    {
        foreach (var value in values)
        {
            counter.WithLabels(value).Publish();
        }

        return counter;
    }
}
