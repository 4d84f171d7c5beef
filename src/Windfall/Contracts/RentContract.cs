namespace Windfall.Contracts;

/// <summary>A transmission right, which gives the farm back some of its home price out of congestion rent.</summary>
internal abstract record RentContract : Contract
{
    public override Payer Payer => Payer.Rent;

    public override bool NeedsHomePrice => true;
}
