using System.Numerics.Tensors;
using Windfall.Grid;
using Windfall.Markets.Layouts;
using Windfall.Markets.Published;

namespace Windfall.Markets;

/// <summary>A line's limit, in the intact grid or, unless the outage is −1, after the loss of another line.</summary>
internal readonly record struct LineLimit(int Line, int Outage = -1);

/// <summary>A limit that some flows reach or pass.</summary>
/// <param name="Factor">The share of the lost line's flow that moves to this one.</param>
internal readonly record struct Reached(LineLimit Limit, double Factor, double ExcessMw);

/// <summary>The margins that the lines leave to a market in one snapshot.</summary>
internal sealed class Domain(MarketLayout layout, PowerFlow flow)
{
    private readonly Line[] lines = layout.Network.Lines;
    private readonly double[] scratch = new double[layout.Network.Lines.Length];

    // The margin in each direction is max(usable ∓ F0, guaranteed).
    private readonly double[] usableMw = new double[layout.Network.Lines.Length];
    private readonly double[] guaranteedMw = new double[layout.Network.Lines.Length];
    private readonly double[] referenceMw = new double[layout.Network.Lines.Length];
    private readonly double[] totalMw = new double[layout.Network.Lines.Length];

    // That of a published domain's rows.
    private int snapshotSet;

    /// <summary>The market's layout, under this snapshot's shift keys.</summary>
    public MarketLayout Layout { get; set; } = layout;

    /// <summary>That of the worker which holds the domain.</summary>
    public PowerFlow Flow => flow;

    /// <summary>By bus, what its orders and load inject in the base case, if there is one.</summary>
    public double[] BaseCaseMw { get; } = new double[layout.Network.Buses.Length];

    /// <summary>The ratings as they are, plus some slack, less what phase shifters take.</summary>
    public void SetPhysical(int snapshot, double slackMw = 0)
    {
        snapshotSet = snapshot;
        flow.ShiftFlowMw.CopyTo(referenceMw, 0);
        Array.Fill(guaranteedMw, double.NegativeInfinity);
        for (var l = 0; l < usableMw.Length; l++)
            usableMw[l] = lines[l].RatingMw[snapshot] + slackMw;
    }

    /// <summary>RAM± = max(rating · (1 − frm) ∓ F0, min_ram · rating).</summary>
    /// <param name="minimumMargin">By line.</param>
    public void SetFlowBased(int snapshot, ReadOnlySpan<double> referenceFlowMw, double reliabilityMargin, double[] minimumMargin)
    {
        referenceFlowMw.CopyTo(referenceMw);
        for (var l = 0; l < usableMw.Length; l++)
        {
            var rating = lines[l].RatingMw[snapshot];
            (usableMw[l], guaranteedMw[l]) = double.IsFinite(rating)
                ? (rating * (1 - reliabilityMargin), rating * minimumMargin[l])
                : (double.PositiveInfinity, 0);
        }
    }

    /// <summary>The least and the greatest market flow allowed in the intact grid; infinite on a line that is not monitored.</summary>
    public (double Lower, double Upper) Range(int line) =>
        Layout.Monitored[line] ? Range(line, referenceMw[line]) : (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>The same for a limit that was reached, under these shift keys or earlier ones.</summary>
    public (double Lower, double Upper) Range(LineLimit limit, double factor) =>
        Layout.Monitors(limit.Line, new Outage(Math.Max(limit.Outage, 0), factor))
            ? Range(limit.Line, ReferenceMw(limit, factor))
            : (double.NegativeInfinity, double.PositiveInfinity);

    /// <summary>F0. After an outage, flows and F0 alike gain the factor times the lost line's.</summary>
    public double ReferenceMw(LineLimit limit, double factor) =>
        referenceMw[limit.Line] + (limit.Outage < 0 ? 0 : factor * referenceMw[limit.Outage]);

    /// <summary>The flow from an element's first end per MW at each port. In a published domain the limit's line is its row.</summary>
    public double[] Sensitivities(LineLimit limit) =>
        Layout is PublishedLayout published && published.Published.Rows[snapshotSet] is var rows
            ? published.Loads(rows, limit.Line, rows.Limits[limit.Line].Direction)
            : Layout.Sensitivities(limit, flow);

    /// <summary>Whether a line leaves the market so much in both directions, in the intact grid and after every outage.</summary>
    public bool Offers(int line, double mw)
    {
        // The most that F0 may be.
        var room = usableMw[line] - mw + Tolerances.Primal;
        if (guaranteedMw[line] >= mw - Tolerances.Primal || double.IsInfinity(usableMw[line]))
            return true;
        if (Layout.Monitored[line] && Math.Abs(referenceMw[line]) > room)
            return false;

        // Most lines pass even if their strongest outage were that of the fullest line.
        if (Layout.Outages is not { } outages || outages.Strongest(line) is not [var strongest, ..]
            || Math.Abs(referenceMw[line]) + Math.Abs(strongest.Factor * TensorPrimitives.MaxMagnitude<double>(referenceMw)) <= room)
            return true;
        var factors = outages.Factors(line, flow, scratch);
        for (var k = 0; k < factors.Length; k++)
        {
            if (Math.Abs(referenceMw[line] + (factors[k] * referenceMw[k])) > room && factors[k] != 0
                && Layout.Monitors(line, new Outage(k, factors[k])))
                return false;
        }

        return true;
    }

    /// <summary>Lists the limits that market flows reach or pass. Of a line's violated outages only the worst is listed.</summary>
    public void FindReached(ReadOnlySpan<double> marketMw, List<Reached> reached)
    {
        for (var l = 0; l < usableMw.Length; l++)
        {
            var excess = Excess(l, marketMw[l], referenceMw[l]);
            if (excess >= -Tolerances.Primal && Layout.Monitored[l])
                reached.Add(new Reached(new LineLimit(l), 0, excess));
        }

        if (Layout.Outages is not { } outages || lines.Length == 0)
            return;
        TensorPrimitives.Add(marketMw, referenceMw, totalMw);
        var (mostMarket, mostTotal) =
            (Math.Abs(TensorPrimitives.MaxMagnitude(marketMw)), Math.Abs(TensorPrimitives.MaxMagnitude<double>(totalMw)));
        for (var l = 0; l < usableMw.Length; l++)
        {
            // No outage with a smaller factor than this can bring the line to its limit.
            var harmless = double.MaxNumber(
                (usableMw[l] - Math.Abs(totalMw[l]) - (2 * Tolerances.Primal)) / mostTotal,
                (guaranteedMw[l] - Math.Abs(marketMw[l]) - (2 * Tolerances.Primal)) / mostMarket);
            var strongest = outages.Strongest(l);
            var worst = new Reached(default, 0, Tolerances.Solver);
            if (outages.HasMore(l) && Math.Abs(strongest[^1].Factor) >= harmless)
            {
                var factors = outages.Factors(l, flow, scratch);
                for (var k = 0; k < factors.Length; k++)
                {
                    if (Math.Abs(factors[k]) >= harmless && factors[k] != 0)
                        Check(l, new Outage(k, factors[k]), marketMw, reached, ref worst);
                }
            }
            else
            {
                for (var i = 0; i < strongest.Length && Math.Abs(strongest[i].Factor) >= harmless; i++)
                    Check(l, strongest[i], marketMw, reached, ref worst);
            }

            if (worst.Factor != 0)
                reached.Add(worst);
        }
    }

    private void Check(int line, Outage outage, ReadOnlySpan<double> marketMw, List<Reached> reached, ref Reached worst)
    {
        var (lost, factor) = outage;
        var excess = Excess(line, marketMw[line] + (factor * marketMw[lost]), referenceMw[line] + (factor * referenceMw[lost]));
        if (excess < -Tolerances.Primal || (excess <= worst.ExcessMw && worst.Factor != 0) || !Layout.Monitors(line, outage))
            return;
        if (excess > worst.ExcessMw)
            worst = new Reached(new LineLimit(line, lost), factor, excess);
        else
            reached.Add(new Reached(new LineLimit(line, lost), factor, excess));
    }

    private double Excess(int line, double marketMw, double reference)
    {
        var (lower, upper) = Range(line, reference);
        return double.MaxNative(marketMw - upper, lower - marketMw);
    }

    private (double Lower, double Upper) Range(int line, double reference) =>
        (-double.MaxNative(usableMw[line] + reference, guaranteedMw[line]),
            double.MaxNative(usableMw[line] - reference, guaranteedMw[line]));
}
