using System.Numerics.Tensors;
using Windfall.Markets;

namespace Windfall.Reports.Data;

/// <summary>Sums over every snapshot, weighted by hours, whatever the layers keep.</summary>
internal sealed class Totals(MarketModel model, Tracks tracks)
{
    private readonly double[] price = new double[model.Network.Buses.Length];
    private readonly Dictionary<(LimitKind Kind, string Element, string? Outage), (double Hours, double Shadow)> limits = [];
    private readonly double[] tracked = new double[tracks.All.Length];
    private readonly double[] sold = new double[model.Network.Generators.Length];
    private double hours;
    private double flowHours;

    public double[] Loading { get; } = new double[model.Network.Lines.Length + model.Network.Links.Length];

    /// <summary>By generator, its mean day-ahead output.</summary>
    public double[] SoldMw => Array.ConvertAll(sold, mwh => mwh / hours);

    public void Add(SnapshotResult result, double[] loading, double[] values)
    {
        var weight = model.Network.Snapshots[result.Snapshot].Hours;
        hours += weight;
        for (var bus = 0; bus < price.Length; bus++)
            price[bus] += weight * result.BusPrice[bus];
        for (var i = 0; i < tracked.Length; i++)
            tracked[i] += weight * values[i];
        TensorPrimitives.MultiplyAdd(result.DayAheadMw, weight, sold, sold);
        foreach (var (at, (kind, element, outage, _, _, shadowPrice)) in result.Limits.Index())
        {
            // The rows of a published domain may share a name, which binds only once in a snapshot.
            var isAgain = model.IsPublished
                && result.Limits.Take(at).Any(one => (one.Kind, one.Element, one.Outage) == (kind, element, outage));
            Count((kind, element, outage), isAgain ? 0 : weight, weight * shadowPrice);
        }

        // With redispatch off, a schedule may have no flows at all.
        if (!model.IsPublished && Array.Exists(loading, double.IsNaN))
            return;
        flowHours += weight;
        for (var i = 0; i < loading.Length; i++)
            Loading[i] += weight * Math.Abs(loading[i]);
    }

    public void Append(Totals block)
    {
        (hours, flowHours) = (hours + block.hours, flowHours + block.flowHours);
        TensorPrimitives.Add(price, block.price, price);
        TensorPrimitives.Add(sold, block.sold, sold);
        TensorPrimitives.Add(tracked, block.tracked, tracked);
        TensorPrimitives.Add(Loading, block.Loading, Loading);
        foreach (var (key, sum) in block.limits)
            Count(key, sum.Hours, sum.Shadow);
    }

    public Part ToPart() => Part.OfJson("totals", json =>
    {
        json.WriteStartObject();
        json.Array("prices", price.Where((_, bus) => model.Zones.HasZone(bus)), sum => json.Value(sum / hours));
        tracks.Write(json, tracked.Select(sum => sum / hours));
        json.Array("loading", Loading, sum => json.Value(Math.Round(100 * sum / flowHours, 2)));
        json.Objects("limits", limits, limit =>
        [
            ("kind", (int)limit.Key.Kind), ("element", limit.Key.Element), ("outage", limit.Key.Outage),
            ("hours", limit.Value.Hours), ("worth", limit.Value.Shadow),
        ]);
        json.WriteEndObject();
    });

    private void Count((LimitKind, string, string?) key, double moreHours, double shadow)
    {
        var sum = limits.GetValueOrDefault(key);
        limits[key] = (sum.Hours + moreHours, sum.Shadow + shadow);
    }
}
