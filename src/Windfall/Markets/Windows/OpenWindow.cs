using Windfall.Grid;
using Windfall.Markets.Later;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>
/// The <see cref="OpenMarket"/> of a window. It starts from the market's own state and has the same aims, so storage and ramps answer to
/// the open grid within the window, and nothing of it is carried on.
/// </summary>
internal sealed class OpenWindow(MarketModel model, DayAheadWindow market, PowerFlow flow, Watch watch) : IDisposable
{
    private WindowMarket<BidBook>? open;
    private Traders? traders;
    private BidBook[] books = [];
    private bool isCleared;

    /// <summary>Null if no contract needs it.</summary>
    public static OpenWindow? For(MarketModel model, DayAheadWindow market, PowerFlow flow, Watch watch) =>
        model.Holdings.Open == OpenNeed.None ? null : new(model, market, flow, watch);

    public void Restart() => open?.Restart();

    /// <summary>Call it for each period of the cleared window, in order. The window clears again when a period first needs it.</summary>
    public void Enter(int t, Span<FarmHour> farms, SnapshotResult result)
    {
        isCleared &= t > 0;
        var real = market.Market.Clearing;
        if (!OpenMarket.CanDiffer(model, real.Program, real.Periods[t], market.Market.Books[t]))
            return;
        if (!isCleared)
            result.HasUnsettledTies |= !Clear();
        isCleared = true;
        OpenMarket.Compare(model, open!.Clearing.Periods[t], farms);
    }

    public void Dispose() => open?.Dispose();

    /// <summary>Returns whether all ties were settled.</summary>
    private bool Clear()
    {
        if (open is null || books != market.Market.Books)
        {
            open?.Dispose();
            var shared = new Queue<BidBook>(books = market.Market.Books);
            open = new(model.Open, model.DayAheadView, shared.Dequeue, flow, watch) { ClosesCycles = market.Market.ClosesCycles };
            traders = OpenMarket.TradersOf(model, books[0]);
        }

        open.Open(market.Window.First, market.Window.Seen);
        for (var t = 0; t < books.Length; t++)
            open.Clearing.Periods[t].Domain = market.Market.Clearing.Periods[t].Domain;
        open.Clearing.Holds.Clear();
        traders?.Nominate(open.Clearing, market.Window.First, ClearVolumes);
        ClearVolumes();
        if (model.Holdings.Open == OpenNeed.Prices)
            open.Clearing.SettlePrices(shadowPrices: false);
        return open.Clearing.AreTiesSettled;
    }

    private void ClearVolumes()
    {
        open!.Load(market.Start, market.Aims, market.Limits.At(market.Window.Horizon));
        if (!open.Clear())
            throw model.NoAnswer(market.Window.First, OpenMarket.Stage);
    }
}
