using Windfall.Grid;
using Windfall.Markets.Operation;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>
/// Redispatch over a window, with a state of its own. Storage moves like any order, and final output keeps to ramp limits. A snapshot that
/// the grid can carry is left alone unless one of those moves in it, and even then no other move there is allowed to pay for itself.
/// </summary>
internal sealed class RedispatchWindow : IDisposable
{
    private readonly MarketModel model;
    private readonly GridCheck grid;
    private readonly WindowMarket<MoveBook> moves;
    private readonly TradeTolls tolls;
    private readonly List<Period> periods = [];
    private readonly FarmHour[] farms;
    private readonly double[] busPrice;
    private BorderMarkup[] borders = [];
    private DayAheadWindow market = null!;

    // Of the window before, if that moved.
    private Overlap? overlap;

    public RedispatchWindow(MarketModel model, PowerFlow flow, Watch watch)
    {
        (this.model, grid, farms) = (model, new GridCheck(model, flow), new FarmHour[model.Farms.Length]);
        busPrice = new double[model.Network.Buses.Length];
        var shape = new TrueOrders(model, model.Network);
        moves = new(model.Physical, model.Network, () => new MoveBook(shape), flow, watch)
        {
            ClosesCycles = model.Timetable.IsOneWindow,
            OwnWidths = [BorderMarkup.ColumnCount(model), model.Later.EndsOnTruth ? model.Zones.Count : 0],
        };
        tolls = new TradeTolls(model.Zones, moves);
    }

    /// <summary>False if the whole window was left alone, so that the final state is the day-ahead one.</summary>
    public bool HasMoved { get; private set; }

    /// <summary>Of a window that has moved.</summary>
    public WindowMarket<MoveBook> Moves => moves;

    public void Restart()
    {
        grid.Restart();
        moves.Restart();
        overlap = null;
    }

    /// <param name="last">The last market to clear: the intraday market, if there is one.</param>
    /// <param name="start">The final state before the window.</param>
    /// <param name="aims">The nodal guide's.</param>
    /// <param name="nodal">The window's base case, if there is one.</param>
    public void Clear(DayAheadWindow last, CarriedState start, Aim[]? aims, Precedent? nodal)
    {
        var window = (market = last).Window;
        (var shared, overlap) = (overlap, null);
        HasMoved = !model.Later.EndsOnTruth || !start.IsLike(market.Start);
        for (var t = 0; t < window.Seen; t++)
        {
            Meet(t, nodal?.RentLimitOf(t));
            HasMoved |= !periods[t].IsCarried;
        }

        if (!HasMoved)
            return;
        if (nodal is not null)
            moves.Restart();
        if (moves.Open(window.First, window.Seen))
            AddOwnRows();
        for (var t = 0; t < window.Seen; t++)
        {
            for (var bus = 0; bus < busPrice.Length; bus++)
                busPrice[bus] = market.Market.Clearing.Periods[t].Price(bus);
            moves.Books[t].Load(periods[t].Orders, periods[t].StartMw, model.MovePrices, busPrice);
            moves.Clearing.Periods[t].Domain.SetPhysical(window.First + t);
            if (periods[t].IsCarried && model.Later.EndsOnTruth)
                HoldToPrices(t);
        }

        // Where the grid mostly carries the market's schedule, the stores go on following the market's plan.
        aims = 2 * periods.Take(window.Seen).Count(period => period.IsCarried) > window.Seen ? market.Aims : aims;
        var detour = Detour(model.Redispatch);
        moves.Load(start, aims?.Select(aim => aim.Under(detour)).ToArray(), market.Limits.At(window.Horizon, detour));
        for (var t = 0; t < window.Seen; t++)
            borders[t].Load(market.Market.Books[t].Truth, periods[t].DayAhead.VolumeMw, periods[t].Orders);
        for (var t = 0; t < window.Seen && model.Later.EndsOnTruth; t++)
            tolls.Set(t, periods[t].IsCarried ? market.Market.Clearing.Periods[t] : null);
        nodal?.Apply(moves.Clearing, shared?.Count ?? 0);
        shared?.Apply(moves.Program);
        if (!moves.Clear())
            throw model.NoAnswer(window.First, "redispatch");

        // Perfect redispatch ends where the base case did.
        if (nodal is not null && window.Seen > window.Kept && !model.Redispatch.IsPerfect)
            overlap = Overlap.Of(moves.Program, window.Kept);
    }

    /// <summary>Fills in a period's final schedule and line flows. Returns whether the grid could carry the volumes at the start.</summary>
    public bool Read(int t, Schedule final, Span<double> lineMw)
    {
        var (period, snapshot) = (periods[t], market.Window.First + t);
        period.StartMw.CopyTo(final.VolumeMw, 0);
        if (period.IsCarried && !(HasMoved && MovesCoupled(t)) && grid.TryCarry(snapshot, period.Orders, final, lineMw))
            return true;
        moves.Books[t].ReadFinal(moves.Clearing.Periods[t].VolumeMw, final.VolumeMw);
        moves.Clearing.Periods[t].ReadFlows(final.LinkMw, lineMw);
        return period.IsCarried;
    }

    public void Dispose()
    {
        grid.Dispose();
        moves.Dispose();
    }

    /// <summary>Beyond true costs, about the most that one move down and one up come to per MWh.</summary>
    private static double Detour(RedispatchSettings settings) =>
        (2 * settings.Markup.Default) + settings.CrossBorderMarkup + settings.DownCompensation.Default;

    private void AddOwnRows()
    {
        tolls.Restart();
        var (program, (first, width)) = (moves.Clearing.Program, moves.Program.OwnRuns[0]);
        if (borders.FirstOrDefault()?.Period != moves.Clearing.Period)
            borders = [.. moves.Clearing.Periods.Select((period, t) => new BorderMarkup(model, program, period, first + (t * width)))];
        Array.ForEach(borders, border => border.AddRows());
    }

    private void Meet(int t, RentLimit? limit)
    {
        var (truth, snapshot) = (market.Market.Books[t].Truth, market.Window.First + t);
        if (t == periods.Count)
            periods.Add(new Period(new RealTime(model), new Schedule(model.Network, truth.Count)));
        var period = periods[t];
        market.Readers[t].ReadFarms(snapshot, null, farms);
        market.Readers[t].ReadSchedule(farms, period.DayAhead);
        (period.Orders, period.StartMw) = period.RealTime.Meet(snapshot, truth, period.DayAhead.VolumeMw, farms);
        period.IsCarried = !market.FallsShort[t] && grid.CanCarry(snapshot, period.Orders, period.StartMw, limit);
    }

    /// <summary>What the market did not take at its price, such as withheld wind, is no cheaper than that price.</summary>
    private void HoldToPrices(int t)
    {
        var (book, orders) = (moves.Books[t], periods[t].Orders);
        for (var order = 0; order < orders.Count; order++)
        {
            if (orders.IsCoupled(order) || orders.IsSide[order])
                continue;
            var period = market.Market.Clearing.Periods[t];
            var (price, cost) = (period.Worth(order) - period.CurvePrice(order), orders.Price[order]);
            var whole = MovePrices.WholeCost(orders, order, busPrice);
            book.Price[order] = Math.Max(cost, price) + model.MovePrices.Surcharge(order, whole, up: true);
            book.Price[orders.Count + order] = Math.Min(cost, price) - model.MovePrices.Surcharge(order, whole, up: false);
        }
    }

    private bool MovesCoupled(int t)
    {
        var (orders, start, period) = (periods[t].Orders, periods[t].StartMw, moves.Clearing.Periods[t]);
        return Enumerable.Range(0, orders.FirstShedding)
            .Any(order => orders.IsCoupled(order) && Math.Abs(period.LevelMw(order) - start[order]) > Tolerances.Solver);
    }

    private sealed record Period(RealTime RealTime, Schedule DayAhead)
    {
        public TrueOrders Orders { get; set; } = null!;

        public double[] StartMw { get; set; } = [];

        public bool IsCarried { get; set; }
    }
}
