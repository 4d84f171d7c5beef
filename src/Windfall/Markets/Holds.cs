using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>
/// Columns of a clearing that an earlier stage has decided, such as a nominated flow. One that cannot be kept, or only at more than its
/// penalty, is cut towards zero by as little as will do. It then keeps the range from there to what was decided, at its own cost. So
/// the penalty enters no price, and a zone that falls short of a nomination is no cheaper than the zone that it was to serve.
/// </summary>
internal sealed class Holds(Clearing clearing)
{
    // A cut that lands on the very edge of what is feasible can fall just outside it by rounding.
    private const double SpareMw = 10 * Tolerances.Primal;

    private readonly List<Hold> holds = [];

    private LinearProgram Program => clearing.Program;

    public void Clear() => holds.Clear();

    /// <param name="range">The column's own, which must contain <paramref name="mw"/>.</param>
    /// <param name="penalty">Per MWh that is cut.</param>
    public void Add(MarketPeriod period, int column, double mw, (double Lower, double Upper) range, double penalty) =>
        holds.Add(new Hold(period, column, mw, range, penalty));

    /// <summary>The periods must be loaded.</summary>
    public void Apply()
    {
        foreach (var hold in holds)
            Bound(hold.Column, hold.Mw, hold.Mw);
    }

    /// <summary>As <see cref="Clearing.OptimiseRelaxed"/>, cutting what has to be cut.</summary>
    public bool Optimise()
    {
        var isFeasible = clearing.OptimiseRelaxed();
        if (holds.Count == 0 || (isFeasible && !holds.Exists(IsTooDear)))
            return isFeasible;
        if (!FindCuts())
            return false;
        var kept = holds.ConvertAll(hold => Program.Value[hold.Column]);
        foreach (var spare in (double[])[0, SpareMw])
        {
            foreach (var (hold, mw) in holds.Zip(kept))
            {
                var eased = mw == hold.Mw ? mw : mw - (hold.Sign * Math.Min(spare, Math.Abs(mw - hold.RestMw)));
                Bound(hold.Column, eased, hold.Mw);
            }

            if (clearing.OptimiseRelaxed())
                return true;
        }

        return false;
    }

    private bool IsTooDear(Hold hold) => hold.Sign * Program.ReducedCost[hold.Column] > hold.Penalty * hold.Period.Weight;

    /// <summary>Leaves the cut values in the program. Where no cut will do, the columns may also rise.</summary>
    private bool FindCuts()
    {
        var costs = holds.ConvertAll(hold => Program.Cost[hold.Column]);
        foreach (var hold in holds)
        {
            Bound(hold.Column, hold.Mw, hold.RestMw);
            Program.Cost[hold.Column] -= hold.Sign * hold.Penalty * hold.Period.Weight;
        }

        var isFeasible = clearing.OptimiseRelaxed();
        if (!isFeasible)
        {
            foreach (var (hold, cost) in holds.Zip(costs))
            {
                Bound(hold.Column, hold.Range.Lower, hold.Range.Upper);
                Program.Cost[hold.Column] = cost;
            }

            isFeasible = clearing.OptimiseRelaxed();
        }

        if (isFeasible)
            clearing.Settle(volumes: true, links: true);
        else
            Apply();
        foreach (var (hold, cost) in holds.Zip(costs))
            Program.Cost[hold.Column] = cost;
        return isFeasible;
    }

    private void Bound(int column, double one, double other) =>
        (Program.Lower[column], Program.Upper[column]) = (Math.Min(one, other), Math.Max(one, other));

    private sealed record Hold(MarketPeriod Period, int Column, double Mw, (double Lower, double Upper) Range, double Penalty)
    {
        public double RestMw => Math.Clamp(0, Range.Lower, Range.Upper);

        public int Sign => Math.Sign(Mw - RestMw);
    }
}
