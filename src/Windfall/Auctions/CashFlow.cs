using Windfall.Contracts;

namespace Windfall.Auctions;

/// <summary>What a strike gives a project's owners and lenders, at central inputs.</summary>
/// <param name="EquityReturn">The rate at which the owners' NPV is zero; null if there is none.</param>
/// <param name="LeastCover">Over the years of the loan; null without one.</param>
/// <param name="RevenuePerMwh">In the mean contract year.</param>
internal sealed record Returns(double? EquityReturn, double? LeastCover, double? LeastBadCover, double? RevenuePerMwh);

/// <summary>A project's yearly cash after tax and debt, and the strikes that it needs. One instance serves one thread.</summary>
internal sealed class CashFlow
{
    public const double Million = 1e6;

    private const double UsualStrike = 100;
    private const double MostCapexPerMw = 1e4;
    private readonly Project project;
    private readonly LevelCashFlow? level;
    private readonly PaymentCurve curve;
    private Accounting? accounting;
    private double? centralBreakEven;

    public CashFlow(Project project)
    {
        (this.project, curve) = (project, project.Earnings.Contract);
        level = LevelCashFlow.Serves(project) ? new(project, Timeline.Of(project)) : null;
    }

    private Accounting Accounting => accounting ??= new(project, Timeline.Of(project));

    /// <summary>Prices are kept to a millionth, so that rounding noise never decides a tie.</summary>
    public static double Rounded(double price) => Math.Round(price * Million) / Million;

    /// <summary>The strike at which the owners' NPV is zero; infinite if none is enough.</summary>
    public double BreakEven(in Scenario scenario) => Rounded(
        level?.BreakEven(scenario) ?? FindBreakEven(scenario, centralBreakEven ??= FindBreakEven(project.Central, UsualStrike)));

    /// <summary>That strike, or for a bidder who prices risk the higher one at which a bad year still covers its debt.</summary>
    public double Needed(in Scenario scenario) => project.Risk is null ? BreakEven(scenario) : Covering(scenario);

    public double Npv(double strike, in Scenario scenario) => Accounting.Value(strike, scenario).Npv;

    public List<CashYear> Years(double strike, in Scenario scenario)
    {
        List<CashYear> accounts = [];
        Accounting.Value(strike, scenario, project.Earnings.BadYear is not null, accounts);
        return accounts;
    }

    /// <summary>The mean of the contract years.</summary>
    public SalesYear MeanYear(double strike, double yield)
    {
        var (earnings, finance) = (project.Earnings, project.Finance);
        if (level is not null)
        {
            var (payment, mwh) = (curve.At(strike, yield), earnings.Mwh * yield);
            return new(
                mwh, earnings.Unsupported(yield) + payment, mwh * earnings.MarginalCost,
                (earnings.Payer == Payer.Public ? payment : 0) + earnings.FromOthers.At(yield), earnings.FromRent.At(yield));
        }

        var (sum, n) = (default(SalesYear), finance.ContractYears);
        foreach (ref readonly var y in Accounting.Sales(strike, yield).AsSpan(finance.FirstRunningYear, n))
            sum = new(sum.Mwh + y.Mwh, sum.Revenue + y.Revenue, sum.Cost + y.Cost, sum.Public + y.Public, sum.FromRent + y.FromRent);
        return new(sum.Mwh / n, sum.Revenue / n, sum.Cost / n, sum.Public / n, sum.FromRent / n);
    }

    /// <summary>The contract year, from 1, in which a payment cap runs out at central inputs; null if none does.</summary>
    public int? CapYear(double strike) => Array.FindIndex(Accounting.Sales(strike, 1), year => year.Unpaid > 0) is >= 0 and var t
        ? t - project.Finance.FirstRunningYear + 1
        : null;

    /// <summary>Null for an infinite strike.</summary>
    public Returns? At(double strike)
    {
        if (!double.IsFinite(strike))
            return null;
        var (years, mean) = (Years(strike, project.Central), MeanYear(strike, 1));

        // Decommissioning can give a second root, far below the one that is found from the discount rate.
        const double Least = -0.5;
        var rate = Rising.Root(
            r => -years.Sum(year => year.Net / Math.Pow(1 + r, year.Year)), project.Finance.DiscountRate, 1e-3, Least, 10);
        return new(
            rate > Least && double.IsFinite(rate) ? Math.Round(rate, 7) : null,
            years.Min(year => year.Cover), years.Min(year => year.BadCover), mean.Mwh > 0 ? mean.Revenue / mean.Mwh : null);
    }

    /// <summary>The most capex, in millions, with which it needs no more than this strike; null if even none is too much.</summary>
    public double? ImpliedCapex(double strike)
    {
        double Limit(Func<Scenario, double> shortfall) => Rising.Root(
            capex => shortfall(project.Central with { Capex = capex }), project.CapacityMw, project.CapacityMw, Tolerances.Primal,
            MostCapexPerMw * project.CapacityMw);
        var capex = Limit(scenario => -Npv(strike, scenario));
        if (project.Risk is not null)
            capex = Math.Min(capex, Limit(scenario => -scenario.Capex * SpareCover(strike, scenario)));
        return capex > Tolerances.Primal && double.IsFinite(capex) ? capex : null;
    }

    private double FindBreakEven(Scenario scenario, double guess)
    {
        var strike = Rising.Root(at => Npv(at, scenario), double.IsFinite(guess) ? guess : UsualStrike, 1, curve.Least, curve.Most);

        // A contract that is not needed at any strike is bid at zero.
        return strike == -PaymentCurve.Reach ? 0 : strike;
    }

    private double SpareCover(double strike, in Scenario scenario) =>
        Accounting.Value(strike, scenario, badYears: true).Cover - project.CoverNeeded;

    private double Covering(Scenario scenario)
    {
        var least = BreakEven(scenario);
        if (!double.IsFinite(least))
            return least;
        var strike = Rising.Root(
            at => Accounting.Value(at, scenario, badYears: true).HelpedCover - project.CoverNeeded, least, 5, least, curve.Most);

        // A higher strike would only use a cap up sooner, and does nothing for the years after the contract.
        var isHelpedThroughout = project.Earnings.Caps is [] && !(project.Finance.DebtYears > project.Finance.ContractYears);
        return double.IsFinite(strike) && (isHelpedThroughout || SpareCover(strike, scenario) >= -Tolerances.Primal)
            ? Rounded(strike)
            : double.PositiveInfinity;
    }
}
