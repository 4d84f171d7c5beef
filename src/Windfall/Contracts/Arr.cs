using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>An auction revenue right: what the FTR option would sell for, taken as its mean payment over the study.</summary>
internal sealed record Arr(double VolumeMw) : RentContract
{
    // A flat amount matters to a bid only where it can be suspended.
    public override bool HangsOnOtherHours => base.HangsOnOtherHours || Suspension is not null;

    public override Formula Payment(Ledger history, int farm)
    {
        var mean = Portfolio.Mean(history, farm, new Ftr(VolumeMw).Payment(history, farm));
        return (in _) => mean;
    }
}
