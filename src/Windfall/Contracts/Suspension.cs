using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>Stops payments to the farm while its price is negative. What the farm owes, it still pays.</summary>
/// <param name="AfterHours">How long the price must have been negative without a break before payments stop.</param>
/// <param name="WholeRun">Whether a run of that length loses its first hours too.</param>
internal sealed record Suspension(double AfterHours = 0, bool WholeRun = false)
{
    /// <param name="shares">By snapshot, the share of it that is unpaid if its own price is negative.</param>
    public static Formula Apply(Formula payment, double[] shares) => (in p) =>
    {
        var amount = payment(p);
        return amount > 0 && IsNegative(p.Price) ? amount * (1 - shares[p.Snapshot]) : amount;
    };

    public double[] Shares(Ledger history, int farm)
    {
        var share = new double[history.Snapshots.Length];
        var (run, first) = (0.0, 0);
        for (var t = 0; t < share.Length; t++)
        {
            var (hours, isNegative) = (history.Snapshots[t].Hours, IsNegative(history[t, farm].Price));
            share[t] = WholeRun ? (IsLong(run + hours) ? 1 : 0) : Math.Clamp((run + hours - AfterHours) / hours, 0, 1);
            if (WholeRun && isNegative && IsLong(run + hours) && !IsLong(run))
                share.AsSpan(first..t).Fill(1);
            (run, first) = isNegative ? (run + hours, first) : (0, t + 1);
        }

        return share;
    }

    /// <summary>
    /// The shares that a farm bids on. Farms that all gave up a run that is lost whole would end it, and then all return, for ever. So a
    /// farm first gives up only the snapshots that would make a run long enough, then the run if that is still there, and never returns.
    /// </summary>
    /// <param name="last">Those of the round before, if any.</param>
    public double[] SharesForBids(Ledger history, int farm, double[]? last)
    {
        if (!WholeRun || AfterHours == 0)
            return Shares(history, farm);
        var share = last?.ToArray() ?? new double[history.Snapshots.Length];
        for (var (first, end) = (0, 0); first < share.Length; first = end + 1)
        {
            var (since, isLong, isNew) = (0.0, false, false);
            for (end = first; end < share.Length && IsNegative(history[end, farm].Price); end++)
            {
                since += history.Snapshots[end].Hours;
                if (IsLong(since))
                    (since, isLong, isNew, share[end]) = (0, true, isNew || share[end] == 0, 1);
            }

            if (isLong && !isNew)
                share.AsSpan(first..end).Fill(1);
        }

        return share;
    }

    private static bool IsNegative(double price) => price < -Tolerances.Primal;

    private bool IsLong(double hours) => hours >= AfterHours - Tolerances.Primal;
}
