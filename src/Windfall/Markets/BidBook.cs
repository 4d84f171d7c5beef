namespace Windfall.Markets;

/// <summary>The day-ahead market's orders as bid: the true ones, and after those the further steps of bids that have several.</summary>
internal sealed class BidBook : OrderBook
{
    private readonly Farm[] farms;
    private readonly int[] further;
    private readonly int[][] parts;

    /// <param name="further">For each further step, its true order.</param>
    public BidBook(MarketModel model, TrueOrders truth, int[] further)
        : base(truth, [.. Enumerable.Range(0, truth.Count), .. further])
    {
        (farms, Truth, this.further, parts) = (model.Farms, truth, further, new int[truth.Count][]);
    }

    public TrueOrders Truth { get; }

    public override int[] PartsOf(int order) => parts[order] ??= FindParts(order);

    /// <summary>The orders that a farm may fill.</summary>
    public int[] OffersOf(int farm) => PartsOf(farms[farm].Order);

    public int TrueOrderOf(int order) => order < Truth.Count ? order : further[order - Truth.Count];

    /// <summary>Offers everything at true cost. The true orders must hold the snapshot.</summary>
    public void Open()
    {
        Truth.LowerMw.CopyTo(LowerMw, 0);
        Truth.UpperMw.CopyTo(UpperMw, 0);
        Truth.Price.CopyTo(Price, 0);
        Truth.FixedMw.CopyTo(FixedMw, 0);
        for (var order = Truth.Count; order < Count; order++)
            Set(order, 0, 0, 0);
    }

    private int[] FindParts(int order) =>
        [order, .. Enumerable.Range(Truth.Count, further.Length).Where(step => TrueOrderOf(step) == order)];
}
