using Windfall.Auctions;
using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Auctions;

/// <summary><c>[risk]</c>, and a project's own <c>risk</c>.</summary>
internal static class RiskSection
{
    private const string None = "none";

    public static TableType Keys { get; } = new(
        new("measure", new ChoiceType((None, None), ("percentile", RiskMeasure.Percentile), ("cvar", RiskMeasure.Cvar)), None,
            "The [bad year](finance.md#bidders-who-price-risk) in which a bid must still cover the debt."),
        new("share", new NumberType(Bounds.PositiveShare), 0.1, "The share of years below that percentile, or in the CVaR's mean."),
        new("cover", NumberType.Positive, 1, "How many times the debt service that year's cash must be."),
        new("wind", NumberType.Share, 0, "The standard deviation of a year's output at all farms, as a share of the mean."),
        new("price", NumberType.Share, 0, "That of a year's level of all prices."),
        new("correlation", new NumberType(new Bounds(-1, 1)), 0, "Between the two; below zero if windy years are cheap."));

    /// <param name="weatherYears">How many its market study holds.</param>
    public static Project Apply(Project project, Node settings, int weatherYears, InputLog log)
    {
        Node Term(string key) => settings["project"][project.Name].Find("risk")?.Find(key) ?? settings["risk"][key];
        var measure = Term("measure");
        if (measure.Text == None)
        {
            if (measure.IsDefault && Array.Find(Keys.Keys, key => !Term(key.Name).IsDefault) is { } idle)
                log.Warn(Term(idle.Name).Place, $"risk.{idle.Name} has no effect without risk.measure.");
            return project;
        }

        if (project.Finance.Gearing == 0)
        {
            log.Warn(measure.Place, "risk.measure has no effect on a project without debt. Set finance.gearing.");
            return project;
        }

        var risk = new YearlyRisk(
            measure.Choice<RiskMeasure>(), Term("share").Number, Term("wind").Number, Term("price").Number, Term("correlation").Number);
        if (risk is { Wind: 0, Price: 0 } && weatherYears < 2)
            log.Warn(measure.Place, "All years are alike, so none is bad. Set risk.wind or risk.price, or use several weather years.");
        if (risk.Wind > 0 && weatherYears > 1)
            log.Warn(Term("wind").Place, $"risk.wind comes on top of the study's {weatherYears} weather years, so wind may count twice.");
        return project with { Risk = risk, CoverNeeded = Term("cover").Number };
    }

    public static void WarnOfShortYears(MarketLink link, int weatherYears, InputLog log)
    {
        var hours = link.Case.Case.Network.Snapshots.Sum(snapshot => snapshot.Hours) / weatherYears;
        if (weatherYears > 1 && hours < MarketBadYears.FullYear * Earnings.HoursPerYear)
        {
            log.Warn(new Place(link.Study.Path), $"Each weather year has only {hours:#,0.##} hours. Such spells differ far more than "
                + "years do, so the bad year is too bad and the bids too high. Run whole years.");
        }
    }
}
