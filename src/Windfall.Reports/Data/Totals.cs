using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Windfall.Markets;

namespace Windfall.Reports.Data;

/// <summary>Sums over every snapshot, weighted by hours, whatever the layers keep.</summary>
internal sealed class Totals(MarketModel model, Tracks tracks, GridParts grid)
{
    private readonly double[] price = new double[model.Network.Buses.Length];
    private readonly Dictionary<Limit, (double Hours, double Shadow)> limits = [];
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
        // The rows of a published domain may share a name, which binds only once in a snapshot.
        var seen = model.IsPublished ? new HashSet<Limit>() : null;
        foreach (ref readonly var one in CollectionsMarshal.AsSpan(result.Limits))
        {
            var limit = new Limit((int)one.Kind, grid.IdOf(one.Element), one.Outage is null ? -1 : grid.IdOf(one.Outage));
            Count(limit, seen?.Add(limit) == false ? 0 : weight, weight * one.ShadowPrice);
        }

        // With redispatch off, a schedule may have no flows at all.
        if (!model.IsPublished && TensorPrimitives.IsNaNAny<double>(loading))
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
            ("kind", limit.Key.Kind), ("element", grid.NameOf(limit.Key.Element)),
            ("outage", limit.Key.Outage < 0 ? null : grid.NameOf(limit.Key.Outage)),
            ("hours", limit.Value.Hours), ("worth", limit.Value.Shadow),
        ]);
        json.WriteEndObject();
    });

    private void Count(Limit key, double moreHours, double shadow)
    {
        ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(limits, key, out _);
        sum = (sum.Hours + moreHours, sum.Shadow + shadow);
    }

    private readonly record struct Limit(int Kind, int Element, int Outage);
}
