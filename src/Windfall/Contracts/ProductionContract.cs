using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>A contract that pays each MWh a premium that depends on a reference price.</summary>
internal abstract record ProductionContract : StruckContract
{
    public ReferencePrice Reference { get; init; } = new();

    public override bool NeedsHomePrice => Reference.AtHome;

    public override bool HangsOnOtherHours => base.HangsOnOtherHours || Reference.Period != ReferencePeriod.Hour;

    public override Formula Payment(Ledger history, int farm)
    {
        var reference = Reference.For(history, farm);
        return (in p) => VolumeMw(p) * Premium(reference(p));
    }

    public override Formula AssumedRevenue(Ledger history, int farm)
    {
        var reference = Reference.For(history, farm);
        return (in p) => VolumeMw(p) * reference(p);
    }

    public override void Check(MarketModel model)
    {
        base.Check(model);
        Reference.Check(model.Network, Place);
    }

    protected abstract double Premium(double referencePrice);

    /// <summary>What it pays on.</summary>
    protected virtual double VolumeMw(in Position position) => position.ClearedMw;
}
