namespace Windfall.Markets;

/// <summary>Money and energy over some snapshots, weighted by their hours. Contract payments are not in here.</summary>
internal readonly record struct Accounts
{
    public double Hours { get; init; }

    public double LoadMwh { get; init; }

    /// <summary>All load at its value of lost load.</summary>
    public double LoadValue { get; init; }

    /// <summary>True cost times volume, with shedding, dumping and the links' marginal cost.</summary>
    public double DayAheadCost { get; init; }

    /// <summary>The change in true cost from the day-ahead schedule to the intraday one.</summary>
    public double IntradayCost { get; init; }

    /// <summary>The part of the congestion rent that intraday trades earn.</summary>
    public double IntradayRent { get; init; }

    /// <summary>Electricity sold in the intraday market.</summary>
    public double IntradayMwh { get; init; }

    /// <summary>Without the markup; negative where redispatch saves money.</summary>
    public double RedispatchCost { get; init; }

    /// <summary>What served load pays in both markets.</summary>
    public double ConsumerPayments { get; init; }

    public double ConsumerSurplus { get; init; }

    /// <summary>Revenue less cost of all that is not load, electrolysers included, less the links' marginal cost.</summary>
    public double ProducerSurplus { get; init; }

    /// <summary>What load pays less what generators receive, in both markets.</summary>
    public double CongestionRent { get; init; }

    /// <summary>Energy moved upwards in redispatch.</summary>
    public double RedispatchMwh { get; init; }

    /// <summary>Load shed, after redispatch.</summary>
    public double UnservedMwh { get; init; }

    /// <summary>Power dumped, after redispatch.</summary>
    public double DumpedMwh { get; init; }

    /// <summary>Lost in links, after redispatch.</summary>
    public double LossesMwh { get; init; }

    /// <summary>Hours in which the grid cannot carry the last market's schedule.</summary>
    public double OverloadedHours { get; init; }

    public double TotalCost => DayAheadCost + IntradayCost + RedispatchCost;

    public double Welfare => LoadValue - TotalCost;

    public static Accounts operator +(in Accounts a, in Accounts b) => new()
    {
        Hours = a.Hours + b.Hours,
        LoadMwh = a.LoadMwh + b.LoadMwh,
        LoadValue = a.LoadValue + b.LoadValue,
        DayAheadCost = a.DayAheadCost + b.DayAheadCost,
        IntradayCost = a.IntradayCost + b.IntradayCost,
        IntradayRent = a.IntradayRent + b.IntradayRent,
        IntradayMwh = a.IntradayMwh + b.IntradayMwh,
        RedispatchCost = a.RedispatchCost + b.RedispatchCost,
        ConsumerPayments = a.ConsumerPayments + b.ConsumerPayments,
        ConsumerSurplus = a.ConsumerSurplus + b.ConsumerSurplus,
        ProducerSurplus = a.ProducerSurplus + b.ProducerSurplus,
        CongestionRent = a.CongestionRent + b.CongestionRent,
        RedispatchMwh = a.RedispatchMwh + b.RedispatchMwh,
        UnservedMwh = a.UnservedMwh + b.UnservedMwh,
        DumpedMwh = a.DumpedMwh + b.DumpedMwh,
        LossesMwh = a.LossesMwh + b.LossesMwh,
        OverloadedHours = a.OverloadedHours + b.OverloadedHours,
    };
}
