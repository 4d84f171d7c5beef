namespace Windfall.Grid;

// Components name their buses by position in Network.Buses. Power is in MW and prices are money per MWh.

/// <param name="Zone">The bidding zone; for an offshore bus, its home zone.</param>
internal sealed record Bus(string Name, string Zone)
{
    public string Carrier { get; init; } = "";

    /// <summary>
    /// False for hydrogen, gas, heat and the like. Such a bus is in no zone, never at sea, and keeps a balance of its own.
    /// </summary>
    public bool IsElectric { get; init; } = true;

    public bool Offshore { get; init; }

    /// <summary>The zone of an offshore bus under the offshore-zone design; null keeps it at home.</summary>
    public string? OffshoreZone { get; init; }

    /// <summary>Whose accounts it counts in, in every design. Unless it is given, that is its zone.</summary>
    public string Country { get => field is { Length: > 0 } ? field : Zone; init; } = "";

    public double? Longitude { get; init; }

    public double? Latitude { get; init; }
}

/// <summary>A passive branch, line or transformer. Its flow from <c>Bus0</c> is susceptance · (θ0 − θ1 − shift).</summary>
/// <param name="Susceptance">MW per radian; never zero, and negative for series compensation.</param>
/// <param name="RatingMw">The limit in either direction; may be infinite.</param>
internal sealed record Line(string Name, int Bus0, int Bus1, double Susceptance, Series RatingMw)
{
    public double ShiftRadians { get; init; }

    /// <summary>For a phase shifter that is steered: how far, in radians, on top of the fixed shift.</summary>
    public (Series Least, Series Most)? ShiftRange { get; init; }
}

/// <summary>A controllable connection. Its flow from <c>Bus0</c> lies between capacity · MinPu and capacity · MaxPu.</summary>
internal sealed record Link(string Name, int Bus0, int Bus1, double CapacityMw)
{
    /// <summary>0 makes the link one-way, −1 two-way.</summary>
    public Series MinPu { get; init; } = 0;

    public Series MaxPu { get; init; } = 1;

    /// <summary>Paid on the flow in either direction; not negative on a link that can run both ways.</summary>
    public Series MarginalCost { get; init; } = 0;

    /// <summary>The share of what is sent that arrives, in either direction; above 0 and at most 1.</summary>
    public double Efficiency { get; init; } = 1;

    /// <summary>What <c>Bus1</c> receives when so much leaves <c>Bus0</c>. Both are negative in reverse.</summary>
    public double Delivered(double flowMw) => flowMw > 0 ? flowMw * Efficiency : flowMw / Efficiency;

    /// <summary>Adds what a flow injects at the two ends, times a factor.</summary>
    public void Inject(double flowMw, Span<double> busInjectionMw, double scale = 1)
    {
        busInjectionMw[Bus0] -= scale * flowMw;
        busInjectionMw[Bus1] += scale * Delivered(flowMw);
    }
}

/// <summary>A unit that offers capacity · MinPu to capacity · MaxPu at its marginal cost. Negative output is consumption.</summary>
internal sealed record Generator(string Name, int Bus, double CapacityMw)
{
    public Series MinPu { get; init; } = 0;

    public Series MaxPu { get; init; } = 1;

    public Series MarginalCost { get; init; } = 0;

    public string Carrier { get; init; } = "";

    /// <summary>Emitted per MWh that it injects.</summary>
    public Series Co2TonnesPerMwh { get; init; } = 0;

    /// <summary>Whether the study added it as one. Redispatch then takes it to have no carrier.</summary>
    public bool IsElectrolyser { get; init; }

    /// <summary>Who bids for it; null if it bids alone.</summary>
    public string? Owner { get; init; }

    /// <summary>False for a unit that capacity calculation does not foresee.</summary>
    public bool IsInBaseCase { get; init; } = true;

    /// <summary>The most that output may rise from one snapshot to the next, as a share of capacity.</summary>
    public double RampUpPu { get; init; } = double.PositiveInfinity;

    /// <summary>The most that it may fall.</summary>
    public double RampDownPu { get; init; } = double.PositiveInfinity;

    /// <summary>Output before the first snapshot, for the ramp limits; NaN if it is unknown.</summary>
    public double InitialMw { get; init; } = double.NaN;

    /// <summary>Per hour and MW squared; not negative.</summary>
    public Series QuadraticCost { get; init; } = 0;

    /// <summary>Whether it stands for lost load.</summary>
    public bool IsShedding { get; init; }

    /// <summary>Null for a plain generator.</summary>
    public Conversion? Conversion { get; init; }

    /// <summary>Null if it is always online. A committed unit has its ramp limits in here.</summary>
    public Commitment? Commitment { get; init; }

    public LimitUse[] Uses { get; init; } = [];

    public Port[] Ports => Conversion?.Ports ?? [];

    /// <summary>Whether other snapshots have a say in its output.</summary>
    public bool IsCoupled => HasRampLimit || Commitment is not null || Uses.Length > 0;

    public bool HasRampLimit => double.IsFinite(RampUpPu) || double.IsFinite(RampDownPu);

    public double RampUpMw => double.IsFinite(RampUpPu) ? RampUpPu * CapacityMw : RampUpPu;

    public double RampDownMw => double.IsFinite(RampDownPu) ? RampDownPu * CapacityMw : RampDownPu;

    public static Generator Electrolyser(string name, int bus, double capacityMw, double willingnessToPay) =>
        new(name, bus, capacityMw)
        {
            MinPu = -1,
            MaxPu = 0,
            MarginalCost = willingnessToPay,
            Carrier = "electrolyser",
            IsElectrolyser = true,
        };
}

/// <param name="DemandMw">Positive withdraws; negative is an injection that must run.</param>
internal sealed record Load(string Name, int Bus, Series DemandMw)
{
    /// <summary>Null takes the market's value.</summary>
    public double? ValueOfLostLoad { get; init; }
}

/// <param name="Label">The user's own text, which heads the snapshot's row in the results.</param>
/// <param name="Hours">The weight in every total and mean.</param>
/// <param name="Start">The calendar time as the label gives it, if it is a timestamp.</param>
internal readonly record struct Snapshot(string Label, double Hours = 1, DateTime? Start = null)
{
    /// <summary>Where the snapshots are repeated for several weather years: which repeat this is in, counted from 0.</summary>
    public int? WeatherYear { get; init; }

    /// <summary>The hours that pass for storage, if they differ from the weight.</summary>
    public double? StorageHours { get; init; }

    /// <summary>The name of the clock that <see cref="Start"/> is on, where the table's heading or its clock changes show it.</summary>
    public string? TimeZone { get; init; }

    public double Elapsed => StorageHours ?? Hours;

    /// <summary>The hours that count towards limits over the study, if they differ from the weight.</summary>
    public double? LimitHours { get; init; }

    public double Counted => LimitHours ?? Hours;

    /// <summary>For a snapshot that weighs nothing, the trace of weight by which its market still has prices.</summary>
    public double LeastWeight { get; init; }

    /// <summary>The weight of its costs in a window; above zero.</summary>
    public double Weight => Math.Max(Hours, LeastWeight);
}
