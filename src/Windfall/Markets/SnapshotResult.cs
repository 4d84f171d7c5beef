using Windfall.Grid;

namespace Windfall.Markets;

internal enum LimitKind { Line, Link, Border, Position, Nomination }

/// <summary>A day-ahead limit with a shadow price.</summary>
/// <param name="Element">The name of a line or link, "A - B" for a limit on the trade between two zones, or a zone's.</param>
/// <param name="Outage">The line whose loss the limit guards against, if any.</param>
/// <param name="Direction">+1 limits the flow from the element's first end, −1 the flow towards it.</param>
/// <param name="MarginMw">What the market may send in that direction.</param>
/// <param name="ShadowPrice">The saving per hour from one more MW of margin; positive.</param>
internal readonly record struct BindingLimit(
    LimitKind Kind, string Element, string? Outage, int Direction, double MarginMw, double ShadowPrice)
{
    /// <summary>The position of the line or link in the network; −1 for a border.</summary>
    public int Index { get; init; }

    /// <summary>The position of the line that is lost; −1 for none.</summary>
    public int OutageIndex { get; init; } = -1;
}

internal enum OrderKind
{
    Supply,
    Demand,
    Shedding,
    Dumping,

    /// <summary>Its bid is what stored energy is worth in other snapshots.</summary>
    Storage,

    /// <summary>A generator whose bid is its cost plus what its ramp limit makes of it in other snapshots.</summary>
    Ramping,

    /// <summary>A generator whose bid is its cost plus what starts, stops and its least output make of it.</summary>
    Committed,

    /// <summary>Its bid is made of the prices at its other buses.</summary>
    Converter,
}

internal enum BidPartKind { Cost, Bus, Limit, Time }

/// <summary>One term of a bid: the order's own cost, what it takes or gives at another bus, a limit's price, or other snapshots.</summary>
/// <param name="PerMwh">How much it takes there for each MWh that it supplies; negative if it gives.</param>
internal readonly record struct BidPart(BidPartKind Kind, string Name, double PerMwh, double Price)
{
    public double Amount => PerMwh * Price;
}

/// <summary>An order whose bid is the price at its bus. It may be accepted in part, in whole or not at all.</summary>
/// <param name="Name">Of the generator or load; for dumping, of the bus.</param>
internal readonly record struct MarginalOrder(
    OrderKind Kind, string Name, string Bus, double Price, double AcceptedMw, double LowerMw, double UpperMw)
{
    /// <summary>For storage, what a MWh in store is worth.</summary>
    public double? EnergyValue { get; init; }

    /// <summary>These add up to the price. Null unless other buses or limits are among them.</summary>
    public BidPart[]? Parts { get; init; }
}

internal enum ImbalanceKind { Shed, Dumped }

/// <summary>Load that was shed, or power that had to run and was dumped, at one bus. The volumes are positive or zero.</summary>
internal readonly record struct Imbalance(ImbalanceKind Kind, int Bus, double DayAheadMw, double FinalMw)
{
    /// <summary>In the last market's schedule, which without an intraday market is the day-ahead one.</summary>
    public double IntradayMw { get; init; }
}

/// <summary>All that one snapshot came to. A worker fills the same instance again for its next snapshot.</summary>
internal sealed class SnapshotResult(Network network, int zoneCount, int farmCount)
{
    /// <summary>The position in <see cref="Network.Snapshots"/>.</summary>
    public int Snapshot { get; set; }

    public double[] BusPrice { get; } = new double[network.Buses.Length];

    public double[] ZonePrice { get; } = new double[zoneCount];

    /// <summary>Day-ahead supply less demand by zone.</summary>
    public double[] NetPositionMw { get; } = new double[zoneCount];

    /// <summary>By generator.</summary>
    public double[] DayAheadMw { get; } = new double[network.Generators.Length];

    /// <summary>By generator, after redispatch.</summary>
    public double[] FinalMw { get; } = new double[network.Generators.Length];

    /// <summary>By storage unit: discharge less charge, day-ahead.</summary>
    public double[] StorageMw { get; } = new double[network.Storage.Length];

    /// <summary>By storage unit, after redispatch.</summary>
    public double[] FinalStorageMw { get; } = new double[network.Storage.Length];

    /// <summary>By storage unit, at the snapshot's end in the day-ahead schedule.</summary>
    public double[] StoredMwh { get; } = new double[network.Storage.Length];

    /// <summary>By storage unit, after redispatch.</summary>
    public double[] FinalStoredMwh { get; } = new double[network.Storage.Length];

    /// <summary>By storage unit, the inflow that it lets pass in the day-ahead schedule.</summary>
    public double[] SpillMw { get; } = new double[network.Storage.Length];

    /// <summary>By storage unit, after redispatch.</summary>
    public double[] FinalSpillMw { get; } = new double[network.Storage.Length];

    /// <summary>By storage unit, what a MWh in store is worth in the day-ahead market.</summary>
    public double[] EnergyValue { get; } = new double[network.Storage.Length];

    /// <summary>By generator, the share that is online day-ahead. Only that of a committed one is filled in.</summary>
    public double[] Status { get; } = new double[network.Generators.Length];

    /// <summary>By generator, after redispatch.</summary>
    public double[] FinalStatus { get; } = new double[network.Generators.Length];

    /// <summary>By limit over the study, what one more unit of it would save in the day-ahead market.</summary>
    public double[] LimitPrice { get; } = new double[network.Limits.Length];

    /// <summary>By limit, its use up to the snapshot's end in the day-ahead schedule.</summary>
    public double[] LimitUse { get; } = new double[network.Limits.Length];

    /// <summary>By limit, after redispatch.</summary>
    public double[] FinalLimitUse { get; } = new double[network.Limits.Length];

    /// <summary>Set on the first snapshot of a window in which some stage's tie rules ran out of steps.</summary>
    public bool HasUnsettledTies { get; set; }

    /// <summary>The generators that broke a ramp limit or a minimum time, day-ahead or finally.</summary>
    public List<int> BrokenRamps { get; } = [];

    /// <summary>By farm, in the order of <see cref="Network.FindFarms"/>.</summary>
    public double[] OfferMw { get; } = new double[farmCount];

    /// <summary>As scheduled day-ahead; zero on a link inside a zone, which the market does not see.</summary>
    public double[] DayAheadLinkMw { get; } = new double[network.Links.Length];

    /// <summary>By transfer of the day-ahead market, such as the trade between two zones under NTC.</summary>
    public List<double> TransferMw { get; } = [];

    /// <summary>Final flows. NaN if redispatch is off and no flows can carry the schedule at any rating.</summary>
    public double[] LinkMw { get; } = new double[network.Links.Length];

    /// <inheritdoc cref="LinkMw"/>
    public double[] LineMw { get; } = new double[network.Lines.Length];

    public List<BindingLimit> Limits { get; } = [];

    public List<MarginalOrder> MarginalOrders { get; } = [];

    /// <summary>By line, the flow that the day-ahead market attributes to its trades. All zero under NTC.</summary>
    public double[] MarketFlowMw { get; } = new double[network.Lines.Length];

    /// <summary>By line, the least market flow that the domain allows in the intact grid; infinite if the line is not monitored.</summary>
    public double[] LowerMarginMw { get; } = new double[network.Lines.Length];

    /// <summary>By line, the greatest.</summary>
    public double[] UpperMarginMw { get; } = new double[network.Lines.Length];

    /// <summary>The day-ahead market's. It is the worker's own, so use it at once and on that thread.</summary>
    public Domain Domain { get; set; } = null!;

    /// <summary>By bus, what its orders and load inject in the base case; zero if there is none.</summary>
    public double[] BaseCaseMw { get; } = new double[network.Buses.Length];

    public List<Imbalance> Imbalances { get; } = [];

    /// <summary>By farm, its <see cref="FarmHour.ImbalanceMw"/>.</summary>
    public double[] FarmImbalanceMw { get; } = new double[farmCount];

    /// <summary>By link, the flow that traders nominated; only that of an explicit one is filled in.</summary>
    public double[] NominatedMw { get; } = new double[network.Links.Length];

    /// <summary>
    /// The intraday market's outcome, in the properties that hold the day-ahead market's here. Null without such a market, and this very
    /// result if there is no forecast error to trade.
    /// </summary>
    public SnapshotResult? Intraday { get; set; }

    /// <summary>Of an intraday result: by zone, the electricity that is sold in that market.</summary>
    public double[] SoldMw { get; } = new double[zoneCount];

    /// <summary>Likewise what is bought, as a positive amount.</summary>
    public double[] BoughtMw { get; } = new double[zoneCount];

    /// <summary>Of an intraday result: whether a fixed unit had to move.</summary>
    public bool HasYielded { get; set; }
}
