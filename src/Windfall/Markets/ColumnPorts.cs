using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>
/// Where the columns of a <see cref="MarketPeriod"/> act on its layout's ports: an order at its node, a converter at several, and a side
/// order at none.
/// </summary>
internal sealed class ColumnPorts(MarketLayout layout, OrderBook orders, int firstColumn)
{
    // Side orders go to one more port, which is in no row.
    private readonly int[] portOfColumn =
    [
        .. orders.Bus.Select((bus, order) => orders.IsSide[order] ? layout.PortCount : layout.NodeOfBus[bus]),
        .. Enumerable.Range(layout.NodeCount, layout.Transfers.Count),
        .. Enumerable.Range(0, layout.NodeCount),
    ];

    // By converter, what the rows take it to inject at its other buses.
    private readonly Term[][] others = [.. orders.Converters.Select(order => orders.Ports[order].ToArray())];
    private readonly double[] portMw = new double[layout.PortCount + 1];

    /// <summary>What a solution comes to at each port. The span is good until the next call.</summary>
    public ReadOnlySpan<double> PortMw(double[] values)
    {
        Array.Clear(portMw);
        var (ports, sums) = (portOfColumn, portMw);
        var own = values.AsSpan(firstColumn, ports.Length);

        // Most are zero, and to add them would still wait for the sum before.
        for (var column = 0; column < ports.Length; column++)
        {
            if (own[column] != 0)
                sums[ports[column]] += own[column];
        }

        for (var c = 0; c < others.Length; c++)
        {
            foreach (var (bus, perMw) in others[c])
                portMw[layout.NodeOfBus[bus]] += perMw * values[firstColumn + orders.Converters[c]];
        }

        return portMw;
    }

    /// <param name="offset">The port that the terms count from.</param>
    public Row RowOf(Term[] terms, int offset, bool isLimit)
    {
        var byPort = new double[layout.PortCount];
        foreach (var (index, value) in terms)
            byPort[offset + index] += value;
        return RowOf(byPort, isLimit);
    }

    public Row RowOf(double[] byPort, bool isLimit = true)
    {
        var entries = new double[portOfColumn.Length];
        static double Clean(double value) => Math.Abs(value) > Tolerances.Coefficient ? value : 0;
        for (var column = 0; column < entries.Length; column++)
            entries[column] = portOfColumn[column] < byPort.Length ? Clean(byPort[portOfColumn[column]]) : 0;
        for (var c = 0; c < others.Length; c++)
            entries[orders.Converters[c]] = Clean(Entry(c, byPort, static (own, node) => Clean(own[node])));
        return new Row(firstColumn, entries) { IsLimit = isLimit };
    }

    /// <summary>Enters the efficiencies that have changed. A row has its factor for each node in that node's own column.</summary>
    public void Update(LinearProgram program, IEnumerable<Row> rows)
    {
        var firstNode = firstColumn + orders.Count + layout.Transfers.Count;
        for (var c = 0; c < others.Length; c++)
        {
            var order = orders.Converters[c];
            if (others[c].AsSpan().SequenceEqual(orders.Ports[order]))
                continue;
            orders.Ports[order].CopyTo(others[c], 0);
            foreach (var row in rows)
                program.Change(
                    row, firstColumn + order, Entry(c, (row, firstNode), static (own, node) => own.row[own.firstNode + node]));
        }
    }

    private double Entry<TRow>(int converter, TRow row, Func<TRow, int, double> ofNode)
    {
        var sum = 0.0;
        foreach (var (bus, perMw) in others[converter])
            sum += perMw * ofNode(row, layout.NodeOfBus[bus]);
        return ofNode(row, portOfColumn[orders.Converters[converter]]) + sum;
    }
}
