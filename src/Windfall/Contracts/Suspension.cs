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

    public double[] Shares(Ledger history, int farm) => Shares(history, farm, _ => true);

    /// <summary>
    /// Farms that all gave up a long run would end it, and then all return. So they step back only in the snapshot that completes it, and
    /// give up the earlier ones if the price is negative there without them.
    /// </summary>
    public double[] SharesForBids(Ledger history, int farm) =>
        Shares(history, farm, t => history[t, farm].ClearedMw <= history.Farms[farm].LeastMw(t) + Tolerances.Primal);

    private static bool IsNegative(double price) => price < -Tolerances.Primal;

    /// <param name="losesRun">Whether the snapshot that completes a run takes the earlier ones with it.</param>
    private double[] Shares(Ledger history, int farm, Func<int, bool> losesRun)
    {
        var share = new double[history.Snapshots.Length];
        var (run, first) = (0.0, 0);
        for (var t = 0; t < share.Length; t++)
        {
            var (hours, isNegative) = (history.Snapshots[t].Hours, IsNegative(history[t, farm].Price));
            var isLong = run + hours >= AfterHours - Tolerances.Primal;
            share[t] = WholeRun ? (isLong ? 1 : 0) : Math.Clamp((run + hours - AfterHours) / hours, 0, 1);
            if (WholeRun && isLong && isNegative && run < AfterHours - Tolerances.Primal && losesRun(t))
                share.AsSpan(first..t).Fill(1);
            (run, first) = isNegative ? (run + hours, first) : (0, t + 1);
        }

        return share;
    }
}
