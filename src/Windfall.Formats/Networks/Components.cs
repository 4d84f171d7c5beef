using Windfall.Tables;
using static Windfall.Formats.Networks.ComponentColumn;

namespace Windfall.Formats.Networks;

/// <summary>The tables of a network and their columns. Names, units and defaults are PyPSA's, with a few columns added.</summary>
internal static class Components
{
    private const double None = double.NaN;

    // Units do run a little above their nominal power, and lines far above it in the cold. Beyond that it is a percentage.
    private static readonly Bounds PerUnit = new(-2, 2) { IsShare = true };
    private static readonly Bounds Loading = new(0, 5) { IsShare = true };
    private static readonly Bounds Rating = new(0, double.PositiveInfinity);
    private static readonly Bounds Unlimited = new(double.NegativeInfinity, double.PositiveInfinity);

    private static readonly ComponentColumn Active = Flag("active", true, "If false, the row is left out.");

    private static readonly ComponentColumn[] Ends =
        [Bus("bus0", "The bus from which flow counts as positive."), Bus("bus1", "The other end.")];

    private static readonly ComponentColumn[] Dispatch =
    [
        Flag("committable", false, "") with { Needs = Omission.Commitment },
        Unmodelled("marginal_cost_quadratic", 0, Omission.QuadraticCosts),
        Unmodelled("p_set", None, Omission.FixedDispatch),
    ];

    public static Component Buses { get; } = new("buses", "bus",
    [
        Number("v_nom", "kV", 1, "Nominal voltage.", Bounds.Positive),
        Text("carrier", "`DC` for a bus of a passive DC grid; all else counts as AC."),
        Number("x", "degrees", None, "Longitude, for maps."),
        Number("y", "degrees", None, "Latitude, for maps."),
        Text("zone", "The bidding zone; for an offshore bus, its home zone. Falls back to `country`, then to one zone `ALL`."),
        Text("country", "The country in the results, which falls back to `zone`; and the zone where `zone` is empty."),
        Flag("offshore", false, "True at sea."),
        Text("offshore_zone", "The zone under `offshore-zone`; an empty cell stays at home. Without the column, all at sea form `OBZ`."),
        Active,
    ]);

    public static Component Lines { get; } = new("lines", "line",
    [
        .. Ends,
        Number("x", "ohm", 0, "Reactance. Not 0 between AC buses; negative for series compensation."),
        Number("r", "ohm", 0, "Resistance. Takes the place of `x` between DC buses."),
        .. Capacity("s_nom", "MW", "Nominal rating; `inf` for no limit.", Rating),
        Varying("s_max_pu", "per unit", 1, "The share of `s_nom` that may flow.", Loading),
        Text("type", "A line type, which sets `x` and `r` from `length` and `num_parallel`."),
        Number("length", "km", 0, "Used only with a `type`.", Bounds.NotNegative),
        Number("num_parallel", "", 1, "Circuits. Used only with a `type`, and leaves `s_nom` alone.", Bounds.NotNegative),
        Active,
    ]);

    public static Component Transformers { get; } = new("transformers", "transformer",
    [
        .. Ends,
        Number("x", "per unit", 0, "Reactance on the transformer's own `s_nom`. Not 0."),
        .. Capacity("s_nom", "MW", "Nominal rating. Not 0.", Bounds.NotNegative),
        Varying("s_max_pu", "per unit", 1, "The share of `s_nom` that may flow.", Loading),
        Number("tap_ratio", "", 1, "Multiplies the reactance.", Bounds.Positive),
        Number("phase_shift", "degrees", 0, "Flow is (θ0 − θ1 − shift) / reactance.", new Bounds(-360, 360)),
        Text("type", "A transformer type, which sets `x`, `s_nom`, `tap_ratio` and `phase_shift`."),
        Number("tap_position", "", 0, "Used only with a `type`."),
        Number("num_parallel", "", 1, "Divides the reactance. Used only with a `type`, and leaves `s_nom` alone.", Bounds.NotNegative),
        Active,
    ]);

    public static Component Links { get; } = new("links", "link",
    [
        .. Ends,
        .. Capacity("p_nom", "MW", "Capacity.", Bounds.NotNegative),
        Varying("p_min_pu", "per unit", 0, "The least flow. At 0 the link is one-way; write -1 for both ways.", PerUnit),
        Varying("p_max_pu", "per unit", 1, "The most flow.", PerUnit),
        Varying("marginal_cost", "per MWh", 0, "Paid on flow in either direction. Not negative on a two-way link."),
        Fixed("efficiency", 1, "The share of what is sent that arrives, in either direction.", Bounds.PositiveShare, Omission.LinkLosses),
        Active,
        .. Dispatch,
        Unmodelled("ramp_limit_up", None, Omission.Ramps),
        Unmodelled("ramp_limit_down", None, Omission.Ramps),
        Unmodelled("delay", 0, Omission.LinkDelays),
        Text("bus2", "") with { Needs = Omission.MultiPort },
        Text("bus3", "") with { Needs = Omission.MultiPort },
        Text("bus4", "") with { Needs = Omission.MultiPort },
    ]);

    public static Component Generators { get; } = new("generators", "generator",
    [
        Bus("bus", "The bus that it feeds."),
        .. Capacity("p_nom", "MW", "Capacity.", Bounds.NotNegative),
        Varying("p_min_pu", "per unit", 0, "The least output. Above 0 it must run; below 0 it can consume.", PerUnit),
        Varying("p_max_pu", "per unit", 1, "Availability.", PerUnit),
        Varying("marginal_cost", "per MWh", 0, "If empty, it is worked out from the four columns below."),
        Number("fuel_price", "per GJ", 0, "The price of fuel."),
        Number("co2_per_gj", "kg/GJ", 0, "CO2 emitted per unit of fuel."),
        Number("efficiency", "per unit", 1, "Power out over fuel in. Above 0 and at most 1 where it is used.", Unlimited),
        Number("variable_cost", "per MWh", 0, "Running cost beside fuel and CO2."),
        Number("sign", "", 1, "Multiplies the output: -1 makes it a consumer. Not 0."),
        Fixed("ramp_limit_up", None, "The most that output rises in one snapshot, as a share of `p_nom`.", Rating, Omission.Ramps),
        Fixed("ramp_limit_down", None, "The most that it falls.", Rating, Omission.Ramps),
        Text("carrier", "The technology."),
        Text("owner", "Who bids for it."),
        Active,
        .. Dispatch,
        Unmodelled("e_sum_min", double.NegativeInfinity, Omission.EnergyLimits),
        Unmodelled("e_sum_max", double.PositiveInfinity, Omission.EnergyLimits),
    ]);

    public static Component StorageUnits { get; } = new("storage_units", "storage unit",
    [
        Bus("bus", "The bus that it stands at."),
        .. Capacity("p_nom", "MW", "Power.", Bounds.NotNegative),
        Varying("p_min_pu", "per unit", -1, "The most that it charges, as a negative share.", new Bounds(-10, 0) { IsShare = true }),
        Varying("p_max_pu", "per unit", 1, "The most that it discharges.", new Bounds(0, 10) { IsShare = true }),
        Number("max_hours", "h", 1, "It holds `p_nom` times this.", Bounds.NotNegative),
        Number("efficiency_store", "per unit", 1, "The share of what it charges that is stored.", Bounds.Share),
        Number("efficiency_dispatch", "per unit", 1, "The share of what leaves the store that is discharged.", Bounds.PositiveShare),
        Varying("marginal_cost", "per MWh", 0, "Paid on what it discharges."),
        Number("standing_loss", "per unit", 0, "The share of stored energy that is lost in an hour.", Bounds.Share),
        Varying("inflow", "MW", 0, "What flows in by itself. What does not fit is spilt.", Bounds.NotNegative),
        Number("state_of_charge_initial", "MWh", 0, "What it holds at the start, unless it is cyclic.", Bounds.NotNegative),
        Flag("cyclic_state_of_charge", false, "If true, it ends as full as it starts."),
        Text("carrier", "The technology."),
        Active,
        Unmodelled("marginal_cost_quadratic", 0, Omission.QuadraticCosts),
        Unmodelled("p_set", None, Omission.FixedDispatch),
        Unmodelled("p_dispatch_set", None, Omission.FixedDispatch),
        Unmodelled("p_store_set", None, Omission.FixedDispatch),
        Unmodelled("state_of_charge_set", None, Omission.StorageTargets),
        Unmodelled("spill_cost", 0, Omission.StorageCosts),
        Unmodelled("marginal_cost_storage", 0, Omission.StorageCosts),
        Unmodelled("sign", 1, Omission.StorageSigns),
    ]);

    public static Component Loads { get; } = new("loads", "load",
    [
        Bus("bus", "The bus that it draws from."),
        Varying("p_set", "MW", 0, "Demand. A negative load injects."),
        Number("sign", "", -1, "1 makes it inject. Not 0."),
        Number("voll", "per MWh", None, "The value of lost load; `market.voll` if empty.", Bounds.NotNegative),
        Active,
    ]);

    public static Component LineTypes { get; } = new("line_types", "line type",
    [
        Number("x_per_length", "ohm/km", 0, "Reactance of one circuit."),
        Number("r_per_length", "ohm/km", 0, "Resistance of one circuit."),
    ]);

    public static Component TransformerTypes { get; } = new("transformer_types", "transformer type",
    [
        Number("s_nom", "MW", 0, "Nominal rating.", Bounds.NotNegative),
        Number("vsc", "percent", 0, "Short-circuit voltage.", Bounds.NotNegative),
        Number("vscr", "percent", 0, "Its real part.", Bounds.NotNegative),
        Number("phase_shift", "degrees", 0, "The transformer's shift.", new Bounds(-360, 360)),
        Number("tap_neutral", "", 0, "The tap position at which the ratio is 1."),
        Number("tap_step", "percent", 0, "What each position adds to the ratio."),
    ]);

    public static Component[] All { get; } =
        [Buses, Lines, Transformers, Links, Generators, StorageUnits, Loads, LineTypes, TransformerTypes];

    private static ComponentColumn[] Capacity(string name, string unit, string meaning, Bounds bounds) =>
    [
        Number(name, unit, 0, meaning, bounds),
        // Solvers leave traces below zero.
        Number($"{name}_opt", unit, None, $"The capacity in a solved network; takes the place of `{name}`.", Unlimited),
        Flag($"{name}_extendable", false, $"If true, `{name}_opt` must be given."),
    ];

    private static ComponentColumn Fixed(string name, double neutral, string meaning, Bounds bounds, Omission ifVarying) =>
        Varying(name, "per unit", neutral, meaning, bounds) with { Needs = ifVarying, IsModelledIfFixed = true };

    private static ComponentColumn Unmodelled(string name, double neutral, Omission needs) =>
        Varying(name, "", neutral, "", Unlimited) with { Needs = needs };
}
