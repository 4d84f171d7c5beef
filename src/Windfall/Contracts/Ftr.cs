using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>A financial transmission right from the farm to its home zone. An option never charges the farm; an obligation does.</summary>
internal sealed record Ftr(double VolumeMw, bool IsObligation = false) : RentContract
{
    /// <summary>What the farm pays for it per MW and hour; null for the fair price, which is what it pays that farm on average.</summary>
    public double? Price { get; init; } = 0;

    public override Formula Payment(Ledger history, int farm) =>
        (in p) => VolumeMw * (IsObligation ? p.HomePrice - p.Price : Math.Max(p.HomePrice - p.Price, 0));

    public override double Fee(Ledger history, int farm) =>
        (VolumeMw * Price) ?? Portfolio.Mean(history, farm, (this with { Price = 0, Share = 1 }).Terms(history, farm));
}
