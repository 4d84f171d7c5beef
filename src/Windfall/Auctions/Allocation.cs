namespace Windfall.Auctions;

/// <summary>What a project came away with. The default is nothing.</summary>
/// <param name="Price">What it is paid.</param>
internal readonly record struct Award(int Year, double Mw, double Bid, double Price)
{
    public bool Won => Mw > 0;
}

/// <summary>The allocation rules of Kell et al. (2023). One instance serves many auctions among the same bids, on one thread.</summary>
internal sealed class Allocation
{
    private const int FewBids = 16;
    private readonly Rules rules;
    private readonly Entry[] entries;
    private readonly int[] order;
    private readonly int[] firstEntry;
    private readonly double[] lots;
    private readonly double[] highestBid;
    private readonly bool[] closed;
    private readonly bool onePrice;
    private readonly double[] prices;

    // Since the bids were last sorted.
    private int submitted;

    /// <param name="bids">By project.</param>
    public Allocation(Rules rules, Bid[][] bids)
    {
        (this.rules, onePrice) = (rules, rules.Closing == Closing.WholeAuction);

        // At one price, a project's earlier year comes first, and then its larger bid.
        entries =
            [.. bids.SelectMany((own, p) => own.OrderBy(bid => bid.Year).ThenByDescending(bid => bid.Mw).Select(b => new Entry(p, b)))];
        for (var e = 1; e < entries.Length; e++)
        {
            if (entries[e].Project == entries[e - 1].Project && entries[e].Bid.Year == entries[e - 1].Bid.Year)
                (entries[e].Other, entries[e - 1].Other) = (e - 1, e);
        }

        order = [.. Enumerable.Range(0, entries.Length)];
        (firstEntry, prices) = (new int[bids.Length + 1], new double[entries.Length]);
        for (var project = 0; project < bids.Length; project++)
            firstEntry[project + 1] = firstEntry[project] + bids[project].Length;
        (lots, Awards) = (new double[bids.Length], new Award[bids.Length]);
        (highestBid, closed, AwardedMw) = (new double[rules.Years.Length], new bool[rules.Years.Length], new double[rules.Years.Length]);
    }

    /// <summary>By project.</summary>
    public Award[] Awards { get; }

    /// <summary>By delivery year.</summary>
    public double[] AwardedMw { get; }

    /// <summary>Whether any bid failed to fit.</summary>
    public bool IsCompetitive { get; private set; }

    /// <param name="price">Before markups; infinite for no bid.</param>
    /// <param name="lot">Of projects that tie, the one with the lower lot comes first.</param>
    public void Submit(int project, double price, double lot)
    {
        (lots[project], submitted) = (lot, submitted + 1);
        for (var e = firstEntry[project]; e < firstEntry[project + 1]; e++)
            entries[e].Price = CashFlow.Rounded(price + entries[e].Bid.Markup);
    }

    public void Clear()
    {
        Sort();
        Array.Clear(Awards);
        Array.Clear(AwardedMw);
        Array.Clear(closed);
        Array.Fill(highestBid, double.NegativeInfinity);
        IsCompetitive = false;
        var open = closed.Length;
        for (var i = 0; i < order.Length && open > 0 && entries[order[i]].Price <= rules.Ceiling; i++)
        {
            ref var entry = ref entries[order[i]];
            if (closed[entry.Bid.Year] || Awards[entry.Project].Won || TryAccept(entry))
                continue;
            IsCompetitive = true;
            if (entry.Other >= 0 && entries[entry.Other].Price <= rules.Ceiling && TryAccept(entries[entry.Other]))
                continue;
            closed[entry.Bid.Year] = true;
            open = onePrice ? 0 : open - 1;
        }

        foreach (ref var award in Awards.AsSpan())
        {
            if (award.Won && rules.Pricing == Pricing.Uniform)
                award = award with { Price = IsCompetitive ? highestBid[award.Year] : rules.Ceiling };
        }
    }

    private bool TryAccept(in Entry entry)
    {
        var (year, mw) = (entry.Bid.Year, entry.Bid.Mw);
        if (AwardedMw[year] + mw > rules.Years[year].CapacityMw + Tolerances.Primal)
            return false;

        // A flexible bid taken out of turn may have lifted the price above this one. One price for all draws on every year's budget.
        var price = Math.Max(highestBid[year], entry.Price);
        var (first, last) = onePrice ? (0, highestBid.Length - 1) : (year, year);
        for (var y = first; y <= last; y++)
        {
            if (rules.Years[y].Budget?.Covers(price, AwardedMw[y] + (y == year ? mw : 0)) == false)
                return false;
        }

        for (var y = first; y <= last; y++)
            highestBid[y] = price;
        AwardedMw[year] += mw;
        Awards[entry.Project] = new Award(year, mw, entry.Price, entry.Price);
        return true;
    }

    // Insertion sort, since in a sweep only one project's bids change places. After many have, it would take their number squared.
    private void Sort()
    {
        if (submitted > FewBids)
            SortAfresh();
        submitted = 0;
        for (var i = 1; i < order.Length; i++)
        {
            var (moving, at) = (order[i], i);
            for (; at > 0 && Precedes(moving, order[at - 1]); at--)
                order[at] = order[at - 1];
            order[at] = moving;
        }
    }

    /// <summary>By price, and each run of equal prices by lot.</summary>
    private void SortAfresh()
    {
        for (var i = 0; i < order.Length; i++)
            prices[i] = entries[order[i]].Price;
        Array.Sort(prices, order);
        for (int from = 0, to = 0; from < order.Length; from = to)
        {
            var price = prices[from];
            for (; to < order.Length && prices[to].Equals(price); to++)
                prices[to] = lots[entries[order[to]].Project];
            if (to - from > 1)
                Array.Sort(prices, order, from, to - from);
        }
    }

    private bool Precedes(int a, int b)
    {
        if (entries[a].Price != entries[b].Price)
            return entries[a].Price < entries[b].Price;
        var (lotA, lotB) = (lots[entries[a].Project], lots[entries[b].Project]);
        return lotA != lotB ? lotA < lotB : a < b;
    }

    private record struct Entry(int Project, Bid Bid)
    {
        public double Price { get; set; } = double.PositiveInfinity;

        /// <summary>The project's other bid for the year, or -1.</summary>
        public int Other { get; set; } = -1;
    }
}
