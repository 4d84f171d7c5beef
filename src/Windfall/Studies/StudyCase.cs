using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Later;
using Windfall.Optimization;

namespace Windfall.Studies;

/// <summary>One case of a study, with everything resolved: all that a run needs.</summary>
internal sealed record StudyCase(string Name, Network Network)
{
    public MarketSettings Market { get; init; } = new();

    public FlowBasedSettings FlowBased { get; init; } = new();

    public RedispatchSettings Redispatch { get; init; } = new();

    public Forecast Forecast { get; init; } = new();

    public LaterSettings Later { get; init; } = new();

    public BiddingSettings Bidding { get; init; } = new();

    public Contract[] Contracts { get; init; } = [];

    /// <summary>Of the lines and links whose congestion income does not go half to each end.</summary>
    public Ownership[] Owners { get; init; } = [];

    /// <summary>Null if the settings go together; else why not, as a sentence.</summary>
    public string? Conflict => !Forecast.IsPerfect && !Redispatch.Enabled && !Later.HasIntraday
        ? "Forecast errors are balanced by redispatch. Set redispatch.enabled to true, or the errors in [forecast] to 0, "
            + "or intraday.enabled to true."
        : null;

    public Holdings Holdings => Holders.Of(Contracts, Network);

    /// <summary>For a case that is one of many alike, and is cleared on one thread.</summary>
    public BasisShelf? Shelf { get; init; }

    public MarketModel NewModel()
    {
        var model = new MarketModel(Network, Market, FlowBased, Redispatch, Forecast) { Holdings = Holdings, LaterSettings = Later };
        model.Physical.Shelf = model.DayAhead.Shelf = Shelf;
        return model;
    }

    /// <summary>Whether both cases have the same nodal market, which is all that a base case or a guide depends on.</summary>
    public bool HasBaseCaseOf(StudyCase other) =>
        ReferenceEquals(Network, other.Network) && Forecast == other.Forecast && FlowBased.SecuresOutages == other.FlowBased.SecuresOutages
        && (Market.ValueOfLostLoad, Market.PriceFloor) == (other.Market.ValueOfLostLoad, other.Market.PriceFloor)
        && (!Network.CouplesSnapshots
            || (Market.Window, Market.Lookahead, Market.AllowsGuide)
            == (other.Market.Window, other.Market.Lookahead, other.Market.AllowsGuide))
        && FlowBased.SlackBuses.SequenceEqual(other.FlowBased.SlackBuses);

    /// <summary>Whether both cases offer in full on the same market, so that one clearing serves both.</summary>
    public bool ClearsLike(StudyCase other) =>
        Bidding.Behaviour == BehaviourKind.Full && other.Bidding.Behaviour == BehaviourKind.Full
        && HasBaseCaseOf(other) && Market == other.Market && Redispatch == other.Redispatch && Later == other.Later
        && FlowBased == other.FlowBased with { SlackBuses = FlowBased.SlackBuses } && Holdings.IsLike(other.Holdings);
}
