using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Reports.Data;

/// <summary>The plants on the grid as blocks of one zone, carrier and cost, with means over the study.</summary>
internal static class MeritOrder
{
    public const string Name = "plants";

    /// <param name="soldMw">By generator, its mean day-ahead output.</param>
    public static Part Of(MarketModel model, double[] soldMw)
    {
        var network = model.DayAheadView;
        var hours = network.Snapshots.Sum(snapshot => snapshot.Hours);
        double Mean(Series series)
        {
            if (series.Min == series.Max)
                return series.Max;
            var sum = 0.0;
            for (var t = 0; t < network.Snapshots.Length; t++)
                sum += network.Snapshots[t].Hours * series[t];
            return sum / hours;
        }

        // A converter has no cost of its own to be ranked by: its bid is made of the prices at its other buses.
        var plants = network.Generators.Index()
            .Where(g => g.Item is { Conversion: null, IsShedding: false, CapacityMw: > 0 and < double.PositiveInfinity, MaxPu.Max: > 0 }
                && model.Zones.HasZone(g.Item.Bus));
        var blocks = plants
            .GroupBy(g => (Zone: model.Zones.Of(g.Item.Bus), g.Item.Carrier, Cost: Math.Round(Mean(g.Item.MarginalCost), 1)));
        var loads = network.Loads.Where(load => model.Zones.HasZone(load.Bus)).ToLookup(load => model.Zones.Of(load.Bus));
        return Part.OfJson(Name, json =>
        {
            json.WriteStartObject();
            json.Array("loadMw", Enumerable.Range(0, model.Zones.Count), zone => json.Value(loads[zone].Sum(load => Mean(load.DemandMw))));
            json.WriteNumber("converters", network.Generators.Count(unit => unit.Conversion is not null));
            json.Objects("blocks", blocks, block =>
            [
                ("zone", block.Key.Zone), ("carrier", block.Key.Carrier), ("cost", block.Key.Cost),
                ("mw", Math.Round(block.Sum(g => g.Item.CapacityMw * Mean(g.Item.MaxPu)), 1)),
                ("sold", Math.Round(block.Sum(g => soldMw[g.Index]), 1)),
            ]);
            json.WriteEndObject();
        });
    }
}
