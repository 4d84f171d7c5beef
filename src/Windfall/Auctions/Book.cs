namespace Windfall.Auctions;

/// <summary>Capacity and its price by segment and delivery year, and whether they keep within the pots' and groups' limits.</summary>
internal sealed class Book(Division division)
{
    private readonly Segment[] segments = division.Segments;
    private readonly int years = division.Pots[0].Rules.Years.Length;
    private readonly (double Mw, double Price)[] cells =
        new (double, double)[division.Segments.Length * division.Pots[0].Rules.Years.Length];
    private readonly double[] lastPrices = new double[division.Pots[0].Rules.Years.Length];

    // Whether each year's capacity is all that limits a segment, which is quick to test.
    private readonly bool[] isPlain = Array.ConvertAll(division.Segments, segment =>
        division.Pots[segment.Pot].Rules is { Cumulative: false, Closing: Closing.PerYear } rules
        && Array.TrueForAll(rules.Years, year => year.Budget is null)
        && division.Segments.Count(other => other.Pot == segment.Pot) == 1 && segment.Groups.Length == 0);

    public ref (double Mw, double Price) this[int segment, int year] => ref cells[(segment * years) + year];

    public void Clear(double price)
    {
        for (var i = 0; i < cells.Length; i++)
            cells[i] = (0, price);
    }

    /// <summary>Adds a bid and lifts its segment's price to it, unless a limit would then be broken.</summary>
    /// <param name="minimum">A group whose minimum it must fit too, or -1.</param>
    /// <param name="broken">The group whose limit it breaks, or -1 for the pot's. A maximum comes before the pot.</param>
    public bool TryAdd(int segment, in Bid bid, double price, int minimum, out int broken)
    {
        var rules = division.Pots[segments[segment].Pot].Rules;
        ref var cell = ref this[segment, bid.Year];

        // A flexible bid taken out of turn may have lifted the price above this one.
        (price, broken) = (Math.Max(cell.Price, price), -1);
        if (!isPlain[segment])
            return TryAddWithin(rules, segment, bid, price, minimum, out broken);
        if (cell.Mw + bid.Mw > rules.Years[bid.Year].CapacityMw + Tolerances.Primal)
            return false;
        cell = (cell.Mw + bid.Mw, price);
        return true;
    }

    /// <summary>What counts against a pot's capacity and budget of a year.</summary>
    public Quota Use(int pot, int year)
    {
        double mw = 0, millions = 0;
        var first = division.Pots[pot].Rules.Cumulative ? 0 : year;
        for (var s = 0; s < segments.Length; s++)
        {
            for (var y = first; y <= year && segments[s].Pot == pot; y++)
                (mw, millions) = (mw + this[s, y].Mw, millions + Value(s, y, year));
        }

        return new(mw, millions);
    }

    /// <summary>In millions, as the budget of the last year that counts them values a segment's awards of a year.</summary>
    public double Value(int segment, int year) =>
        Value(segment, year, division.Pots[segments[segment].Pot].Rules.Cumulative ? years - 1 : year);

    private static bool Exceeds(Quota use, Quota limit) =>
        use.Mw > limit.Mw + Tolerances.Primal || use.Millions > limit.Millions + Tolerances.Snap;

    private double Value(int segment, int year, int valuedIn) =>
        this[segment, year] is { Mw: > 0 } cell && segments[segment].Values[valuedIn] is { } value ? value.Of(cell.Price, cell.Mw) : 0;

    private bool TryAddWithin(Rules rules, int segment, in Bid bid, double price, int minimum, out int broken)
    {
        // One price for all years draws on every year's budget.
        var (first, last) = rules.Closing == Closing.WholeAuction ? (0, years - 1) : (bid.Year, bid.Year);
        var lastMw = this[segment, bid.Year].Mw;
        for (var y = first; y <= last; y++)
            (lastPrices[y], this[segment, y].Price) = (this[segment, y].Price, price);
        this[segment, bid.Year].Mw += bid.Mw;
        if (Holds(rules, segments[segment], minimum, out broken))
            return true;

        this[segment, bid.Year].Mw = lastMw;
        for (var y = first; y <= last; y++)
            this[segment, y].Price = lastPrices[y];
        return false;
    }

    private bool Holds(Rules rules, Segment segment, int minimum, out int broken)
    {
        foreach (var g in segment.Groups)
        {
            var group = division.Groups[g];
            broken = g;
            if ((g == minimum && Exceeds(GroupUse(g), group.Minimum!.Value)) || (group.Maximum is { } most && Exceeds(GroupUse(g), most)))
                return false;
        }

        broken = -1;
        for (var y = 0; y < years; y++)
        {
            if (Exceeds(Use(segment.Pot, y), new(rules.Years[y].CapacityMw, rules.Years[y].Budget?.Millions ?? double.PositiveInfinity)))
                return false;
        }

        return true;
    }

    private Quota GroupUse(int group)
    {
        double mw = 0, millions = 0;
        for (var s = 0; s < segments.Length; s++)
        {
            for (var y = 0; y < years && segments[s].Groups.Contains(group); y++)
                (mw, millions) = (mw + this[s, y].Mw, millions + Value(s, y));
        }

        return new(mw, millions);
    }
}
