using MathNet.Numerics.Statistics;
using Windfall.Contracts;

namespace Windfall.Risk;

/// <summary>A year's revenue that is not reached in 10%, 50% and 90% of weather years, and its mean over the worst tenth of them.</summary>
internal readonly record struct YearlySpread(double P10, double P50, double P90, double Cvar)
{
    private const double Tail = 0.1;

    /// <summary>Null with fewer than two years. Percentiles are interpolated as spreadsheets do.</summary>
    public static YearlySpread? Of(double[] revenues)
    {
        if (revenues.Length < 2)
            return null;
        double[] sorted = [.. revenues.Order()];
        double At(double share) => SortedArrayStatistics.QuantileCustom(sorted, share, QuantileDefinition.Excel);
        var worst = Tail * sorted.Length;
        return new(At(0.1), At(0.5), At(0.9), sorted.Select((revenue, rank) => revenue * Math.Clamp(worst - rank, 0, 1)).Sum() / worst);
    }
}

/// <summary>What some farms earn together, contracts included, and how sure that is.</summary>
internal sealed class RevenueRisk
{
    private const double HoursPerMonth = 730;
    private const double FullYear = 0.95;

    public RevenueRisk(Settlement settlement, IEnumerable<int> farms, (Periods Whole, Periods Months, Periods Years) periods)
    {
        var ledger = settlement.Ledger;
        var snapshots = ledger.Snapshots;
        var (revenue, basis, hasBasis) = (new double[snapshots.Length], new double[snapshots.Length], false);
        foreach (var farm in farms)
        {
            var (payment, assumed) = (settlement.PaymentPerHour[farm], settlement.AssumedRevenue(farm));
            hasBasis |= assumed is not null;
            for (var t = 0; t < snapshots.Length; t++)
            {
                var market = ledger[t, farm].ClearedMw * ledger[t, farm].Price;
                revenue[t] += market + payment[t] + ledger[t, farm].ImbalancePayment(ledger.Model.Forecast.ImbalanceSpread);
                revenue[t] += ledger[t, farm].IntradayRevenue - ledger.BuyBack(t, farm);
                basis[t] += assumed is null ? 0 : market - assumed(t);
                TopUp += snapshots[t].Hours * Math.Max(payment[t], 0);
                Clawback += snapshots[t].Hours * Math.Max(-payment[t], 0);
            }
        }

        Hourly = periods.Whole.MomentsOf(revenue)[0];
        Basis = hasBasis ? periods.Whole.MomentsOf(basis)[0] : null;

        // Months are compared at equal length, so that February and a month cut short are no risk.
        var months = periods.Months.MomentsOf(revenue);
        MonthlyDeviation = months.Length > 1 ? HoursPerMonth * Moments.Of(months.Select(m => (m.Weight, m.Mean))).StandardDeviation : null;

        var years = periods.Years.MomentsOf(revenue);
        var longest = years.Max(year => year.Weight);
        Yearly = YearlySpread.Of([.. years.Where(year => year.Weight >= FullYear * longest).Select(year => year.Weight * year.Mean)]);
    }

    /// <summary>The payments of the hours in which a farm's contracts pay it, net.</summary>
    public double TopUp { get; }

    /// <summary>Those of the hours in which it pays, as a positive amount.</summary>
    public double Clawback { get; }

    public double Payments => TopUp - Clawback;

    /// <summary>Total revenue per hour.</summary>
    public Moments Hourly { get; }

    /// <summary>Market revenue less what the contract takes it to be, per hour; null if no contract has a reference.</summary>
    public Moments? Basis { get; }

    /// <summary>Of a month's total revenue; null with fewer than two months.</summary>
    public double? MonthlyDeviation { get; }

    public YearlySpread? Yearly { get; }
}
