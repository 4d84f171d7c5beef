using Windfall.Grid;
using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>Clears one or more periods at least cost, and applies the four tie rules. It owns a warm solver.</summary>
internal sealed class Clearing : IDisposable
{
    private readonly OptimalFace optimalFace;
    private readonly DualFace dualFace;
    private readonly double[] vertex;
    private readonly double[] volumeSpread;
    private readonly double[] linkSpread;
    private readonly List<int> priceColumns = [];
    private readonly List<int> limitColumns = [];

    // Both are null if no link loses power. The losses are by column, per MW.
    private readonly double[]? losses;
    private readonly LossLoops? loops;

    // Whether a loop shows must not hang on how the solver happened to route trade over borders, so with losses that has a tie rule too.
    private readonly double[]? tradeSpread;
    private readonly bool isElectric;
    private Func<bool>? addReachedLimits;
    private bool isSettled;

    /// <param name="extraColumns">Columns after the periods', for the caller to couple them with.</param>
    /// <param name="watch">Given for a window.</param>
    public Clearing(MarketLayout layout, OrderBook[] orders, PowerFlow flow, int extraColumns = 0, Watch? watch = null)
    {
        var width = MarketPeriod.ColumnCount(layout, orders[0]);
        Program = new LinearProgram((orders.Length * width) + extraColumns, watch, watch is null ? layout.Shelf : null);
        if (watch is null)
            Program.ReuseBases();
        Periods = [.. orders.Select((book, index) => new MarketPeriod(Program, index * width, layout, book, flow))];
        (optimalFace, dualFace, Holds) = (new OptimalFace(Program), new DualFace(Program), new Holds(this));
        (vertex, volumeSpread, linkSpread) =
            (new double[Program.ColumnCount], new double[Program.ColumnCount], new double[Program.ColumnCount]);
        priceColumns.AddRange(Periods.SelectMany(period => layout.PricedNodes.Select(node => period.FirstNode + node)));
        isElectric = Array.TrueForAll(layout.Network.Buses, bus => bus.IsElectric);
        var extra = extraColumns == 0 && watch is null ? 0 : Program.ColumnCount;
        (FirstSpread, LastSpread, LastCentre) = (new double[extra], new double[extra], new double[extra]);
        if (layout.Transfers.Exists(transfer => transfer.Gain != 1))
            (losses, loops) = (new double[Program.ColumnCount], new LossLoops(layout, flow));
        if (loops is not null && layout.Transfers.Exists(transfer => transfer is NtcTransfer))
            tradeSpread = new double[Program.ColumnCount];
        Restart();
    }

    public LinearProgram Program { get; }

    public MarketPeriod[] Periods { get; }

    /// <summary>What <see cref="Optimise"/> keeps as an earlier stage decided it.</summary>
    public Holds Holds { get; }

    /// <summary>By column, the solver's own solution, as it was before the tie rules.</summary>
    public ReadOnlySpan<double> Vertex => vertex;

    /// <summary>By column, for the extra ones: spreads for one more tie rule, before the volumes'.</summary>
    public double[] FirstSpread { get; }

    /// <summary>Likewise for one after the links', which draws them to <see cref="LastCentre"/>.</summary>
    public double[] LastSpread { get; }

    public double[] LastCentre { get; }

    /// <summary>False if, since the last solve, a window's tie rule ran out of steps. The outcome still has the least cost.</summary>
    public bool AreTiesSettled { get; private set; } = true;

    /// <summary>Whether the last <see cref="Settle"/> found that no other volumes have the least cost. False proves nothing.</summary>
    public bool HasSoleVolumes { get; private set; }

    /// <summary>Stores, by their order to discharge, that keep that direction wherever they would run both ways.</summary>
    public HashSet<int> Emptying { get; } = [];

    /// <summary>Whether a store or some links could burn power.</summary>
    public bool HasOpposites => Period.HasOpposites || loops is not null;

    /// <summary>The period of a clearing that has only one.</summary>
    public MarketPeriod Period => Periods[0];

    /// <summary>Starts cold and with no line rows, so that what follows is the same to the last bit whatever went before.</summary>
    public void Restart()
    {
        Program.Restart();
        Program.Rows.Clear();
        loops?.Restart();
        foreach (var period in Periods)
            period.AddFixedRows();
    }

    /// <summary>Finds one least-cost outcome within all limits. False if there is none.</summary>
    public bool Optimise()
    {
        // Each direction closes only once, but a link that is needed could be held ever lower.
        var breaks = 10 + (2 * Period.Layout.Transfers.Count);
        Holds.Apply();
        while (Holds.Optimise())
        {
            // Only the settled outcome shows whether burning power pays, or is just one of several ties.
            if (HasOpposites)
                Settle(volumes: true, links: true);
            if (!FixDirections() && !(breaks-- > 0 && BreakLoops()))
                return true;
        }

        return false;
    }

    /// <summary>
    /// The same, except that stores and lossy links may burn power. This cost is convex in the bounds.
    /// </summary>
    public bool OptimiseRelaxed()
    {
        (isSettled, AreTiesSettled) = (false, true);
        return Program.Solve(addReachedLimits ??= AddReachedLimits);
    }

    /// <summary>Takes the least losses and applies tie rule 1 to the volumes, or leaves them where they are; then tie rule 2.</summary>
    public void Settle(bool volumes, bool links)
    {
        if (isSettled)
            return;
        isSettled = volumes && links;
        Program.Value.CopyTo(vertex, 0);

        // A proposal has come through tie rule 2, which gives the same flows as long as the volumes stay. It weighs other carriers too.
        var hasSettledLinks = Program.TookProposal && isElectric;
        while (true)
        {
            optimalFace.Open();
            SetSpreads(optimalFace.Free);
            var moved = volumes && losses is not null && optimalFace.MinimiseCost(losses);
            moved |= FirstSpread.Length > 0 && optimalFace.Minimise(FirstSpread);
            HasSoleVolumes = volumes && losses is null && FirstSpread.Length == 0;
            moved |= volumes && optimalFace.Minimise(volumeSpread);
            optimalFace.Hold(volumeSpread);

            // The orders come first, and one that has no spread is still free.
            HasSoleVolumes &= optimalFace.FoundNoChoice && (optimalFace.Free.IsEmpty || optimalFace.Free[0] >= Period.FirstTransfer);
            moved |= links && (moved || !hasSettledLinks) && optimalFace.Minimise(linkSpread);
            moved |= links && tradeSpread is not null && optimalFace.Minimise(tradeSpread);
            moved |= LastSpread.Length > 0 && optimalFace.Minimise(LastSpread, LastCentre);
            if (!moved || !AddReachedLimits())
                break;

            // The move overloaded a line that had no row yet. The vertex respects every limit, so start from there again.
            vertex.CopyTo(Program.Value, 0);
        }

        Note(optimalFace.IsSettled);
    }

    /// <summary>Applies tie rule 3 to the prices and, if asked, tie rule 4 to the shadow prices.</summary>
    public void SettlePrices(bool shadowPrices)
    {
        if (!dualFace.Open())
            return;
        limitColumns.Clear();
        foreach (var period in Periods)
        {
            for (var k = 0; k < period.Layout.Transfers.Count; k++)
            {
                if (BindingLimits.CanBind(Program, period, k))
                    limitColumns.Add(period.FirstTransfer + k);
            }
        }

        Note(dualFace.Minimise(priceColumns, shadowPrices ? limitColumns : null, Periods.Length == 1 ? null : Emphasis));
    }

    public void Dispose()
    {
        Program.Dispose();
        loops?.Dispose();
    }

    /// <summary>A period's duals are its prices times its weight, and the rules weigh the squares of its prices by that weight.</summary>
    private double Emphasis(int column) =>
        Periods.ElementAtOrDefault(column / MarketPeriod.ColumnCount(Period.Layout, Period.Orders)) is { } period
            ? 1 / Math.Sqrt(period.Weight)
            : 1;

    private void Note(bool settled)
    {
        AreTiesSettled &= settled;
        if (!settled && Program.Watch is null)
            throw new SolverException("The tie rules did not converge. Look for extremely large or small values in the network.");
    }

    private bool FixDirections()
    {
        var any = false;
        foreach (var period in Periods)
            any |= period.FixDirections(Emptying);
        return any;
    }

    private bool BreakLoops()
    {
        var any = false;
        foreach (var period in Periods)
            any |= loops?.Break(Program, period) == true;
        return any;
    }

    private bool AddReachedLimits()
    {
        var violated = false;
        foreach (var period in Periods)
        {
            violated |= period.AddReachedLimits();
            Program.Watch?.Step();
        }

        return violated;
    }

    private void SetSpreads(ReadOnlySpan<int> columns)
    {
        var (buses, width) = (Period.Layout.Network.Buses, MarketPeriod.ColumnCount(Period.Layout, Period.Orders));
        foreach (var column in columns)
        {
            var period = Periods[Math.Min(column / width, Periods.Length - 1)];
            if (column < period.FirstTransfer)
            {
                // The book's range, which closing a direction does not narrow. An unlimited order has no say.
                var (book, order) = (period.Orders, column - period.FirstOrder);
                var range = book.UpperMw[order] - book.LowerMw[order];
                var spread = double.IsFinite(range) && !book.IsSide[order] ? range / period.Weight : 0;

                // Other carriers are settled after electricity, with the links, so that a plant's fuel does not weigh on its share.
                (buses[book.Bus[order]].IsElectric ? volumeSpread : linkSpread)[column] = spread;
            }
            else if (column < period.FirstNode)
            {
                var transfer = period.Layout.Transfers[column - period.FirstTransfer];
                linkSpread[column] = transfer.Spread / period.Weight;
                tradeSpread?[column] = transfer is NtcTransfer ? 1 / period.Weight : 0;
                losses?[column] = period.Weight * (1 - transfer.Gain);
            }
        }
    }
}
