using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>
/// The day-ahead market of a window, which can clear again and again on the same domains as the farms change their offers.
/// </summary>
/// <param name="further">The further steps of the farms' bids, as <see cref="BidBook"/> takes them.</param>
internal sealed class DayAheadWindow(MarketModel model, int[] further, LimitPlan limits, PowerFlow flow, Watch watch) : IDisposable
{
    private readonly CapacityCalculation capacity = new(model, flow);

    public WindowMarket<BidBook> Market { get; } =
        new(model.DayAhead, model.DayAheadView, () => new BidBook(model, new TrueOrders(model, model.DayAheadView), further), flow, watch)
        {
            ClosesCycles = model.Timetable.IsOneWindow,
        };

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
        (Window, Start, Aims) = (window, start, aims);
        if (Market.Open(window.First, window.Seen))
        {
            Readers =
                [.. Market.Clearing.Periods.Select((period, t) =>
                    new DayAheadReader(model, Market.Books[t], Market.Clearing.Program, period))];
        }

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
        Market.Load(Start, Aims, limits.At(Window.Horizon));
        if (!Market.Clear())
            throw model.NoAnswer(Window.First, "day-ahead schedule");
        copies?.Add(BaseWindow.Read(Market.Clearing));
        Market.Clearing.SettlePrices(shadowPrices: true);
    }

    public void Dispose() => Market.Dispose();
}
