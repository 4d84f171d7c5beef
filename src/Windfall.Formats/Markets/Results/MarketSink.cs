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

    // Of the day-ahead market, and of the intraday market if there is one.
    private readonly ClearingLists[] lists;

    // One for each of the series, then that of the imbalances, then those of the lists.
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
            writers.Add(format.Create(folder, "shed-and-dumped", MarketColumns.ImbalancesOf(model.Later.HasIntraday)));
            string[] suffixes = model.Later.HasIntraday ? ["", LaterTables.Suffix] : [""];
            lists = Array.ConvertAll(suffixes, suffix => new ClearingLists(folder, format, network, suffix, writers));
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
        network, series, bindingLines, [.. writers.Take(series.Length + 1).Select(writer => writer.BeginRows())],
        Array.ConvertAll(lists, list => list.BeginRows()), domain!.BeginBlock(), watcher?.BeginBlock());

    public void Dispose()
    {
        writers.ForEach(writer => writer.Dispose());
        domain?.Dispose();
    }

    private sealed class Block(
        Network network, SeriesColumns[] series, HashSet<LineLimit> allBinding, ITableRows[] tables, ClearingLists.Rows[] lists,
        IResultBlock domain, IResultBlock? watcher) : IResultBlock
    {
        private readonly Column<ImbalanceRow>[] imbalances = MarketColumns.ImbalancesOf(hasIntraday: lists.Length > 1);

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

            for (var market = 0; market < lists.Length; market++)
                lists[market].Add(label, market == 0 ? result : result.Intraday!);
            foreach (var one in result.Imbalances)
                tables[^1].AddRow(imbalances, new(label, network.Buses[one.Bus].Name, one));
        }

        public void Commit()
        {
            watcher?.Commit();
            domain.Commit();
            foreach (var list in lists)
            {
                allBinding.UnionWith(list.BindingLines);
                list.Commit();
            }

            foreach (var table in tables)
                table.Commit();
        }
    }
}
