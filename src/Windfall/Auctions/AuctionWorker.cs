namespace Windfall.Auctions;

/// <summary>Holds one run after another: it draws, finds the break-even strikes once, allocates, and sweeps on them.</summary>
internal sealed class AuctionWorker(Auction auction, double[] deviations, Sweep? sweep) : IDisposable
{
    private readonly Bidder[] bidders = Array.ConvertAll(auction.Projects, project => new Bidder(project, new Draws(auction.Seed)));
    private readonly Allocation allocation = new(auction.Parts, Array.ConvertAll(auction.Projects, project => project.Bids));
    private readonly Division division = auction.Parts;
    private readonly int years = auction.Rules.Years.Length;

    // The awards at the mean prices paid.
    private readonly Book paid = new(auction.Parts);

    public Histogram[] Bids { get; } = Array.ConvertAll(auction.Projects, _ => new Histogram());

    public Histogram[] Prices { get; } =
        [.. Enumerable.Range(0, auction.Rules.Years.Length + (auction.Division?.Segments.Length ?? 0)).Select(_ => new Histogram())];

    public void Hold(int run, AuctionTally tally)
    {
        Submit(run);
        allocation.Clear();
        RecordProjects(tally);
        RecordYears(tally);
        RecordSegments(tally);
        if (sweep is null)
            return;
        var bidder = bidders[sweep.Project];
        var usual = bidder.Profit(allocation.Awards[sweep.Project]);
        for (var d = 0; d < sweep.Deviations.Length; d++)
        {
            var award = Try(sweep.Project, sweep.Deviations[d]);
            bidder.Record(tally.Sweep[d], award, sweep.Deviations[d]);
            tally.Sweep[d].Add(Measure.Gain, bidder.Profit(award) - usual);
        }
    }

    public void HoldForProfits(int run, AuctionTally tally)
    {
        Submit(run);
        for (var d = 0; d < sweep!.Deviations.Length; d++)
            tally.Sweep[d].Add(Measure.Profit, bidders[sweep.Project].Profit(Try(sweep.Project, sweep.Deviations[d])));
    }

    public void Dispose()
    {
    }

    private void Submit(int run)
    {
        for (var p = 0; p < bidders.Length; p++)
        {
            bidders[p].Draw(run);
            allocation.Submit(p, bidders[p].Needed + deviations[p], bidders[p].Lot);
        }
    }

    private Award Try(int project, double deviation)
    {
        allocation.Submit(project, bidders[project].Needed + deviation, bidders[project].Lot);
        allocation.Clear();
        return allocation.Awards[project];
    }

    private void RecordProjects(AuctionTally tally)
    {
        double bill = 0, rent = 0;
        paid.Clear(0);
        for (var p = 0; p < bidders.Length; p++)
        {
            var (bidder, award) = (bidders[p], allocation.Awards[p]);
            bidder.Record(tally.Projects[p], award, deviations[p]);
            if (double.IsFinite(bidder.Needed))
                Bids[p].Add(bidder.Needed + deviations[p]);
            var (own, fromRent) = bidder.Payments(award);
            tally.Projects[p].Add(Measure.PublicBill, own);
            (bill, rent) = (bill + own, rent + fromRent);
            if (!award.Won)
                continue;
            tally.Wins[(p * years) + award.Year]++;
            tally.Total.Add(Measure.Curse, bidder.IsCursed(award));
            Pool(ref paid[division.SegmentOf[p], award.Year], (award.Mw, award.Price));
        }

        tally.Total.Add(Measure.PublicBill, bill);
        tally.Total.Add(Measure.RentPayments, rent);
        tally.Total.Add(Measure.Competitive, allocation.IsCompetitive);
    }

    private void RecordYears(AuctionTally tally)
    {
        (double Mw, double Price) total = default;
        for (var y = 0; y < years; y++)
        {
            (double Mw, double Price) year = default;
            for (var s = 0; s < division.Segments.Length; s++)
                Pool(ref year, paid[s, y]);
            Pool(ref total, year);
            Record(tally.Years[y], year, Prices[y]);

            var (use, isOver) = ((double?)null, false);
            for (var pot = 0; pot < division.Pots.Length; pot++)
            {
                if (division.Pots[pot].Rules.Years[y].Budget is not { } budget)
                    continue;
                var millions = paid.Use(pot, y).Millions;
                (use, isOver) = ((use ?? 0) + millions, isOver || millions > budget.Millions + Tolerances.Snap);
            }

            if (use is null)
                continue;
            tally.Years[y].Add(Measure.BudgetUse, use.Value);
            tally.Years[y].Add(Measure.OverBudget, isOver);
        }

        Record(tally.Total, total, null);
    }

    private void RecordSegments(AuctionTally tally)
    {
        for (var s = 0; s < tally.Segments.Length; s++)
        {
            var (total, millions) = (default((double, double)), 0.0);
            for (var y = 0; y < years; y++)
            {
                Pool(ref total, paid[s, y]);
                Record(tally.SegmentYears[(s * years) + y], paid[s, y], null);
                millions += paid.Value(s, y);
            }

            Record(tally.Segments[s], total, Prices[years + s]);
            tally.Segments[s].Add(Measure.Competitive, allocation.IsContested(s));
            if (division.Segments[s].Values[0] is not null)
                tally.Segments[s].Add(Measure.BudgetUse, millions);
        }
    }

    // As a running mean, so that equal prices give that very price.
    private static void Pool(ref (double Mw, double Price) sum, (double Mw, double Price) more)
    {
        if (more.Mw > 0)
            sum = (sum.Mw + more.Mw, sum.Price + ((more.Price - sum.Price) * (more.Mw / (sum.Mw + more.Mw))));
    }

    private static void Record(Means means, (double Mw, double Price) awards, Histogram? prices)
    {
        means.Add(Measure.AwardedMw, awards.Mw);
        means.Add(Measure.Win, awards.Mw > 0);
        if (awards.Mw <= 0)
            return;
        means.Add(Measure.Price, awards.Price);
        prices?.Add(awards.Price);
    }
}
