namespace Windfall.Markets.Windows;

internal static class PhysicalWindows
{
    /// <summary>Opens a window with everything offered at true cost, on the grid as it is.</summary>
    public static void OpenPhysical(this WindowMarket<TrueOrders> market, Window window)
    {
        market.Open(window.First, window.Seen);
        for (var t = 0; t < window.Seen; t++)
        {
            market.Books[t].Load(window.First + t);
            market.Clearing.Periods[t].Domain.SetPhysical(window.First + t);
        }
    }
}
