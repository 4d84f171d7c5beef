namespace Windfall.Contracts;

/// <summary>A two-sided contract on what the farm could produce, so that its bids do not move the payment.</summary>
internal sealed record Capability : ProductionContract
{
    public override bool MovesMargin => false;

    protected override double Premium(double referencePrice) => Strike - referencePrice;

    protected override double VolumeMw(in Position position) => position.AvailableMw;
}
