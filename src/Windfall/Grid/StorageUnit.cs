namespace Windfall.Grid;

/// <summary>A store that discharges up to capacity · MaxPu and charges up to capacity · −MinPu.</summary>
internal sealed record StorageUnit(string Name, int Bus, double CapacityMw, double CapacityMwh)
{
    public string Carrier { get; init; } = "";

    /// <summary>Emitted per MWh by which it ends emptier than it began; negative for the atmosphere.</summary>
    public double Co2TonnesPerMwh { get; init; }

    /// <summary>Zero or less.</summary>
    public Series MinPu { get; init; } = -1;

    /// <summary>Zero or more.</summary>
    public Series MaxPu { get; init; } = 1;

    /// <summary>Paid on what it discharges.</summary>
    public Series MarginalCost { get; init; } = 0;

    /// <summary>Zero or more. What does not fit is spilt.</summary>
    public Series InflowMw { get; init; } = 0;

    /// <summary>The share of what it charges that is stored, 0 to 1.</summary>
    public double StoreEfficiency { get; init; } = 1;

    /// <summary>The share of what leaves the store that is discharged; above 0 and at most 1.</summary>
    public double DispatchEfficiency { get; init; } = 1;

    /// <summary>The share of stored energy lost per hour.</summary>
    public double StandingLoss { get; init; }

    public double InitialMwh { get; init; }

    /// <summary>Whether it must end as full as it starts, in place of starting at <see cref="InitialMwh"/>.</summary>
    public bool IsCyclic { get; init; }

    /// <summary>
    /// Whether it is one of PyPSA's stores, which lose nothing on the way in or out, and are paid their marginal cost on what they take.
    /// Its power is only what its bus can pass on.
    /// </summary>
    public bool IsStore { get; init; }

    /// <summary>How far beyond its power its order reaches, so that a store's power is never a limit with a price of its own.</summary>
    public double Headroom { get; init; } = 1;

    /// <summary>The least that it ever holds; a store's may be negative.</summary>
    public double FloorMwh { get; init; }

    /// <summary>Bounds on its state at each snapshot's end, where they are narrower than its floor and its capacity.</summary>
    public (Series Least, Series Most)? StateBounds { get; init; }

    /// <summary>What it must discharge; zero or more.</summary>
    public Series LeastDischargePu { get; init; } = 0;

    /// <summary>What it must charge; zero or more.</summary>
    public Series LeastChargePu { get; init; } = 0;

    /// <summary>Per hour and MW squared of what it discharges; not negative.</summary>
    public Series QuadraticCost { get; init; } = 0;

    /// <summary>Per MWh in store and hour.</summary>
    public Series HoldingCost { get; init; } = 0;

    public Series SpillCost { get; init; } = 0;

    /// <summary>These count the MWh by which it ends emptier than it began.</summary>
    public LimitUse[] Uses { get; init; } = [];

    public bool IsForced => !LeastDischargePu.IsZero || !LeastChargePu.IsZero;

    /// <summary>Whether some later snapshot may ask for a certain state.</summary>
    public bool IsSteered => StateBounds is not null || IsForced;

    public double RoomMwh => CapacityMwh - FloorMwh;

    public (double Least, double Most) RangeMwh(int snapshot) =>
        StateBounds is var (least, most) ? (least[snapshot], most[snapshot]) : (FloorMwh, CapacityMwh);
}
