using System.Runtime.InteropServices;

namespace Windfall.Auctions;

internal readonly record struct HistogramBin(double From, double To, double Share);

/// <summary>
/// Counts prices in fixed bins: 1/256 wide up to a size of 64, and at most 1/8192 of the value beyond. Counts are whole, so the order in
/// which values or histograms are added leaves no trace, and the memory is bounded by the values' range, not by their number.
/// </summary>
internal sealed class Histogram
{
    private const int CoarseBins = 64;
    private const int PageBins = 256;

    // Neighbouring bins, by the first one's lower edge.
    private readonly Dictionary<double, int[]> pages = [];

    // With many projects the bins do not stay in the cache from one run to the next, so values wait and are counted together.
    private readonly double[] waiting = new double[128];
    private int waitingCount;
    private double least = double.PositiveInfinity;
    private double most = double.NegativeInfinity;
    private long total;

    /// <summary>Those that are not empty, rising.</summary>
    private IEnumerable<(double Edge, int Count)> Bins
    {
        get
        {
            foreach (var (first, counts) in pages.OrderBy(page => page.Key))
            {
                var width = WidthAt(Math.BitIncrement(first));
                for (var bin = 0; bin < PageBins; bin++)
                {
                    if (counts[bin] > 0)
                        yield return (first + (bin * width), counts[bin]);
                }
            }
        }
    }

    public void Add(double value)
    {
        waiting[waitingCount++] = value;
        if (waitingCount == waiting.Length)
            Count();
    }

    public void Add(Histogram other)
    {
        other.Count();
        foreach (var (first, counts) in other.pages)
        {
            var own = Page(first);
            for (var bin = 0; bin < PageBins; bin++)
                own[bin] += counts[bin];
        }

        (least, most, total) = (Math.Min(least, other.least), Math.Max(most, other.most), total + other.total);
    }

    /// <summary>Within a bin's width of the lowest value that this share of all are at or below; null without values.</summary>
    public double? Quantile(double share)
    {
        Count();
        var left = share * total;
        foreach (var (edge, count) in Bins)
        {
            if (left <= count)
                return Math.Clamp(edge + (WidthAt(edge) * left / count), least, most);
            left -= count;
        }

        return null;
    }

    /// <summary>Equal bins to draw, some 32 to 64 of them between P1 and P99. Empty ones are left out.</summary>
    public IEnumerable<HistogramBin> Coarse()
    {
        var (low, high) = (Quantile(0.01) ?? 0, Quantile(0.99) ?? 0);
        var width = Math.Max(1.0 / 16, WidthAt(Math.Max(-low, high)));
        while (width * CoarseBins < high - low)
            width *= 2;
        return Bins.GroupBy(bin => Math.Floor(bin.Edge / width) * width)
            .Select(bin => new HistogramBin(bin.Key, bin.Key + width, (double)bin.Sum(fine => fine.Count) / total));
    }

    private static double WidthAt(double value) => Math.Abs(value) < 64 ? 1.0 / 256 : Math.ScaleB(1, Math.ILogB(value) - 13);

    private int[] Page(double first) => CollectionsMarshal.GetValueRefOrAddDefault(pages, first, out _) ??= new int[PageBins];

    private void Count()
    {
        foreach (var value in waiting.AsSpan(0, waitingCount))
        {
            var width = WidthAt(value);
            var bin = Math.Floor(value / width);
            var first = Math.Floor(bin / PageBins) * PageBins;
            Page((first * width) + 0.0)[(int)(bin - first)]++;
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        (total, waitingCount) = (total + waitingCount, 0);
    }
}
