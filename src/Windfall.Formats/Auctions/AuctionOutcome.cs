using Windfall.Auctions;
using Windfall.Studies;
using static System.FormattableString;

namespace Windfall.Formats.Auctions;

/// <param name="Farms">By project and market year, what it took from a market study.</param>
internal sealed record AuctionOutcome(AuctionCase Case, AuctionResult Result, MarketFarm[][] Farms)
{
    // A study of 360 days passes for a year.
    private const double NearlyAYear = 0.98 * Earnings.HoursPerYear;

    /// <summary>A strike this far from the one that the market was cleared with may have changed the farms' offers.</summary>
    private const double StrikeGap = 1;

    /// <summary>Null unless the auction's prices were fed back into the markets.</summary>
    public FeedbackResult? Feedback { get; init; }

    /// <summary>One of the farms, if in each market year they all stand in the same case.</summary>
    public MarketFarm? Market => Array.Find(Farms, own => own is not []) is { } first
        && Farms.All(own => own.Zip(first).All(pair => pair.First.Link.Case == pair.Second.Link.Case)) ? first[0] : null;

    /// <summary>Each with its farm in the first market year.</summary>
    public IEnumerable<(ProjectResult Row, MarketFarm? Farm)> Projects => Result.Projects.Zip(Farms.Select(own => own.FirstOrDefault()));

    /// <summary>Holds the auction on these farms' earnings.</summary>
    public static AuctionOutcome Of(AuctionCase @case, MarketFarm[][] farms, RunOptions options)
    {
        var projects = @case.Auction.Projects.Zip(farms, (project, own) => own is [var first, .. var later]
            ? project with { Earnings = first.Earnings, LaterEarnings = Array.ConvertAll(later, farm => farm.Earnings) }
            : project);
        return new(@case, new AuctionResult(@case.Auction with { Projects = [.. projects] }, options), farms);
    }

    /// <summary>A figure of that whole market, in the projects' mean contract year.</summary>
    public double? OfMarket(Func<MarketFarm, double> figure)
    {
        if (Market is null)
            return null;
        var linked = Enumerable.Range(0, Farms.Length).Where(p => Farms[p] is not []).ToList();
        var shares = linked.ConvertAll(p => Timeline.MarketShares(Result.Auction.Projects[p]));
        return Farms[linked[0]].Select((farm, m) => shares.Average(own => own[m]) * farm.PerYear(figure(farm))).Sum();
    }

    public IEnumerable<string> Warnings()
    {
        List<string> warnings = [.. Result.Warnings()];
        var users = Result.Projects.Zip(Farms).SelectMany(project => project.Second.Select((farm, m) => (
            project.First.Project, Farm: farm, At: m,
            Strike: project.First.Means[Measure.Price] is { } price ? project.First.Project.StrikeIn(m, price) : (double?)null)));
        foreach (var market in users.GroupBy(user => user.Farm.Link.Case))
        {
            var first = market.First();
            var name = $"'{market.Key.Name}'{(first.Project.MarketYears is [] ? "" : $" of {first.Project.MarketYears[first.At]}")}";
            warnings.AddRange(first.Farm.Warnings.Select(warning => $"In market case {name}: {warning}"));
            if (first.Farm.Accounts.Hours < NearlyAYear)
                warnings.Add(Invariant($"Market case {name} has {first.Farm.Accounts.Hours:0.##} hours, which stand for a year."));
            var apart = market.Where(user => user is { Farm.BidsHangOnStrike: true, Strike: { } won }
                && Math.Abs(won - user.Farm.Contract!.Strike) > StrikeGap);
            foreach (var (project, farm, _, strike) in apart.Take(Feedback is null ? 1 : 0))
            {
                warnings.Add($"The offers in market case {name} may depend on the strike. "
                    + Invariant($"It was cleared at {farm.Contract!.Strike:0.00}, but '{project.Name}' wins at {strike:0.00}. ")
                    + "Set market.feedback to true.");
            }
        }

        if (Feedback is { Settled: false, Gap: var gap, Rounds: var rounds })
        {
            warnings.Add($"The auction and its market did not settle: after round {rounds} "
                + (double.IsFinite(gap) ? Invariant($"a farm's price is {gap:0.00} per MWh from the strike behind its offers")
                    : "a farm's offers still ignore its contract")
                + ". The results are that round's, and no equilibrium. Raise market.max_rounds or market.tolerance.");
        }

        return warnings;
    }
}
