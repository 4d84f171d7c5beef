using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Published;

namespace Windfall.Formats.Markets.Results;

/// <summary>The columns of one case's series, and how to read a row of them.</summary>
internal sealed record SeriesColumns(string[] Names, Func<SnapshotResult, double[]> Values);

/// <summary>A file with a row per snapshot and a column per name.</summary>
/// <param name="Columns">Null for a case that has no such file.</param>
internal sealed record SeriesTable(string Name, string Unit, string Meaning, Func<MarketModel, SeriesColumns?> Columns);

/// <summary>The series of a market case.</summary>
internal static class MarketSeries
{
    private const string Price = "money/MWh";

    private static SeriesTable[] Own { get; } =
    [
        new("buses-marginal_price", Price, "The day-ahead price at each bus, of whatever carrier.",
            m => new([.. m.Network.Buses.Select(b => b.Name)], r => r.BusPrice)),
        new("zones-price", Price, "The day-ahead price of each zone.", m => new(m.Zones.Names, r => r.ZonePrice)),
        new("zones-net_position", "MW", "Day-ahead supply less demand of each zone.", m => new(m.Zones.Names, r => r.NetPositionMw)),
        new("generators-p", "MW", "Day-ahead output; electrolysers are negative.", m => OfPlants(m, r => r.DayAheadMw)),
        new("generators-p_final", "MW", "Output after redispatch.", m => OfPlants(m, r => r.FinalMw)),
        new("links-p0_day_ahead", "MW", "The day-ahead flow on each link; 0 on a cable inside a zone. Converters come last.",
            m => OfLinks(m.Network, r => r.DayAheadLinkMw, r => r.DayAheadMw)),
        new("links-p0", "MW", "The final flow on each link, positive from `bus0`.",
            m => OfLinks(m.Network, r => m.DayAhead is PublishedLayout layout ? layout.Known(r.LinkMw) : r.LinkMw, r => r.FinalMw)),
        new("lines-p0", "MW", "The same for lines, then transformers.", m => new([.. m.Network.Lines.Select(l => l.Name)], r => r.LineMw)),
        OfUnits("p", "MW", "Day-ahead discharge less charge. This file and the next six come only with storage units.", r => r.StorageMw),
        OfUnits("state_of_charge", "MWh", "Stored energy at the snapshot's end, day-ahead.", r => r.StoredMwh),
        OfUnits("spill", "MW", "Inflow that is let pass, day-ahead.", r => r.SpillMw),
        OfUnits("energy_value", Price, "What one more MWh in store would save day-ahead: the water value.", r => r.EnergyValue),
        OfUnits("p_final", "MW", "Discharge less charge after redispatch.", r => r.FinalStorageMw),
        OfUnits("state_of_charge_final", "MWh", "Stored energy after redispatch.", r => r.FinalStoredMwh),
        OfUnits("spill_final", "MW", "Inflow that is let pass after redispatch.", r => r.FinalSpillMw),
        OfStores("p", "MW", "What each store gives day-ahead, less what it takes. This and the next three need stores.", r => r.StorageMw),
        OfStores("e", "MWh", "What it holds at the snapshot's end, day-ahead.", r => r.StoredMwh),
        OfStores("p_final", "MW", "What it gives after redispatch.", r => r.FinalStorageMw),
        OfStores("e_final", "MWh", "What it holds after redispatch.", r => r.FinalStoredMwh),
        new("converters-p", "MW", "What each converter injects day-ahead at its electric bus, or else at `bus0`. Only with converters.",
            m => Some(m.Network.Generators, g => g.Conversion is not null, g => g.Name, r => r.DayAheadMw)),
        new("converters-p_final", "MW", "The same after redispatch.",
            m => Some(m.Network.Generators, g => g.Conversion is not null, g => g.Name, r => r.FinalMw)),
        OfCommitted("generators-status", "The share of each committable generator that is online day-ahead, if there is one.", false,
            r => r.Status),
        OfCommitted("generators-status_final", "The same after redispatch.", false, r => r.FinalStatus),
        OfCommitted("links-status", "The same for committable links, day-ahead.", true, r => r.Status),
        OfCommitted("links-status_final", "The same after redispatch.", true, r => r.FinalStatus),
        new("limits-price", "money/unit", "What one more unit of each limit over the study would save day-ahead, if there is one.",
            m => Some(m.Network.Limits, _ => true, limit => limit.Name, r => r.LimitPrice)),
        new("farms-offer", "MW", "The volume that each farm offers.", m => new([.. m.Farms.Select(farm => farm.Name)], r => r.OfferMw)),
    ];

    public static SeriesTable[] All { get; } = [.. Own, .. LaterTables.Series(Own)];

    private static SeriesColumns OfPlants(MarketModel model, Func<SnapshotResult, double[]> values) =>
        Some(model.Network.Generators, g => g.Conversion is null, g => g.Name, values) ?? new([], _ => []);

    private static SeriesTable OfUnits(string attribute, string unit, string meaning, Func<SnapshotResult, double[]> values) =>
        new($"storage_units-{attribute}", unit, meaning, m => Some(m.Network.Storage, s => !s.IsStore, s => s.Name, values));

    private static SeriesTable OfStores(string attribute, string unit, string meaning, Func<SnapshotResult, double[]> values) =>
        new($"stores-{attribute}", unit, meaning, m =>
            Some(m.Network.Storage, s => s.IsStore, s => s.Name, values, m.Network.Unbuilt.Stores));

    private static SeriesTable OfCommitted(string name, string meaning, bool ofLinks, Func<SnapshotResult, double[]> values) => new(
        name, "", meaning, m =>
            Some(m.Network.Generators, g => g.Commitment is not null && g.Conversion is not null == ofLinks, g => g.Name, values));

    /// <param name="idle">Further columns, of zeros.</param>
    private static SeriesColumns? Some<T>(
        T[] items, Func<T, bool> fits, Func<T, string> nameOf, Func<SnapshotResult, double[]> values, params string[] idle)
    {
        int[] picked = [.. Enumerable.Range(0, items.Length).Where(at => fits(items[at]))];
        string[] names = [.. picked.Select(at => nameOf(items[at])), .. idle];
        return names is [] ? null : new(names, picked.Length == items.Length && idle is [] ? values : result =>
        {
            var (all, row) = (values(result), new double[names.Length]);
            for (var k = 0; k < picked.Length; k++)
                row[k] = all[picked[k]];
            return row;
        });
    }

    private static SeriesColumns OfLinks(Network network, Func<SnapshotResult, double[]> cables, Func<SnapshotResult, double[]> orders)
    {
        var converters =
            network.Generators.Index().Where(g => g.Item.Conversion is not null).GroupBy(g => g.Item.Conversion!.Link).ToArray();
        string[] names = [.. network.Links.Select(link => link.Name), .. converters.Select(link => link.Key), .. network.Unbuilt.Links];
        return new(names, names.Length == network.Links.Length ? cables : result =>
        {
            var row = new double[names.Length];
            cables(result).CopyTo(row, 0);
            for (var k = 0; k < converters.Length; k++)
            {
                foreach (var (g, unit) in converters[k])
                    row[network.Links.Length + k] += orders(result)[g] * unit.Conversion!.FlowPerMw[result.Snapshot];
            }

            return row;
        });
    }
}
