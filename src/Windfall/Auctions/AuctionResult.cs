using Windfall.Studies;

namespace Windfall.Auctions;

/// <param name="Year">Null for all delivery years together.</param>
internal sealed record SegmentResult(Segment Segment, string Pot, string? Year, Means Means, Histogram? Prices);

internal sealed record YearResult(DeliveryYear Year, Means Means, Histogram Prices);

internal sealed record DeviationResult(Project Project, double Deviation, Means Means);

/// <summary>Runs one case of an auction file, and holds what it found.</summary>
internal sealed class AuctionResult
{
    // How many passes the best responses need is not known, so each takes this share of the progress that is left.
    private const double PassShare = 0.04;

    public AuctionResult(Auction auction, RunOptions options)
    {
        Auction = auction = auction with { Projects = Array.ConvertAll(auction.Projects, project => Complete(project, options)) };
        var (projects, strategy, done) = (auction.Projects, auction.Strategy, 0.0);
        RunOptions NextPass()
        {
            var (from, span) = (done, strategy.All ? PassShare * (1 - done) : 1);
            done += span;
            return options.Part(from, span);
        }

        var sweep = strategy.Project is { } smart ? new Sweep(smart, strategy.Deviations) : null;
        Pass = new MonteCarlo(auction).Pass(new double[projects.Length], sweep, NextPass());
        Projects = [.. projects.Select((project, at) => new ProjectResult(project, Means.Projects[at], Pass.Bids[at]))];
        if (sweep is not null)
        {
            Sweep = [.. sweep.Deviations.Zip(
                Means.Sweep, (deviation, means) => new DeviationResult(projects[sweep.Project], deviation, means))];
            Best = Sweep[BestResponses.Best(sweep.Deviations, [.. Means.Sweep.Select(means => means[Measure.Profit] ?? 0)])];
        }

        Responses = strategy.All ? BestResponses.Find(auction, NextPass) : null;
    }

    public Auction Auction { get; }

    /// <summary>With everyone bidding the strike that it needs.</summary>
    public AuctionPass Pass { get; }

    public AuctionTally Means => Pass.Means;

    public ProjectResult[] Projects { get; }

    public YearResult[] Years => YearsOf(Pass);

    public DeviationResult[] Sweep { get; } = [];

    public DeviationResult? Best { get; }

    public BestResponses? Responses { get; }

    /// <summary>Empty in an auction that is not divided.</summary>
    public IEnumerable<SegmentResult> Segments => (Auction.Division?.Segments ?? []).Select((segment, s) =>
        new SegmentResult(segment, Auction.Parts.Pots[segment.Pot].Name, null, Means.Segments[s], Pass.Prices[Means.Years.Length + s]));

    public IEnumerable<SegmentResult> SegmentYears => Segments.SelectMany((all, s) => Auction.Rules.Years.Select((year, y) =>
        all with { Year = year.Name, Means = Means.SegmentYears[(s * Means.Years.Length) + y], Prices = null }));

    public double? StrikeNeeded => ByCapacity(project => project.Needed);

    /// <summary>The mean of a central figure by capacity, over the projects that have it and bid.</summary>
    public double? ByCapacity(Func<ProjectResult, double?> figure) => Mean(figure, project => project.Project.CapacityMw);

    /// <summary>The same by the mean capacity awarded.</summary>
    public double? ByAward(Func<ProjectResult, double?> figure) => Mean(figure, project => project.Means[Measure.AwardedMw] ?? 0);

    /// <summary>
    /// The price that the auction has for a project, win or lose: the mean clearing price of the years that it bids into, or under
    /// pay-as-bid its mean bid. Its own mean price would do less well, as it differs between projects that in any one run are paid alike.
    /// </summary>
    /// <returns>Null if there is none.</returns>
    public double? PriceFor(int project)
    {
        var (parts, bids) = (Auction.Parts, Auction.Projects[project].Bids);
        var segment = parts.SegmentOf[project];
        if (parts.Pots[parts.Segments[segment].Pot].Rules.Pricing == Pricing.PayAsBid)
            return Means.Projects[project][Measure.Bid] + bids.Min(bid => bid.Markup);
        return bids.Select(bid => bid.Year).Distinct().Average(year =>
            (Auction.Division is null ? Means.Years[year] : Means.SegmentYears[(segment * Means.Years.Length) + year])[Measure.Price]);
    }

    public YearResult[] YearsOf(AuctionPass pass) =>
        [.. Auction.Rules.Years.Select((year, y) => new YearResult(year, pass.Means.Years[y], pass.Prices[y]))];

    public IEnumerable<string> Warnings()
    {
        foreach (var warning in Projects.SelectMany(project => project.Warnings()))
            yield return warning;
        foreach (var row in Segments.Where(row => row.Means[Measure.Price] is null))
            yield return $"No run has a winner in '{row.Segment.Name}', so it has no price. Check its ceiling and its limits.";

        foreach (var (year, means, _) in Years)
        {
            if (means[Measure.Price] is null)
                yield return $"No run has a winner in delivery year '{year.Name}', so it has no price. Check the ceiling and the caps.";
            if (means[Measure.OverBudget] is > 0 and var share)
            {
                yield return FormattableString.Invariant($"The budget of '{year.Name}' is exceeded in {100 * share:0.###}% of runs, ")
                    + "in which every bid fits and the winners get the ceiling.";
            }
        }

        bool IsAtEnd(double deviation) =>
            Auction.Strategy.Deviations is [var lowest, _, .., var highest]
            && deviation != 0 && (deviation == lowest || deviation == highest);
        if (IsAtEnd(Best?.Deviation ?? 0) || Responses?.Deviations.Any(IsAtEnd) == true)
            yield return "A bidder's best deviation is at an end of strategy.deviations. A wider range may hold a better one.";
        if (Responses is { Settled: false } open)
        {
            yield return FormattableString.Invariant($"Best responses did not settle: after round {open.Rounds} a bidder could still gain ")
                + FormattableString.Invariant($"{open.GainsLeft.Max():0.####} per MWh. That is no equilibrium.");
        }
    }

    private double? Mean(Func<ProjectResult, double?> figure, Func<ProjectResult, double> weight) =>
        Array.FindAll(Projects, p => double.IsFinite(p.Needed) && figure(p) is not null && weight(p) > 0) is [_, ..] some
            ? some.Sum(p => figure(p) * weight(p)) / some.Sum(weight)
            : null;

    /// <summary>Adds what follows from a project's earnings.</summary>
    private static Project Complete(Project project, RunOptions options)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        if (project is { Risk: { } risk, Earnings: { BadYear: null } flat })
            project = project with { Earnings = flat with { BadYear = BadYear.Flat(flat, risk) } };
        return project is { TakesImpliedCapex: true, AwardedStrike: { } strike }
            ? project with { Costs = project.Costs with { Capex = new CashFlow(project).ImpliedCapex(strike) ?? 0 } }
            : project;
    }
}
