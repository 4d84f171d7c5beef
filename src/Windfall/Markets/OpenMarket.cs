using Windfall.Grid;
using Windfall.Markets.Later;
using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>Clears a snapshot's bids once more, with no line limits and full links, to find what the grid kept out of the market.</summary>
internal sealed class OpenMarket(MarketModel model, BidBook bids, PowerFlow flow) : IDisposable
{
    public const string Stage = "schedule with full links, which the access guarantee needs";

    private readonly Clearing clearing = new(model.Open, [bids], flow);
    private readonly Traders? traders = TradersOf(model, bids);

    /// <summary>Traders nominate anew on the open grid, with the same error, so that its cost is not taken for the grid's.</summary>
    public static Traders? TradersOf(MarketModel model, BidBook bids) =>
        Traders.For(model, [.. Enumerable.Range(bids.Truth.Count, bids.Count - bids.Truth.Count).Select(bids.TrueOrderOf)]);

    /// <summary>Whether a limit that the open market lacks may have cost some farm volume in a cleared period.</summary>
    public static bool CanDiffer(MarketModel model, LinearProgram program, MarketPeriod period, BidBook bids)
    {
        // A farm that sold all it offered can sell no more, which spares most snapshots the clearing.
        var isCurtailed = false;
        for (var f = 0; f < model.Farms.Length && !isCurtailed; f++)
        {
            foreach (var order in bids.OffersOf(f))
                isCurtailed |= period.VolumeMw[order] < bids.UpperMw[order] - Tolerances.Primal;
        }

        return isCurtailed && ((!model.IsNodal && model.FlowBased.LinkShare < 1) || LineBinds(program, period));
    }

    /// <summary>Enters how much more each farm sells in the open market, and how much higher its price is there.</summary>
    public static void Compare(MarketModel model, MarketPeriod open, Span<FarmHour> farms)
    {
        for (var f = 0; f < farms.Length; f++)
        {
            var more = open.LevelMw(model.Farms[f].Order) - farms[f].ClearedMw;
            farms[f].KeptOutMw = more > Tolerances.Primal ? more : 0;
        }

        for (var f = 0; f < farms.Length && model.Holdings.Open == OpenNeed.Prices; f++)
        {
            var (farm, isHit) = (model.Farms[f], false);
            for (var other = 0; other < farms.Length && !isHit; other++)
                isHit = farms[other].KeptOutMw > 0 && model.Farms[other].Zone == farm.Zone && model.Farms[other].Fleet == farm.Fleet;
            farms[f].PriceLoss = isHit ? Math.Max(open.Price(farm.Generator.Bus) - farms[f].Price, 0) : 0;
        }
    }

    public void Restart() => clearing.Restart();

    /// <param name="market">Cleared, with its prices settled.</param>
    /// <param name="isFinal">False while farms bid, which is before anything is nominated.</param>
    public void Enter(Clearing market, Span<FarmHour> farms, bool isFinal)
    {
        if (!CanDiffer(model, market.Program, market.Period, bids))
            return;
        clearing.Period.Domain = market.Period.Domain;
        clearing.Holds.Clear();
        var snapshot = market.Period.Snapshot;
        if (isFinal && traders is not null)
            traders.Nominate(clearing, snapshot, () => Clear(snapshot, links: true));
        Clear(snapshot, links: false);
        if (model.Holdings.Open == OpenNeed.Prices)
            clearing.SettlePrices(shadowPrices: false);
        Compare(model, clearing.Period, farms);
    }

    public void Dispose() => clearing.Dispose();

    /// <summary>Under NTC, the limit on the trade between two zones stands for their lines.</summary>
    private static bool LineBinds(LinearProgram program, MarketPeriod period)
    {
        var (least, binds) = (Tolerances.Primal * period.Weight, false);
        for (var i = 0; i < period.LineRows.Count; i++)
            binds |= Math.Abs(period.LineRows[i].Row.Dual) > least;
        foreach (var row in period.Published?.Rows ?? [])
            binds |= Math.Abs(row.Dual) > least;
        for (var k = 0; k < period.Layout.Transfers.Count; k++)
            binds |= period.Layout.Transfers[k] is NtcTransfer && Math.Abs(program.ReducedCost[period.FirstTransfer + k]) > least;
        return binds;
    }

    private void Clear(int snapshot, bool links)
    {
        clearing.Period.Load(snapshot);
        if (!clearing.Optimise())
            throw model.NoAnswer(snapshot, Stage);
        clearing.Settle(volumes: true, links);
    }
}
