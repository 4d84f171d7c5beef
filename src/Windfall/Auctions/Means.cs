using Windfall.Risk;

namespace Windfall.Auctions;

/// <summary>What is averaged over the runs, for a bidder, a delivery year or the whole auction. Money is per year.</summary>
internal enum Measure
{
    /// <summary>Before markups, in the runs that have one.</summary>
    Bid,

    /// <summary>1 if anything is awarded.</summary>
    Win,
    AwardedMw,

    /// <summary>Paid, weighted by capacity, in the runs with an award.</summary>
    Price,

    /// <summary>Price less the strike needed; 0 without an award.</summary>
    Profit,

    /// <summary>That profit less the one without the deviation, in the same run.</summary>
    Gain,

    /// <summary>What the contract pays at the price beyond what it would at the strike needed.</summary>
    Worth,

    /// <summary>Per award, 1 if the true break-even strike is above the price.</summary>
    Curse,
    PublicBill,
    RentPayments,

    /// <summary>In millions, at the prices paid.</summary>
    BudgetUse,
    OverBudget,
    Competitive,
}

/// <summary>The running means of every <see cref="Measure"/>.</summary>
internal sealed class Means
{
    private readonly Moments[] moments = new Moments[(int)Measure.Competitive + 1];

    /// <summary>Null if no run counted.</summary>
    public double? this[Measure measure] => moments[(int)measure] is { Weight: > 0 } some ? some.Mean : null;

    /// <summary>The sample standard deviation; null with fewer than two values.</summary>
    public double? Deviation(Measure measure) => moments[(int)measure] is { Weight: > 1 } m ? Math.Sqrt(m.Scatter / (m.Weight - 1)) : null;

    public double? StandardError(Measure measure) => Deviation(measure) / Math.Sqrt(moments[(int)measure].Weight);

    public void Add(Measure measure, double value) => moments[(int)measure] += new Moments(1, value);

    public void Add(Measure measure, bool happened) => Add(measure, happened ? 1 : 0);

    /// <summary>Takes over another's values, and leaves it empty.</summary>
    public void Drain(Means later)
    {
        for (var i = 0; i < moments.Length; i++)
            moments[i] += later.moments[i];
        Array.Clear(later.moments);
    }
}

/// <summary>The means of some runs.</summary>
internal sealed class AuctionTally(int projects, int years, int deviations, int segments)
{
    public Means Total { get; } = new();

    public Means[] Projects { get; } = Many(projects);

    public Means[] Years { get; } = Many(years);

    /// <summary>Empty in an auction that is not divided.</summary>
    public Means[] Segments { get; } = Many(segments);

    /// <summary>By segment and year.</summary>
    public Means[] SegmentYears { get; } = Many(segments * years);

    /// <summary>The sweeping bidder's, by deviation.</summary>
    public Means[] Sweep { get; } = Many(deviations);

    /// <summary>By project and year, the runs in which it won that year.</summary>
    public long[] Wins { get; } = new long[projects * years];

    public void Drain(AuctionTally later)
    {
        static void DrainEach(Means[] into, Means[] from)
        {
            for (var i = 0; i < into.Length; i++)
                into[i].Drain(from[i]);
        }

        Total.Drain(later.Total);
        DrainEach(Projects, later.Projects);
        DrainEach(Years, later.Years);
        DrainEach(Segments, later.Segments);
        DrainEach(SegmentYears, later.SegmentYears);
        DrainEach(Sweep, later.Sweep);
        for (var i = 0; i < Wins.Length; i++)
            (Wins[i], later.Wins[i]) = (Wins[i] + later.Wins[i], 0);
    }

    private static Means[] Many(int count) => [.. Enumerable.Range(0, count).Select(_ => new Means())];
}
