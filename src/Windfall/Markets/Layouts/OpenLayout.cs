namespace Windfall.Markets.Layouts;

/// <summary>The day-ahead market with no line limits and full links. Its ports are that market's, so it can share its domains.</summary>
internal sealed class OpenLayout : MarketLayout
{
    private readonly MarketLayout market;

    public OpenLayout(MarketModel model)
        : base(model.Network, model.Zones)
    {
        (market, NodeCount, Balances) = (model.DayAhead, model.DayAhead.NodeCount, model.DayAhead.Balances);
        market.NodeOfBus.CopyTo(NodeOfBus, 0);
        PricedNodes.AddRange(market.PricedNodes);
        Transfers.AddRange(market.Transfers.Select(transfer => transfer switch
        {
            LinkTransfer { Share: < 1 } link => link with { Share = 1 },
            NtcTransfer trade => trade with { Share = 1, Lines = [trade.Lines[0] with { RatingMw = double.PositiveInfinity }] },
            _ => transfer,
        }));

        // That formulation limits its links by its first borders.
        var full = market is Kenis2023Layout && model.FlowBased is { LinkShare: < 1 } settings
            ? new Kenis2023Layout(Network, model.Areas, Zones, model.Market.Coupling, settings with { LinkShare = 1 }, model.NewPowerFlow())
                .Borders
            : [];
        Borders.AddRange(full.Concat(market.Borders.Skip(full.Count)));
    }

    public override int GroupOf(int node) => market.GroupOf(node);
}
