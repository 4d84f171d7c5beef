using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>
/// The day-ahead market of one snapshot, which can clear again and again on the same domain as the farms change their offers.
/// </summary>
internal sealed class DayAheadMarket : IDisposable
{
    private readonly BidBook bids;
    private readonly Clearing clearing;
    private readonly OffshoreExport? export;
    private readonly OpenMarket? open;
    private readonly DayAheadReader reader;
    private readonly FarmHour[] hours;
    private Stage stage;

    public DayAheadMarket(MarketModel model, BidBook bids, PowerFlow flow)
    {
        (Model, this.bids) = (model, bids);
        clearing = new Clearing(model.DayAhead, [bids], flow);
        export = OffshoreExport.For(model, flow);
        open = model.Holdings.Open == OpenNeed.None ? null : new OpenMarket(model, bids, flow);
        reader = new DayAheadReader(model, bids, clearing.Program, clearing.Period);
        hours = new FarmHour[model.Farms.Length];
    }

    private enum Stage { Offered, Optimised, Cleared }

    public MarketModel Model { get; }

    /// <summary>Fill it in, or share another, before <see cref="Open"/>.</summary>
    public Domain Domain
    {
        get => clearing.Period.Domain;
        set => clearing.Period.Domain = value;
    }

    /// <summary>For those who clear it on terms of their own, such as nominated flows.</summary>
    public Clearing Clearing => clearing;

    public BidBook Bids => bids;

    public int Snapshot { get; private set; }

    /// <summary>Whether every clearing, and not only the last, finds what the grid keeps out, if a contract needs that.</summary>
    public bool AlwaysOpens { get; set; }

    /// <summary>The farms' outcome as of the last <see cref="Clear"/>.</summary>
    public ReadOnlySpan<FarmHour> Farms => hours;

    public void Restart()
    {
        clearing.Restart();
        export?.Restart();
        open?.Restart();
    }

    /// <summary>Starts a snapshot with everything offered at true cost. The true orders must hold it.</summary>
    public void Open(int snapshot)
    {
        (Snapshot, stage) = (snapshot, Stage.Offered);
        bids.Open();
    }

    /// <summary>To be called after changing <see cref="Bids"/> or <see cref="Clearing"/> directly.</summary>
    public void Reopen() => stage = Stage.Offered;

    public double MarginalCost(int farm) => bids.Truth.Price[bids.OffersOf(farm)[0]];

    /// <summary>Sets a farm's first offer, which is never less than the farm must produce, at its marginal cost.</summary>
    public void Offer(int farm, double mw) => Offer(farm, 0, mw, MarginalCost(farm));

    public void Offer(int farm, int offer, double mw, double price)
    {
        var order = bids.OffersOf(farm)[offer];
        mw = Math.Max(mw, bids.LowerMw[order]);
        if (mw == bids.UpperMw[order] && price == bids.Price[order])
            return;
        (bids.UpperMw[order], bids.Price[order]) = (mw, price);
        stage = Stage.Offered;
    }

    /// <summary>Finds the least cost of the offers as bid, and some prices that fit it, without the tie rules.</summary>
    public double Optimise()
    {
        if (stage == Stage.Offered)
        {
            clearing.Period.Load(Snapshot);
            if (!clearing.Optimise())
                throw Model.NoAnswer(Snapshot, "day-ahead schedule");
            stage = Stage.Optimised;
        }

        return clearing.Program.Objective;
    }

    public double Price(int bus) => clearing.Period.Price(bus);

    /// <summary>Clears as far as the farms can tell: volumes and prices.</summary>
    public void Clear()
    {
        if (stage != Stage.Cleared)
            Settle(final: false);
    }

    /// <summary>Clears for good, and reads the schedule by true orders, the prices and the binding limits.</summary>
    public void Close(Schedule schedule, SnapshotResult result)
    {
        Settle(final: true);
        reader.Read(hours, schedule, result);
    }

    public void Dispose()
    {
        clearing.Dispose();
        export?.Dispose();
        open?.Dispose();
    }

    private void Settle(bool final)
    {
        Optimise();
        clearing.Settle(volumes: stage != Stage.Cleared, links: final);
        clearing.SettlePrices(shadowPrices: final);
        stage = Stage.Cleared;
        reader.ReadFarms(Snapshot, export, hours);
        if (final || AlwaysOpens)
            open?.Enter(clearing, hours, final);
    }
}
