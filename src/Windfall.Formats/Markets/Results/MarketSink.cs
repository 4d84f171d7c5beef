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
    private readonly SeriesColumns[] series;
    private readonly MarketDomainFiles? domain;

    // One for each of the series, then the parts of bids if any can have them, the marginal orders, the limits and the imbalances.
    private readonly List<ITableWriter> writers = [];
    private readonly HashSet<LineLimit> bindingLines = [];

    public MarketSink(string folder, ITableFormat format, MarketModel model, IResultSink? watcher = null)
    {
        (network, this.watcher) = (model.Network, watcher);
        var tables =
            MarketSeries.All.Select(table => (table.Name, Columns: table.Columns(model))).Where(t => t.Columns is not null).ToArray();
        series = Array.ConvertAll(tables, table => table.Columns!);
        try
        {
            foreach (var (name, columns) in tables)
                writers.Add(format.Create(Path.Combine(folder, name + format.Extension), ["snapshot", .. columns!.Names]));
            if (Array.Exists(network.Generators, unit => unit.Ports.Length + unit.Uses.Length > 0))
                writers.Add(format.Create(folder, BidParts.Name, BidParts.Columns));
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

    /// <summary>The limits of lines that have had a shadow price so far.</summary>
    public IReadOnlySet<LineLimit> BindingLines => bindingLines;

    public IResultBlock BeginBlock() => new Block(
        network, series, bindingLines, [.. writers.Select(writer => writer.BeginRows())], domain!.BeginBlock(), watcher?.BeginBlock());

    public void Dispose()
    {
        writers.ForEach(writer => writer.Dispose());
        domain?.Dispose();
    }

    private sealed class Block(
        Network network, SeriesColumns[] series, HashSet<LineLimit> allBinding, ITableRows[] tables, IResultBlock domain,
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
            {
                tables[^3].AddRow(MarketColumns.MarginalOrders, new(label, result.Snapshot, order));
                foreach (var part in order.Parts ?? [])
                    tables[^4].AddRow(BidParts.Columns, (new(label, result.Snapshot, order), part));
            }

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
