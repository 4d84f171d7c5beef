using System.Numerics.Tensors;
using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Published;

/// <summary>The rows of a published domain in one period of a program. Each enters only once a solution reaches it.</summary>
internal sealed class PublishedLimits(LinearProgram program, PublishedLayout layout, ColumnPorts ports)
{
    private const int AtOnce = 4;

    private readonly Dictionary<int, Row> entered = [];
    private readonly List<(double SlackMw, int Row)> reached = [];
    private readonly double[] positionMw = new double[layout.Published.ColumnCount];
    private DomainRows? rows;

    public IEnumerable<Row> Rows => entered.Values;

    /// <summary>For when the program has lost its rows.</summary>
    public void Forget()
    {
        entered.Clear();
        rows = null;
    }

    /// <summary>
    /// No PTDF lasts from one time to the next, so the solver starts afresh. The limits that have just bound are likely to do so again.
    /// </summary>
    public void Load(int snapshot)
    {
        if (ReferenceEquals(rows, layout.Published.Rows[snapshot]))
            return;
        var likely = entered.Where(row => row.Value.Dual != 0).Select(row => rows!.Limits[row.Key]).ToHashSet();
        if (entered.Count > 0)
        {
            program.Restart();
            program.Rows.RemoveAll(entered.Values.ToHashSet().Contains);
            entered.Clear();
        }

        rows = layout.Published.Rows[snapshot];
        for (var row = 0; row < rows.Count && likely.Count > 0; row++)
        {
            if (likely.Contains(rows.Limits[row]))
                Enter(row);
        }
    }

    /// <summary>Adds the worst violated rows and returns true; or, with none violated, those that are just reached.</summary>
    public bool AddReached()
    {
        layout.Positions(ports.PortMw(program.Value), positionMw);
        reached.Clear();
        for (var row = 0; row < rows!.Count; row++)
        {
            var slack = rows.MarginMw[row] - TensorPrimitives.Dot(rows.PtdfsOf(row), positionMw.AsSpan(0, rows.Width));
            if (slack <= Tolerances.Primal && !entered.ContainsKey(row))
                reached.Add((slack, row));
        }

        reached.Sort();
        var violated = reached.Count > 0 && reached[0].SlackMw < -Tolerances.Solver;
        foreach (var (_, row) in reached.Take(violated ? AtOnce + (entered.Count / 4) : reached.Count))
            Enter(row);
        return violated;
    }

    /// <summary>Adds the rows that have a shadow price.</summary>
    /// <param name="weight">What the period's costs were multiplied by.</param>
    public void AddBinding(List<BindingLimit> limits, double weight)
    {
        foreach (var (index, row) in entered)
        {
            if (-row.Dual / weight is > Tolerances.Primal and var shadowPrice && rows!.Limits[index] is var (element, outage, direction))
                limits.Add(new(LimitKind.Line, element, outage, direction, row.Upper, shadowPrice) { Index = index });
        }
    }

    /// <summary>By node, what it sends into the region's grid in the solution: its own position and those of the link ends in it.</summary>
    public double[] GridMw()
    {
        var portMw = ports.PortMw(program.Value);
        var nodeMw = portMw[..layout.NodeCount].ToArray();
        for (var k = 0; k < layout.Transfers.Count; k++)
        {
            nodeMw[layout.Transfers[k].From] -= portMw[layout.NodeCount + k];
            nodeMw[layout.Transfers[k].To] += layout.Transfers[k].Gain * portMw[layout.NodeCount + k];
        }

        return nodeMw;
    }

    private void Enter(int index)
    {
        var row = entered[index] = ports.RowOf(layout.Loads(rows!, index));
        (row.Lower, row.Upper) = (double.NegativeInfinity, rows!.MarginMw[index]);
        program.Rows.Add(row);
    }
}
