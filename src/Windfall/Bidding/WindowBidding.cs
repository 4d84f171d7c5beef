using Windfall.Contracts;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Markets.Windows;
using Windfall.Optimization;

namespace Windfall.Bidding;

/// <summary>
/// Bidding where snapshots are coupled. The farms bid on each snapshot alone, in which storage and plants with ramp limits bid what other
/// hours made of them in the window's last clearing. The window then clears on the new offers, until those or the prices stand still.
/// </summary>
internal sealed class WindowBidding : IDisposable
{
    // Offers that still move after so many clearings of a window go round in circles.
    private const int MostRounds = 6;
    private readonly MarketModel model;
    private readonly BiddingSettings settings;
    private readonly Watch watch;
    private readonly int[] coupled;
    private readonly BidBook bids;
    private readonly DayAheadMarket alone;
    private readonly Behaviour behaviour;

    public WindowBidding(MarketModel model, PowerFlow flow, Portfolio portfolio, BiddingSettings settings, Watch watch)
    {
        (this.model, this.settings, this.watch) = (model, settings, watch);
        var truth = new TrueOrders(model, model.DayAheadView);
        coupled = [.. Enumerable.Range(0, truth.Count).Where(order => truth.IsCoupled(order) && !truth.IsSide[order])
            .Except(model.Farms.Select(farm => farm.Order))];
        bids = new BidBook(model, truth, [.. Behaviour.FurtherOffers(model, portfolio, settings), .. coupled]);

        // The window has fixed the directions that needed it.
        bids.Opposites.Clear();
        alone = new DayAheadMarket(model, bids, flow);
        behaviour = Behaviour.Create(alone, portfolio, settings)!;
    }

    /// <summary>By period of the last window.</summary>
    public BiddingOutcome[] Outcomes { get; private set; } = [];

    /// <summary>By period and bus, the prices at full offers.</summary>
    public double[][] FullPrice { get; private set; } = [];

    public void Restart() => alone.Restart();

    /// <summary>Starts from the window cleared at full offers, and leaves it cleared at the final ones.</summary>
    public void Bid(DayAheadWindow window)
    {
        var (count, mostRounds) = (window.Window.Seen, Math.Min(settings.MaxRounds, MostRounds));
        FullPrice =
            Array.ConvertAll(window.Market.Clearing.Periods, period => model.Network.Buses.Select((_, bus) => period.Price(bus)).ToArray());
        Outcomes = new BiddingOutcome[count];
        var (full, last) = (new Stand[count][], new Stand[count][]);
        for (var round = 1; round <= mostRounds; round++)
        {
            var before = FarmsOf(window);
            var changed = false;

            // The look-ahead only steers storage, so it is bid on once.
            for (var t = 0; t < (round == 1 ? count : window.Window.Kept); t++)
            {
                var stands = StandsOf(window, t);
                if (round == 1 || !stands.Zip(last[t]).All(pair => pair.First.IsLike(pair.Second, settings.Tolerance)))
                    changed |= BidOn(window, t, full[t] ??= stands, last[t] = stands);
            }

            if (!changed)
                return;
            window.Clear();
            var after = FarmsOf(window);
            int[] moved =
                [.. Enumerable.Range(0, window.Window.Kept).Where(t => Ledger.PriceMove(before[t], after[t]) >= settings.Tolerance)];
            if (round > 1 && moved is [])
                return;
            foreach (var t in round == mostRounds ? moved : [])
            {
                Open(window, t, full[t], StandsOf(window, t));
                Outcomes[t] = behaviour.Judge(Outcomes[t].Rounds, Array.ConvertAll(after[t], farm => farm.OfferedMw));
            }
        }
    }

    public void Dispose() => alone.Dispose();

    private FarmHour[][] FarmsOf(DayAheadWindow window) => [.. window.Readers.Select((reader, t) =>
    {
        var farms = new FarmHour[model.Farms.Length];
        reader.ReadFarms(window.Window.First + t, null, farms);
        return farms;
    })];

    /// <summary>Opens a period as a market of its own.</summary>
    private void Open(DayAheadWindow window, int t, Stand[] full, Stand[] now)
    {
        watch.Step();
        var snapshot = window.Window.First + t;
        bids.Truth.Load(snapshot);
        alone.Domain = window.Market.Clearing.Periods[t].Domain;
        alone.Open(snapshot);
        for (var i = 0; i < coupled.Length; i++)
        {
            // Withholding makes energy dearer, but a unit takes no more at the dearer price than it took when all was offered.
            var (steps, knot) = (bids.PartsOf(coupled[i]), Math.Clamp(full[i].Mw, now[i].LowerMw, now[i].UpperMw));
            var (low, high) = (Math.Min(full[i].Value, now[i].Value), Math.Max(full[i].Value, now[i].Value));
            (knot, high) = high - low < settings.Tolerance ? (now[i].UpperMw, low = full[i].Value) : (knot, high);
            bids.Set(steps[0], now[i].LowerMw, knot, low);
            bids.Set(steps[1], 0, now[i].UpperMw - knot, high);
        }
    }

    /// <summary>Lets the farms bid on one period, and enters their offers in the window. False if they are as before.</summary>
    private bool BidOn(DayAheadWindow window, int t, Stand[] full, Stand[] now)
    {
        Open(window, t, full, now);
        alone.Clear();
        var outcome = behaviour.Bid();
        Outcomes[t] = outcome with { Rounds = Outcomes[t].Rounds + outcome.Rounds };
        var (book, changed) = (window.Market.Books[t], false);
        for (var farm = 0; farm < model.Farms.Length; farm++)
        {
            // The farms' orders come first in both books.
            foreach (var order in book.OffersOf(farm))
            {
                changed |= Math.Abs(book.UpperMw[order] - bids.UpperMw[order]) > Tolerances.Primal
                    || book.Price[order] != bids.Price[order];
                (book.UpperMw[order], book.Price[order]) = (bids.UpperMw[order], bids.Price[order]);
            }
        }

        return changed;
    }

    private Stand[] StandsOf(DayAheadWindow window, int t) => Array.ConvertAll(coupled, order => StandOf(window, t, order));

    private Stand StandOf(DayAheadWindow window, int t, int order)
    {
        var (program, period) = (window.Market.Clearing.Program, window.Market.Clearing.Periods[t]);
        var (column, network) = (period.FirstOrder + order, model.DayAheadView);
        var (mw, lower, upper) = (program.Value[column], program.Lower[column], program.Upper[column]);
        if (order >= network.Generators.Length && bids.Truth.UnitOf(order) is var s)
        {
            // It can sell no more than it holds, and buy no more than fits.
            var (unit, hours) = (network.Storage[s], network.Snapshots[window.Window.First + t].Elapsed);
            var stored = window.Market.Storage.StoredMwh(t, s);
            upper = double.MinNumber(upper, mw + ((stored - unit.FloorMwh) * unit.DispatchEfficiency / hours));
            lower = double.MaxNumber(lower, mw - ((unit.CapacityMwh - stored) / (unit.StoreEfficiency * hours)));
        }

        return new Stand(mw, lower, upper, (program.ReducedCost[column] / period.Weight) + period.Worth(order) - period.CurvePrice(order));
    }

    /// <summary>Where a coupled order stands in a clearing.</summary>
    /// <param name="Value">Its cost plus what other hours make of it.</param>
    private readonly record struct Stand(double Mw, double LowerMw, double UpperMw, double Value)
    {
        public bool IsLike(Stand other, double tolerance) => Math.Abs(Value - other.Value) < tolerance
            && Math.Abs(LowerMw - other.LowerMw) + Math.Abs(UpperMw - other.UpperMw) < Tolerances.VolumeTickMw;
    }
}
