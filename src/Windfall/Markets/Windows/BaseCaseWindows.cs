using Windfall.Markets.Guides;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>The base cases of a window, its look-ahead included.</summary>
/// <param name="Mw">By period, as <see cref="CapacityCalculation.ReadBaseCase"/> gives it.</param>
internal sealed record BaseWindow(double[][] Mw, bool AreTiesSettled, Precedent? Precedent)
{
    public static BaseWindow Read(Clearing cleared) => new(Volumes(cleared), cleared.AreTiesSettled, Precedent.Of(cleared));

    public static double[][] Volumes(Clearing cleared) => Array.ConvertAll(cleared.Periods, period =>
    {
        var mw = new double[CapacityCalculation.BaseCaseLength(period.Layout.Network)];
        CapacityCalculation.ReadBaseCase(period, mw);
        return mw;
    });
}

/// <summary>
/// Clears the base case through a stretch, window by window, with a state of its own. It starts each stretch at the guide's state and hangs
/// on no market, so a stretch that is cleared again, or by another case, has the same base cases.
/// </summary>
/// <param name="known">Where base cases are kept for later runs, if there will be any.</param>
/// <param name="runsAhead">Whether a second thread may keep it one window ahead.</param>
internal sealed class BaseCaseWindows(MarketModel model, Guide? guide, BaseCases? known, Watch watch, bool runsAhead) : IDisposable
{
    private readonly WindowMarket<TrueOrders> market =
        new(model.Physical, model.BaseCaseView, () => new TrueOrders(model, model.BaseCaseView), model.NewPowerFlow(), watch)
        {
            ClosesCycles = model.Timetable.IsOneWindow,
        };

    private readonly LimitPlan limits = guide?.Limits ?? LimitPlan.Even(model);
    private readonly List<BaseWindow?> found = [];
    private CarriedState state = null!;
    private Task<BaseWindow>? next;
    private int stretch = -1;

    /// <summary>Those of the stretch, if it has been cleared to its end and they were kept.</summary>
    public BaseWindow[]? Whole => found.Count > 0 && NextWindow is null && model.Timetable.StretchCount > 1 ? [.. found!] : null;

    private Window? NextWindow =>
        model.Timetable.Seam(stretch) + ((long)found.Count * model.Timetable.WindowLength) is var first
        && first < model.Timetable.Seam(stretch + 1) ? model.Timetable.WindowOf((int)first) : null;

    /// <param name="whole">What another worker found for that stretch.</param>
    public void Begin(int number, BaseWindow[]? whole = null)
    {
        if (number == stretch)
            return;
        stretch = number;
        found.Clear();
        found.AddRange(known?.Stretches.GetValueOrDefault(stretch) ?? whole ?? []);
        state = Guide.StartOf(guide, model, stretch);
        market.Restart();
    }

    /// <summary>Clears one more window before it is asked for. False if none is left.</summary>
    public bool ClearAhead() => NextWindow is { } window && Of(window) is not null;

    /// <summary>The windows of the stretch must be asked for in order, and may be so more than once.</summary>
    public BaseWindow Of(Window window)
    {
        var timetable = model.Timetable;
        var index = (window.First - timetable.Seam(stretch)) / timetable.WindowLength;
        if (index == found.Count)
        {
            found.Add(next?.GetAwaiter().GetResult() ?? Clear(window));
            var following = window.First + window.Kept;
            var isLast = following == timetable.Seam(stretch + 1);
            next = runsAhead && !isLast ? Task.Run(() => Clear(timetable.WindowOf(following))) : null;
            if (isLast)
                known?.Stretches[stretch] = [.. found!];
        }

        // A lone stretch is never cleared again, and would fill the memory.
        var result = found[index]!;
        found[index] = known is null && timetable.StretchCount == 1 ? null : result;
        return result;
    }

    public void Dispose()
    {
        // The solver must not be freed under a thread that is using it. If that thread failed, another fault is already on its way.
        ((Task?)next)?.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        market.Dispose();
    }

    private BaseWindow Clear(Window window)
    {
        market.OpenPhysical(window);
        market.Load(state, guide?.AimsOf(window, model.Timetable), limits.At(window.Horizon));
        if (!market.Clear())
            throw model.NoAnswer(window.First, "base case");
        state = market.StateAfter(window.Kept - 1);
        return BaseWindow.Read(market.Clearing);
    }
}
