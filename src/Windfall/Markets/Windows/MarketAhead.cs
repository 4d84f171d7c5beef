using Windfall.Markets.Guides;

namespace Windfall.Markets.Windows;

/// <summary>
/// The day-ahead markets of a stretch, cleared before its turn from the guide's state. They still hold if only redispatch has missed the
/// seam, as national redispatch mostly does. Each is to the last bit what clearing it in its turn would give.
/// </summary>
internal sealed class MarketAhead(MarketModel model, DayAheadWindow market, BaseCaseWindows? baseCases, Guide? guide, Guide? marketGuide)
{
    // A stretch is held whole, so one with more columns than this is not cleared ahead.
    private const long MostColumns = 4_000_000;
    private readonly Dictionary<int, ClearedWindow> cleared = [];

    /// <summary>The market must have been restarted, and the base cases begun. It is left restarted.</summary>
    public void Clear(int stretch)
    {
        var timetable = model.Timetable;
        var (from, end) = (timetable.Seam(stretch), timetable.Seam(stretch + 1));
        var columns = (long)WindowMemory.ColumnsPerSnapshot(model) * timetable.Longest * (end - from) / timetable.WindowLength;
        if (cleared.ContainsKey(from) || columns > MostColumns)
            return;
        cleared.Clear();
        List<(int First, ClearedWindow Copy)> found = [];
        try
        {
            var state = Guide.StartOf(guide, model, stretch);
            for (var first = from; first < end; first += timetable.WindowLength)
            {
                var window = timetable.WindowOf(first);
                market.Open(window, state, marketGuide?.AimsOf(window, timetable), baseCases?.Of(window).Mw);
                market.Clear();
                found.Add((first, new(market.Market.Clearing)));
                state = market.Market.StateAfter(window.Kept - 1);
            }

            found.ForEach(window => cleared.Add(window.First, window.Copy));
        }
        finally
        {
            market.Market.Restart();
        }
    }

    /// <summary>Null if it was not cleared ahead.</summary>
    public ClearedWindow? Of(Window window) => cleared.GetValueOrDefault(window.First);
}
