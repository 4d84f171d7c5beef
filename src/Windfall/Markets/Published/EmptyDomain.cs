using System.Numerics.Tensors;
using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Published;

/// <summary>A snapshot whose published domain has no point at all, whatever the zones offer.</summary>
/// <param name="Conflict">Rows that cannot hold together.</param>
/// <param name="ShortMw">How much more margin each row would need.</param>
internal sealed record EmptyDomain(int Snapshot, int[] Conflict, double ShortMw)
{
    /// <summary>The first of them; null if there is none.</summary>
    public static EmptyDomain? Find(PublishedLayout layout)
    {
        // Mostly no trade at all is allowed, or else the trade that fitted an earlier snapshot.
        var (portMw, positionMw) = (new double[layout.PortCount], new double[layout.Published.ColumnCount]);
        foreach (var (t, rows) in layout.Published.Rows.Index())
        {
            bool Fits(int row) => TensorPrimitives.Dot(rows.PtdfsOf(row), positionMw.AsSpan(0, rows.Width)) <= rows.MarginMw[row];
            bool Carries(int k) => layout.Transfers[k].Range(t) is var (least, most) && portMw[layout.NodeCount + k] is var mw
                && mw >= least && mw <= most;
            if (Array.TrueForAll(rows.MarginMw, mw => mw >= 0)
                || (Enumerable.Range(0, rows.Count).All(Fits) && Enumerable.Range(0, layout.Transfers.Count).All(Carries)))
                continue;
            if (Solve(layout, t, rows, portMw) is { } empty)
                return empty;
            layout.Positions(portMw, positionMw);
        }

        return null;
    }

    /// <summary>Finds the least amount by which all margins must grow.</summary>
    private static EmptyDomain? Solve(PublishedLayout layout, int snapshot, DomainRows rows, double[] portMw)
    {
        var more = layout.PortCount;
        using var program = new LinearProgram(more + 1);
        Array.Fill(program.Lower, double.NegativeInfinity);
        Array.Fill(program.Upper, double.PositiveInfinity);
        (program.Lower[more], program.Cost[more]) = (0, 1);
        foreach (var (k, transfer) in layout.Transfers.Index())
            (program.Lower[layout.NodeCount + k], program.Upper[layout.NodeCount + k]) = transfer.Range(snapshot);
        for (var row = 0; row < rows.Count; row++)
            program.Rows.Add(new(0, [.. layout.Loads(rows, row), -1]) { Lower = double.NegativeInfinity, Upper = rows.MarginMw[row] });
        foreach (var balance in layout.Balances)
            program.Rows.Add(new([.. balance.GroupBy(term => term.Index, (port, terms) => (port, terms.Sum(term => term.Value)))]));
        if (!program.Solve())
            return null;
        Array.Copy(program.Value, portMw, more);
        int[] conflict = [.. Enumerable.Range(0, rows.Count).Where(row => Math.Abs(program.Rows[row].Dual) > Tolerances.Dual)];
        return program.Value[more] > Tolerances.Primal ? new(snapshot, conflict, program.Value[more]) : null;
    }
}
