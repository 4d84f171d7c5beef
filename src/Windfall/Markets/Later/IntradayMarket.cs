using Windfall.Grid;

namespace Windfall.Markets.Later;

/// <summary>The intraday market of one snapshot.</summary>
internal sealed class IntradayMarket : IDisposable
{
    private readonly MarketModel model;
    private readonly IntradayRules rules;
    private readonly Clearing clearing;
    private readonly DayAheadReader reader;

    /// <param name="further">The further steps of its bids.</param>
    public IntradayMarket(MarketModel model, int[] further, PowerFlow flow)
    {
        (this.model, rules, Orders) = (model, new IntradayRules(model), new TrueOrders(model, model.Network));
        var bids = new BidBook(model, Orders, further);
        clearing = new Clearing(model.DayAhead, [bids], flow);
        reader = new DayAheadReader(model, bids, clearing.Program, clearing.Period);
    }

    public TrueOrders Orders { get; }

    /// <inheritdoc cref="IntradayRules.FallsShort"/>
    public bool FallsShort { get; private set; }

    public void Restart() => clearing.Restart();

    /// <param name="cleared">The day-ahead market's period, whose schedule is <paramref name="dayAhead"/>.</param>
    public void Clear(MarketPeriod cleared, Schedule dayAhead, Schedule schedule, SnapshotResult result)
    {
        clearing.Holds.Clear();
        rules.Open(cleared, clearing, clearing.Period);
        clearing.Period.Load(result.Snapshot);
        if (!clearing.Optimise())
            throw model.NoAnswer(result.Snapshot, "intraday schedule");
        clearing.Settle(volumes: true, links: true);
        clearing.SettlePrices(shadowPrices: true);
        rules.Read(reader, dayAhead, Orders, schedule, result);
        FallsShort = rules.FallsShort(cleared, clearing.Period);
    }

    public void Dispose() => clearing.Dispose();
}
