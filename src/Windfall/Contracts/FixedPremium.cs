using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>Adds a fixed premium, the contract's strike, to each MWh.</summary>
internal sealed record FixedPremium : StruckContract
{
    public override Formula Payment(Ledger history, int farm) => (in p) => p.ClearedMw * Strike;
}
