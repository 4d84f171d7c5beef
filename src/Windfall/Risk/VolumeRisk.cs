using Windfall.Markets;

namespace Windfall.Risk;

/// <summary>Where some farms' wind went. Available is cleared plus withheld plus the three kinds of day-ahead curtailment.</summary>
internal sealed class VolumeRisk
{
    private readonly Ledger ledger;
    private readonly int[] farms;

    public VolumeRisk(Ledger ledger, IEnumerable<int> farms)
    {
        (this.ledger, this.farms) = (ledger, [.. farms]);
        foreach (var farm in this.farms)
        {
            if (ledger.Model.Holdings.Unpaid(ledger.Farms[farm].Order) > 0)
                BuyBack += ledger.Total(t => ledger.BuyBack(t, farm));
            var atSea = ledger.Farms[farm].IsInOffshoreZone;
            for (var t = 0; t < ledger.Snapshots.Length; t++)
                Add(ledger[t, farm], ledger.Snapshots[t].Hours, atSea, ledger.Model.Forecast.ImbalanceSpread);
        }
    }

    public CurtailedHours Hours => field ??= new(ledger, farms);

    /// <summary>Whether the study found <see cref="KeptOutMwh"/>, as it does for an access guarantee.</summary>
    public bool KnowsKeptOut => ledger.Model.Holdings.Open != OpenNeed.None;

    /// <summary>What would also have been sold with no line limits and full links.</summary>
    public double KeptOutMwh { get; private set; }

    /// <summary>Paid for what redispatch turned down, where curtailment is unpaid.</summary>
    public double BuyBack { get; }

    public double AvailableMwh { get; private set; }

    /// <summary>With the true wind, not its forecast.</summary>
    public double TrueAvailableMwh => ledger.Model.Forecast.IsPerfect
        ? AvailableMwh
        : farms.Select(farm => ledger.Model.Network.Generators[ledger.Farms[farm].Order])
            .Sum(unit => ledger.Total(t => unit.CapacityMw * unit.MaxPu[t]));

    public double ClearedMwh { get; private set; }

    public double DeliveredMwh { get; private set; }

    public double WithheldMwh { get; private set; }

    /// <summary>Curtailed in an offshore zone because the domain had no room.</summary>
    public double CapacityCalculationMwh { get; private set; }

    /// <summary>Curtailed in an offshore zone because the market gave the room to others, or had no use for the power.</summary>
    public double CapacityAllocationMwh { get; private set; }

    /// <summary>Offered and not cleared in a zone that has buses on land.</summary>
    public double HomeCurtailedMwh { get; private set; }

    /// <summary>Cleared and then turned down.</summary>
    public double RedispatchCurtailedMwh { get; private set; }

    /// <summary>Cleared at a price at or below zero.</summary>
    public double SoldAtZeroMwh { get; private set; }

    public double MarketRevenue { get; private set; }

    /// <summary>Shortfalls and surpluses alike.</summary>
    public double ImbalanceMwh { get; private set; }

    /// <summary>What the spread takes.</summary>
    public double ImbalanceCost { get; private set; }

    /// <summary>What surpluses get less what shortfalls pay, the spread included.</summary>
    public double ImbalancePayments { get; private set; }

    /// <summary>Sold and bought back alike.</summary>
    public double IntradayMwh { get; private set; }

    public double IntradayRevenue { get; private set; }

    /// <summary>The farms' total revenue, given what their contracts pay.</summary>
    public double RevenueWith(double payments) => MarketRevenue + payments + ImbalancePayments + IntradayRevenue - BuyBack;

    private void Add(in FarmHour hour, double hours, bool atSea, double spread)
    {
        IntradayMwh += hours * Math.Abs(hour.IntradayMw);
        IntradayRevenue += hours * hour.IntradayRevenue;
        ImbalanceMwh += hours * Math.Abs(hour.ImbalanceMw);
        ImbalanceCost += hours * spread * Math.Abs(hour.ImbalanceMw);
        ImbalancePayments += hours * hour.ImbalancePayment(spread);
        AvailableMwh += hours * hour.AvailableMw;
        ClearedMwh += hours * hour.ClearedMw;
        DeliveredMwh += hours * hour.DeliveredMw;
        WithheldMwh += hours * (hour.AvailableMw - hour.OfferedMw);
        CapacityCalculationMwh += hours * hour.CapacityCalculationMw;
        CapacityAllocationMwh += atSea ? hours * (hour.CurtailedMw - hour.CapacityCalculationMw) : 0;
        HomeCurtailedMwh += atSea ? 0 : hours * hour.CurtailedMw;
        RedispatchCurtailedMwh += hours * hour.TurnedDownMw;
        KeptOutMwh += hours * hour.KeptOutMw;
        SoldAtZeroMwh += PriceClasses.IsAtOrBelowZero(hour.Price) ? hours * hour.ClearedMw : 0;
        MarketRevenue += hours * hour.ClearedMw * hour.Price;
    }
}
