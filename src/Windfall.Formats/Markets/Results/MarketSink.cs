using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Tables.Output;

namespace Windfall.Formats.Markets.Results;

/// <summary>Streams a case's series, binding limits and imbalances into a folder.</summary>
internal sealed class MarketSink : IResultSink, IDisposable
{
    private readonly Network network;
    private readonly IResultSink? watcher;
    private readonly SeriesTable[] series;
    private readonly MarketDomainFiles? domain;

    // One for each of the series, then the marginal orders, the limits and the imbalances.
    private readonly List<ITableWriter> writers = [];
    private readonly HashSet<LineLimit> bindingLines = [];

    public MarketSink(string folder, ITableFormat format, MarketModel model, IResultSink? watcher = null)
    {
        (network, this.watcher) = (model.Network, watcher);
        series = Array.FindAll(Series, table => !table.NeedsStorage || network.Storage.Length > 0);
        try
        {
            foreach (var table in series)
            {
                var path = Path.Combine(folder, table.Name + format.Extension);
                writers.Add(format.Create(path, ["snapshot", .. table.Columns(network, model.Zones)]));
            }

            writers.Add(format.Create(folder, "marginal-orders", MarketColumns.MarginalOrders));
            writers.Add(format.Create(folder, "constraints", MarketColumns.Constraints));
            writers.Add(format.Create(folder, "shed-and-dumped", MarketColumns.ShedAndDumped));
            domain = new MarketDomainFiles(folder, format, model);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public static SeriesTable[] Series { get; } =
    [
        new("buses-marginal_price", "money/MWh", "The day-ahead price at each bus.", (n, _) => n.Buses.Select(b => b.Name),
            r => r.BusPrice),
        new("zones-price", "money/MWh", "The day-ahead price of each zone.", (_, zones) => zones.Names, r => r.ZonePrice),
        new("zones-net_position", "MW", "Day-ahead supply less demand of each zone.", (_, zones) => zones.Names, r => r.NetPositionMw),
        new("generators-p", "MW", "Day-ahead output; electrolysers are negative.", (n, _) => n.Generators.Select(g => g.Name),
            r => r.DayAheadMw),
        new("generators-p_final", "MW", "Output after redispatch.", (n, _) => n.Generators.Select(g => g.Name), r => r.FinalMw),
        new("links-p0_day_ahead", "MW", "The day-ahead flow on each link; 0 inside a zone.", (n, _) => n.Links.Select(l => l.Name),
            r => r.DayAheadLinkMw),
        new("links-p0", "MW", "The final flow on each link, positive from `bus0`.", (n, _) => n.Links.Select(l => l.Name), r => r.LinkMw),
        new("lines-p0", "MW", "The same for lines, then transformers.", (n, _) => n.Lines.Select(l => l.Name), r => r.LineMw),
        OfStorage("p", "MW", "Day-ahead discharge less charge. This file and the next six come only with storage.", r => r.StorageMw),
        OfStorage("state_of_charge", "MWh", "Stored energy at the snapshot's end, day-ahead.", r => r.StoredMwh),
        OfStorage("spill", "MW", "Inflow that is let pass, day-ahead.", r => r.SpillMw),
        OfStorage("energy_value", "money/MWh", "What one more MWh in store would save day-ahead: the water value.", r => r.EnergyValue),
        OfStorage("p_final", "MW", "Discharge less charge after redispatch.", r => r.FinalStorageMw),
        OfStorage("state_of_charge_final", "MWh", "Stored energy after redispatch.", r => r.FinalStoredMwh),
        OfStorage("spill_final", "MW", "Inflow that is let pass after redispatch.", r => r.FinalSpillMw),
        new("farms-offer", "MW", "The volume that each farm offers.", (n, _) => n.FindFarms().Select(g => n.Generators[g].Name),
            r => r.OfferMw),
    ];

    /// <summary>The limits of lines that have had a shadow price so far.</summary>
    public IReadOnlySet<LineLimit> BindingLines => bindingLines;

    public IResultBlock BeginBlock() => new Block(
        network, series, bindingLines, [.. writers.Select(writer => writer.BeginRows())], domain!.BeginBlock(), watcher?.BeginBlock());

    public void Dispose()
    {
        writers.ForEach(writer => writer.Dispose());
        domain?.Dispose();
    }

    private static SeriesTable OfStorage(string attribute, string unit, string meaning, Func<SnapshotResult, double[]> values) =>
        new($"storage_units-{attribute}", unit, meaning, (n, _) => n.Storage.Select(s => s.Name), values) { NeedsStorage = true };

    private sealed class Block(
        Network network, SeriesTable[] series, HashSet<LineLimit> allBinding, ITableRows[] tables, IResultBlock domain,
        IResultBlock? watcher) : IResultBlock
    {
        private readonly HashSet<LineLimit> binding = [];

        public void Add(SnapshotResult result)
        {
            watcher?.Add(result);
            domain.Add(result);
            var label = network.Snapshots[result.Snapshot].Label;
            for (var i = 0; i < series.Length; i++)
            {
                tables[i].Add(label);
                tables[i].Add(series[i].Values(result));
                tables[i].EndRow();
            }

            foreach (var order in result.MarginalOrders)
                tables[^3].AddRow(MarketColumns.MarginalOrders, new(label, result.Snapshot, order));
            foreach (var limit in result.Limits)
            {
                tables[^2].AddRow(MarketColumns.Constraints, new(label, result.Snapshot, limit));
                if (limit.Kind == LimitKind.Line)
                    binding.Add(new LineLimit(limit.Index, limit.OutageIndex));
            }

            foreach (var imbalance in result.Imbalances)
                tables[^1].AddRow(MarketColumns.ShedAndDumped, new(label, network.Buses[imbalance.Bus].Name, imbalance));
        }

        public void Commit()
        {
            watcher?.Commit();
            domain.Commit();
            allBinding.UnionWith(binding);
            foreach (var table in tables)
                table.Commit();
        }
    }
}

/// <summary>A file with a row per snapshot and a column per name.</summary>
internal sealed record SeriesTable(
    string Name, string Unit, string Meaning, Func<Network, ZoneMap, IEnumerable<string>> Columns, Func<SnapshotResult, double[]> Values)
{
    public bool NeedsStorage { get; init; }
}
