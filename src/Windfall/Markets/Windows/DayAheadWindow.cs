using Windfall.Grid;
using Windfall.Markets.Later;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>
/// The day-ahead market of a window, which can clear again and again on the same domains as the farms change their offers.
/// With the true wind and load, it is the intraday market.
/// </summary>
/// <param name="further">The further steps of the farms' bids, as <see cref="BidBook"/> takes them.</param>
/// <param name="view">Null for the day-ahead market's.</param>
internal sealed class DayAheadWindow(MarketModel model, int[] further, LimitPlan limits, PowerFlow flow, Watch watch, Network? view = null)
    : IDisposable
{
    private readonly CapacityCalculation capacity = new(model, flow);

    public WindowMarket<BidBook> Market { get; } = new(
        model.DayAhead, view ?? model.DayAheadView, () => new BidBook(model, new TrueOrders(model, view ?? model.DayAheadView), further),
        flow, watch)
    {
        ClosesCycles = model.Timetable.IsOneWindow,
    };

    /// <summary>By period, as <see cref="IntradayRules.FallsShort"/> finds. It is never so day-ahead.</summary>
    public bool[] FallsShort { get; } = new bool[model.Timetable.Longest];

    /// <summary>By period.</summary>
    public DayAheadReader[] Readers { get; private set; } = [];

    public Window Window { get; private set; }

    /// <summary>The state before the window.</summary>
    public CarriedState Start { get; private set; } = null!;

    public Aim[]? Aims { get; private set; }

    public LimitPlan Limits => limits;

    /// <summary>Starts a window with everything offered at true cost.</summary>
    /// <param name="baseCases">By period; null if the model needs none.</param>
    public void Open(Window window, CarriedState start, Aim[]? aims, double[][]? baseCases)
    {
        Open(window, start, aims);
        for (var t = 0; t < window.Seen; t++)
        {
            Market.Books[t].Truth.Load(window.First + t);
            Market.Books[t].Open();
            capacity.Calculate(window.First + t, baseCases?[t], Market.Clearing.Periods[t].Domain);
        }
    }

    /// <summary>Clears the offers as they now are, with all the tie rules.</summary>
    /// <param name="copies">If given, gets the outcome as a base case.</param>
    public void Clear(List<BaseWindow>? copies = null)
    {
        ClearVolumes();
        copies?.Add(BaseWindow.Read(Market.Clearing));
        Market.Clearing.SettlePrices(shadowPrices: true);
    }

    /// <summary>The same without the rules on prices.</summary>
    public void ClearVolumes()
    {
        Market.Load(Start, Aims, limits.At(Window.Horizon));
        if (!Market.Clear())
            throw model.NoAnswer(Window.First, view is null ? "day-ahead schedule" : "intraday schedule");
    }

    /// <summary>Clears the intraday market of a window whose day-ahead market has cleared.</summary>
    /// <param name="start">The intraday market's own state before the window.</param>
    public void Follow(DayAheadWindow dayAhead, CarriedState start, IntradayRules rules)
    {
        Open(dayAhead.Window, start, dayAhead.Aims);
        var (cleared, periods) = (dayAhead.Market.Clearing.Periods, Market.Clearing.Periods);
        for (var t = 0; t < periods.Length; t++)
            rules.Open(cleared[t], Market.Clearing, periods[t]);
        Clear();
        for (var t = 0; t < periods.Length; t++)
            FallsShort[t] = rules.FallsShort(cleared[t], periods[t]);
    }

    /// <summary>In the place of clearing a window that was opened afresh.</summary>
    public void Take(ClearedWindow copy)
    {
        Market.Load(Start, Aims, limits.At(Window.Horizon));
        copy.CopyTo(Market.Clearing);
    }

    public void Dispose() => Market.Dispose();

    private void Open(Window window, CarriedState start, Aim[]? aims)
    {
        (Window, Start, Aims) = (window, start, aims);
        if (Market.Open(window.First, window.Seen))
        {
            Readers =
                [.. Market.Clearing.Periods.Select((period, t) =>
                    new DayAheadReader(model, Market.Books[t], Market.Clearing.Program, period))];
        }

        Market.Clearing.Holds.Clear();
    }
}
