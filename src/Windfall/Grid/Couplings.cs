namespace Windfall.Grid;

/// <summary>Another bus that a converter is joined to.</summary>
/// <param name="PerMw">What it injects there for each MW that it injects at its own bus.</param>
internal readonly record struct Port(int Bus, Series PerMw);

/// <summary>
/// Makes a generator a converter: a link that the market sees as one order, which stands at its electric end if it has one.
/// </summary>
/// <param name="Link">The link's name. One whose directions differ in cost or losses is two converters.</param>
/// <param name="FlowPerMw">What leaves the link's first bus for each MW of the order.</param>
internal sealed record Conversion(string Link, Series FlowPerMw, Port[] Ports);

/// <summary>The most that output may move, as shares of the capacity that was online before and of that which is now.</summary>
internal sealed record OnlineRamp(double Before, double Now);

/// <summary>A linearised commitment: any share of the unit may be online, and its range shrinks with that share.</summary>
internal sealed record Commitment
{
    /// <summary>For starting the whole unit.</summary>
    public double StartCost { get; init; }

    public double StopCost { get; init; }

    /// <summary>Per hour that the whole unit is online.</summary>
    public Series StandByCost { get; init; } = 0;

    /// <summary>The share of its capacity that it must give, and so cannot stop.</summary>
    public Series MustRunPu { get; init; } = 0;

    /// <summary>For how many snapshots what has started stays online.</summary>
    public int LeastUp { get; init; }

    public int LeastDown { get; init; }

    public bool StartsOnline { get; init; } = true;

    /// <summary>For how many snapshots from the study's start the unit must be online.</summary>
    public int StaysUp { get; init; }

    public int StaysDown { get; init; }

    /// <summary>Null for no limit.</summary>
    public OnlineRamp? Rise { get; init; }

    public OnlineRamp? Fall { get; init; }

    /// <summary>How many snapshots a start or a stop has a say in.</summary>
    public int Memory => Math.Max(Math.Max(LeastUp, LeastDown), 1);
}

/// <summary>A limit on a sum over the whole study, such as the CO2 emitted. Its bounds may be infinite.</summary>
internal sealed record StudyLimit(string Name, double Least, double Most)
{
    /// <summary>Whether a use keeps it within 0.1%.</summary>
    public bool Allows(double use) =>
        use <= Most + (0.001 * Math.Abs(Most)) + Tolerances.VolumeTickMw
            && use >= Least - (0.001 * Math.Abs(Least)) - Tolerances.VolumeTickMw;

    public StudyLimit Less(double use) => this with { Least = Least - use, Most = Most - use };

    public StudyLimit Times(double share) =>
        this with { Least = double.IsFinite(Least) ? share * Least : Least, Most = double.IsFinite(Most) ? share * Most : Most };
}

/// <summary>What each MWh of a unit counts for in a limit.</summary>
/// <param name="Limit">The position in <see cref="Network.Limits"/>.</param>
internal readonly record struct LimitUse(int Limit, Series PerMwh);
