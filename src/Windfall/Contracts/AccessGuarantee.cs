using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>Pays the home price for what the farm would also have sold with no line limits and full links.</summary>
/// <param name="CoversRevenue">Whether it also makes good the price that the farm lost on what it did sell.</param>
internal sealed record AccessGuarantee(bool CoversRevenue = false) : RentContract
{
    public override OpenNeed OpenNeed => CoversRevenue ? OpenNeed.Prices : OpenNeed.Volumes;

    // Both volumes are as cleared, since a MWh more that is sold is one less that is kept out.
    public override Formula Payment(Ledger history, int farm) => (in p) =>
        (Math.Max(p.HomePrice, 0) * p.Farms[farm].KeptOutMw) + (CoversRevenue ? p.Farms[farm].PriceLoss * p.Farms[farm].ClearedMw : 0);
}
