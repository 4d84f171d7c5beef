using Windfall.Grid;
using Windfall.Markets;
using Windfall.Tables.Output;

namespace Windfall.Formats.Markets.Results;

/// <summary>The tables from which one market's prices are explained: its marginal orders, their parts, and its binding limits.</summary>
internal sealed class ClearingLists
{
    private readonly ITableWriter orders;
    private readonly ITableWriter limits;
    private readonly ITableWriter? parts;

    /// <param name="suffix">Ends the tables' names.</param>
    /// <param name="writers">Gets each writer as it is made, and disposes of them.</param>
    public ClearingLists(string folder, ITableFormat format, Network network, string suffix, List<ITableWriter> writers)
    {
        if (Array.Exists(network.Generators, unit => unit.Ports.Length + unit.Uses.Length > 0))
            writers.Add(parts = format.Create(folder, BidParts.Name + suffix, BidParts.Columns));
        writers.Add(orders = format.Create(folder, "marginal-orders" + suffix, MarketColumns.MarginalOrders));
        writers.Add(limits = format.Create(folder, "constraints" + suffix, MarketColumns.Constraints));
    }

    public Rows BeginRows() => new(orders.BeginRows(), limits.BeginRows(), parts?.BeginRows());

    internal sealed class Rows(ITableRows orders, ITableRows limits, ITableRows? parts)
    {
        /// <summary>The limits of lines that have a shadow price in these rows.</summary>
        public HashSet<LineLimit> BindingLines { get; } = [];

        public void Add(string label, SnapshotResult market)
        {
            for (var index = 0; index < market.MarginalOrders.Count; index++)
            {
                var row = new OrderRow(market, label, index);
                orders.AddRow(MarketColumns.MarginalOrders, row);
                foreach (var part in row.Order.Parts ?? [])
                    parts!.AddRow(BidParts.Columns, (row, part));
            }

            for (var index = 0; index < market.Limits.Count; index++)
            {
                var row = new LimitRow(market, label, index);
                limits.AddRow(MarketColumns.Constraints, row);
                if (row.Limit.Kind == LimitKind.Line)
                    BindingLines.Add(new LineLimit(row.Limit.Index, row.Limit.OutageIndex));
            }
        }

        public void Commit()
        {
            parts?.Commit();
            orders.Commit();
            limits.Commit();
        }
    }
}
