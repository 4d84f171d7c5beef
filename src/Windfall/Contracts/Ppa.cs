namespace Windfall.Contracts;

/// <summary>A power purchase agreement: a private buyer pays a fixed price, the strike, in place of the reference price.</summary>
/// <param name="BlockMw">The flat block that it buys; null for the output as produced.</param>
internal sealed record Ppa(double? BlockMw = null) : ProductionContract
{
    public override Payer Payer => Payer.Private;

    public override bool MovesMargin => BlockMw is null;

    protected override double Premium(double referencePrice) => Strike - referencePrice;

    protected override double VolumeMw(in Position position) => BlockMw ?? position.ClearedMw;
}
