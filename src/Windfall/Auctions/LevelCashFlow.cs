namespace Windfall.Auctions;

/// <summary>
/// The cash flow of Kell et al. (2023), in which all contract years earn alike and there is no debt. The revenue that they need is then
/// found without the strike, several times faster than <see cref="Accounting"/> could.
/// </summary>
internal sealed class LevelCashFlow(Project project, ProjectYear[] timeline)
{
    private const int MaxSteps = 100;

    private readonly YearTerms[] years = Array.ConvertAll(timeline, year => new YearTerms(
        year.Discount,
        year.Investment.Fixed,
        year.Investment.PerCapex,
        Runs: year.Phase == Phase.Idle ? 0 : 1,
        year.Growth,
        UnderContract: year.Phase == Phase.Contract ? 1 : 0,
        MerchantPrice: year.Phase == Phase.Merchant ? year.MerchantPrice ?? project.Earnings.CapturePrice : 0));

    public static bool Serves(Project project) =>
        project is { Finance: { Inflation: 0, Gearing: 0, DepreciationYears: 0, Degradation: 0 }, LaterEarnings: [], Earnings.Caps: [] };

    public double BreakEven(in Scenario scenario)
    {
        var earnings = project.Earnings;
        var needed = (RevenueNeeded(scenario) / project.CapacityMw) - earnings.Unsupported(scenario.Yield);
        return earnings.Contract.StrikeFor(needed, scenario.Yield);
    }

    /// <param name="payment">Of the auctioned contract, per MW and year.</param>
    public double Npv(double payment, in Scenario scenario) =>
        Value(project.CapacityMw * (project.Earnings.Unsupported(scenario.Yield) + payment), scenario).Npv;

    // The NPV is concave and piecewise linear in a contract year's revenue, so Newton's method ends on the root in a few steps.
    private double RevenueNeeded(in Scenario scenario)
    {
        var revenue = 0.0;
        for (var step = 0; step < MaxSteps; step++)
        {
            var (npv, slope) = Value(revenue, scenario);
            if (!(slope > Tolerances.Coefficient * years[project.Finance.FirstRunningYear].Discount))
                return npv >= 0 ? double.NegativeInfinity : double.PositiveInfinity;
            var move = npv / slope;
            revenue -= move;
            if (Math.Abs(move) <= Tolerances.Rank * Math.Max(Math.Abs(revenue), 1))
                break;
        }

        return revenue;
    }

    /// <returns>The NPV, and its rise per unit of revenue in every contract year.</returns>
    private (double Npv, double Slope) Value(double contractRevenue, in Scenario scenario)
    {
        var (finance, earnings) = (project.Finance, project.Earnings);
        var (lease, rate, onRevenue) = (finance.LeaseShare, finance.TaxRate, finance.TaxBase == TaxBase.Revenue);
        var mwh = project.CapacityMw * earnings.Mwh * scenario.Yield;
        var opex = (scenario.Opex * CashFlow.Million) + (mwh * earnings.MarginalCost);
        var gridCharge = project.CapacityMw * 1000 * project.Costs.Tariff.PerKw(earnings.CapacityFactor * scenario.Yield);
        double npv = 0, slope = 0, cumulative = 0, cumulativeSlope = 0, peak = 0, peakSlope = 0;
        foreach (ref readonly var year in years.AsSpan())
        {
            var revenue = (year.UnderContract * contractRevenue) + (year.MerchantPrice * mwh);
            var investment = year.Outlay + (year.CapexShare * scenario.Capex);
            var running = (year.Runs * opex) + (lease * revenue) + (year.Growth * gridCharge);
            var (cash, cashSlope) = (revenue - investment - running, year.UnderContract * (1 - lease));
            (cumulative, cumulativeSlope) = (cumulative + cash, cumulativeSlope + cashSlope);

            // Losses are carried forward: only a new peak in cumulative cash is profit.
            double taxable = 0, taxableSlope = 0;
            if (onRevenue && revenue >= 0)
                (taxable, taxableSlope) = (revenue, year.UnderContract);
            else if (!onRevenue && cumulative > peak)
                (taxable, taxableSlope, peak, peakSlope) = (cumulative - peak, cumulativeSlope - peakSlope, cumulative, cumulativeSlope);

            npv += year.Discount * (cash - (rate * taxable));
            slope += year.Discount * (cashSlope - (rate * taxableSlope));
        }

        return (npv, slope);
    }

    /// <summary>What is the same in every run. <c>Runs</c> and <c>UnderContract</c> are 1 or 0.</summary>
    private readonly record struct YearTerms(
        double Discount, double Outlay, double CapexShare, double Runs, double Growth, double UnderContract, double MerchantPrice);
}
