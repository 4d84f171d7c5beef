using static System.FormattableString;

namespace Windfall.Auctions;

/// <summary>How a project fared over the runs, and what it needs and earns at its central inputs.</summary>
internal sealed class ProjectResult
{
    private readonly int? capYear;

    public ProjectResult(Project project, Means means, Histogram bids)
    {
        var cash = new CashFlow(project);
        (Project, Means, Bids) = (project, means, bids);
        (BreakEven, Needed) = (cash.BreakEven(project.Central), cash.Needed(project.Central));
        (AtBreakEven, AtNeeded) = (cash.At(BreakEven), cash.At(Needed));
        AtPrice = means[Measure.Price] is { } price ? cash.At(price) : null;
        ImpliedCapex = project.AwardedStrike is { } strike ? cash.ImpliedCapex(strike) : null;
        capYear = double.IsFinite(Needed) ? cash.CapYear(Needed) : null;
    }

    public Project Project { get; }

    public Means Means { get; }

    public Histogram Bids { get; }

    /// <summary>Infinite if no strike is enough.</summary>
    public double BreakEven { get; }

    /// <summary>That, or more to cover its debt in a bad year.</summary>
    public double Needed { get; }

    public Returns? AtBreakEven { get; }

    public Returns? AtNeeded { get; }

    /// <summary>At its mean price where it wins.</summary>
    public Returns? AtPrice { get; }

    /// <summary>In millions; null without an awarded strike, or if that repays none.</summary>
    public double? ImpliedCapex { get; }

    /// <summary>In the mean contract year.</summary>
    public double CapturePrice => Project.LaterEarnings is not [] && OverMarkets(market => market.Mwh) is > 0 and var mwh
        ? OverMarkets(market => market.Mwh * market.CapturePrice) / mwh
        : Project.Earnings.CapturePrice;

    /// <summary>The mean over the contract years of a figure of its markets.</summary>
    public double OverMarkets(Func<Earnings, double> figure) =>
        Timeline.MarketShares(Project).Zip(Project.Markets, (share, market) => share * figure(market)).Sum();

    public IEnumerable<string> Warnings()
    {
        var (name, central) = ($"Project '{Project.Name}'", Means[Measure.Bid] is null ? "" : " at its central inputs");
        if (!double.IsFinite(BreakEven))
        {
            yield return $"{name} cannot break even at any strike, so it does not bid{central}. "
                + "Check its output, its costs and its contract's cap.";
        }
        else if (!double.IsFinite(Needed))
        {
            yield return $"{name} cannot cover its debt in a bad year at any strike, so it does not bid{central}. Lower its gearing"
                + (Project.Earnings.Caps is not [] || Project.Finance.DebtYears > Project.Finance.ContractYears
                    ? ", or shorten its loan: no strike helps once its contract or its payment cap has run out."
                    : ".");
        }

        if (Project.AwardedStrike is { } strike && ImpliedCapex is null)
            yield return Invariant($"{name} has no implied capex: a strike of {strike} does not repay even its other costs. Check those.");
        if (capYear is { } year)
            yield return $"{name} reaches its payment cap in contract year {year}, at the strike that it needs.";
        if (Project.Risk is null && AtNeeded?.LeastCover is < 1 - Tolerances.CurveStrike and var cover)
        {
            yield return Invariant($"{name} covers its debt service only {cover:0.00} times in its leanest year. ")
                + "Lower its gearing, lengthen its loan, or let it price risk.";
        }
    }
}
