namespace Windfall.Markets;

/// <summary>How buses map to bidding zones.</summary>
internal enum Design { Nodal, OffshoreNodal, OffshoreZone, HomeMarket }

/// <summary>
/// How the day-ahead market sees the grid: advanced or standard hybrid coupling, net transfer capacities, or a domain from a file.
/// </summary>
internal enum Coupling { Ahc, Shc, Ntc, Published }

internal enum Formulation { Core, Kenis2023 }

internal enum BaseCase { Nodal, None }

/// <summary>How a change in a zone's net position is assumed to spread over its buses.</summary>
internal enum ShiftKey { Capacity, Dispatchable, Flat, Available }

internal sealed record MarketSettings
{
    public Design Design { get; init; } = Design.OffshoreZone;

    public Coupling Coupling { get; init; } = Coupling.Ahc;

    /// <summary>The price at which load with no value of its own is shed.</summary>
    public double ValueOfLostLoad { get; init; } = 4000;

    /// <summary>The price at which power that must run is dumped.</summary>
    public double PriceFloor { get; init; } = -500;

    /// <summary>Whether hubs in an onshore zone trade abroad only over the capacity that their wind leaves.</summary>
    public bool WindFirst { get; init; }

    /// <summary>How many snapshots clear together where storage or ramp limits couple them; null for about a day.</summary>
    public int? Window { get; init; }

    /// <summary>How many more each window sees; null for about a day, or as long as the slowest ramp takes.</summary>
    public int? Lookahead { get; init; }

    /// <summary>Whether a first pass over the whole study may tell windows what stored energy is worth beyond them.</summary>
    public bool AllowsGuide { get; init; } = true;

    /// <summary>
    /// Lowers the budget of the windows' tie rules. No study key sets it: it is there to show what happens past the budget.
    /// </summary>
    public int TieTries { get; init; } = int.MaxValue;
}

internal sealed record FlowBasedSettings
{
    public Formulation Formulation { get; init; } = Formulation.Core;

    /// <summary>
    /// Positions of at most one bus in each area. Only <see cref="Formulation.Kenis2023"/> depends on them, and needs them.
    /// </summary>
    public int[] SlackBuses { get; init; } = [];

    public BaseCase BaseCase { get; init; } = BaseCase.Nodal;

    public ShiftKey ShiftKey { get; init; } = ShiftKey.Capacity;

    /// <summary>By <see cref="Grid.Bus.Zone"/>, the share of a line's rating that the market always gets, 0 to 1.</summary>
    public ByName MinimumMargin { get; init; } = 0.7;

    /// <summary>The share of a line's rating that is held back, 0 to 1.</summary>
    public double ReliabilityMargin { get; init; }

    /// <summary>The least spread of PTDFs at which a line inside a zone is monitored.</summary>
    public double CneThreshold { get; init; }

    /// <summary>The share of a link's range that the day-ahead market gets.</summary>
    public double LinkShare { get; init; } = 1;

    /// <summary>The share of the summed line ratings that two zones may trade under <see cref="Coupling.Ntc"/>.</summary>
    public double NtcShare { get; init; } = 1;

    /// <summary>Whether every line must also hold after the loss of any other.</summary>
    public bool SecuresOutages { get; init; }

    /// <summary>Whether the results hold every limit of every snapshot.</summary>
    public bool WritesDomain { get; init; }
}

internal sealed record RedispatchSettings
{
    public bool Enabled { get; init; } = true;

    /// <summary>By carrier, a penalty per MWh moved, which steers redispatch and is no part of its cost.</summary>
    public ByName Markup { get; init; } = 0;

    /// <summary>A penalty per MWh that crosses a border between countries. It too only steers.</summary>
    public double CrossBorderMarkup { get; init; }

    /// <summary>By carrier, the share of its cost that a unit is paid on top when it moves up.</summary>
    public ByName UpPremium { get; init; } = 0;

    /// <summary>By carrier, the share of its saved cost that a unit keeps when it moves down.</summary>
    public ByName DownDiscount { get; init; } = 0;

    /// <summary>By carrier, paid per MWh moved down.</summary>
    public ByName DownCompensation { get; init; } = 0;

    /// <summary>Whether it weighs true costs alone, and so ends at the nodal outcome.</summary>
    public bool IsPerfect => Markup.Max + CrossBorderMarkup + UpPremium.Max + DownDiscount.Max + DownCompensation.Max == 0;
}
