namespace Windfall.Auctions;

/// <summary>What a project came away with. The default is nothing.</summary>
/// <param name="Price">What it is paid.</param>
internal readonly record struct Award(int Year, double Mw, double Bid, double Price)
{
    public bool Won => Mw > 0;
}

/// <summary>
/// The allocation rules of Kell et al. (2023), with pots, minima and maxima. One instance serves many auctions among the same bids, on one
/// thread.
/// </summary>
internal sealed class Allocation
{
    private const int FewBids = 16;
    private readonly Division division;
    private readonly Book book;
    private readonly Entry[] entries;
    private readonly int[] order;
    private readonly int[] firstEntry;
    private readonly double[] lots;
    private readonly int years;
    private readonly double highestCeiling;
    private readonly int[] minima;

    private readonly double[] prices;

    // By segment and year, by segment, and by group.
    private readonly bool[] closed;
    private readonly bool[] contested;
    private readonly bool[] filled;

    // Since the bids were last sorted.
    private int submitted;

    // How many of the segments' years are not closed.
    private int open;

    public Allocation(Rules rules, Bid[][] bids)
        : this(Division.None(rules, bids.Length), bids)
    {
    }

    /// <param name="bids">By project.</param>
    public Allocation(Division division, Bid[][] bids)
    {
        (this.division, book, years) = (division, new Book(division), division.Pots[0].Rules.Years.Length);
        highestCeiling = division.Segments.Max(segment => segment.Ceiling);
        minima = [.. Enumerable.Range(0, division.Groups.Length).Where(g => division.Groups[g].Minimum is not null)];

        // At one price, a project's earlier year comes first, and then its larger bid.
        entries = [.. bids.SelectMany((own, p) =>
            own.OrderBy(bid => bid.Year).ThenByDescending(bid => bid.Mw).Select(bid => new Entry(p, division.SegmentOf[p], bid)))];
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
        (closed, contested) = (new bool[division.Segments.Length * years], new bool[division.Segments.Length]);
        filled = new bool[division.Groups.Length];
    }

    /// <summary>By project.</summary>
    public Award[] Awards { get; }

    /// <summary>Whether any bid failed to fit.</summary>
    public bool IsCompetitive { get; private set; }

    public double AwardedMw(int year) => Enumerable.Range(0, contested.Length).Sum(segment => book[segment, year].Mw);

    /// <summary>Whether a bid failed to fit a limit that a segment is under. If none did, its winners get their ceiling.</summary>
    public bool IsContested(int segment) => contested[segment];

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
        Array.Clear(closed);
        Array.Clear(contested);
        book.Clear(double.NegativeInfinity);
        (IsCompetitive, open) = (false, closed.Length);
        if (minima.Length > 0)
            FillMinima();
        for (var i = 0; i < order.Length && open > 0 && entries[order[i]].Price <= highestCeiling; i++)
        {
            ref var entry = ref entries[order[i]];
            if (closed[(entry.Segment * years) + entry.Bid.Year] || !Stands(entry) || TryAccept(entry, -1, out var broken))
                continue;
            Contest(entry, broken, closes: !TryOther(entry, -1));
        }

        for (var p = 0; p < Awards.Length; p++)
        {
            ref var award = ref Awards[p];
            if (!award.Won)
                continue;
            var (s, segment) = (division.SegmentOf[p], division.Segments[division.SegmentOf[p]]);
            if (division.Pots[segment.Pot].Rules.Pricing == Pricing.Uniform)
                award = award with { Price = contested[s] ? book[s, award.Year].Price : segment.Ceiling };
        }
    }

    /// <summary>Each minimum takes its group's cheapest bids until one does not fit. The rest go on to compete with all others.</summary>
    private void FillMinima()
    {
        Array.Clear(filled);
        for (var i = 0; i < order.Length && entries[order[i]].Price <= highestCeiling; i++)
        {
            ref var entry = ref entries[order[i]];
            foreach (var g in minima)
            {
                if (!filled[g] && Stands(entry) && division.Segments[entry.Segment].Groups.Contains(g))
                    filled[g] = !TryAccept(entry, g, out _) && !TryOther(entry, g);
            }
        }
    }

    private bool Stands(in Entry entry) => !Awards[entry.Project].Won && entry.Price <= division.Segments[entry.Segment].Ceiling;

    private bool TryOther(in Entry entry, int minimum) =>
        entry.Other >= 0 && Stands(entries[entry.Other]) && TryAccept(entries[entry.Other], minimum, out _);

    private bool TryAccept(in Entry entry, int minimum, out int broken)
    {
        if (!book.TryAdd(entry.Segment, entry.Bid, entry.Price, minimum, out broken))
            return false;
        Awards[entry.Project] = new Award(entry.Bid.Year, entry.Bid.Mw, entry.Price, entry.Price);
        return true;
    }

    /// <summary>A misfit concerns all under the limit that it broke. A maximum closes for all years, a pot as its rules say.</summary>
    private void Contest(in Entry entry, int broken, bool closes)
    {
        IsCompetitive = true;
        var pot = division.Segments[entry.Segment].Pot;
        var allYears = broken >= 0 || division.Pots[pot].Rules.Closing == Closing.WholeAuction;
        for (var s = 0; s < contested.Length; s++)
        {
            if (broken >= 0 ? !division.Segments[s].Groups.Contains(broken) : division.Segments[s].Pot != pot)
                continue;
            contested[s] = true;
            for (var y = 0; y < years && closes; y++)
            {
                if ((allYears || y == entry.Bid.Year) && !closed[(s * years) + y])
                    (closed[(s * years) + y], open) = (true, open - 1);
            }
        }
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

    private record struct Entry(int Project, int Segment, Bid Bid)
    {
        public double Price { get; set; } = double.PositiveInfinity;

        /// <summary>The project's other bid for the year, or -1.</summary>
        public int Other { get; set; } = -1;
    }
}
