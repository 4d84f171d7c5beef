using Windfall.Tables;
using static Windfall.Formats.Networks.ComponentColumn;

namespace Windfall.Formats.Networks;

/// <summary>The tables of a network and their columns. Names, units and defaults are PyPSA's, with a few columns added.</summary>
internal static class Components
{
    private const double None = double.NaN;

    // Units do run a little above their nominal power, and lines far above it in the cold. Beyond that it is a percentage.
    private static readonly Bounds PerUnit = new(-2, 2) { IsShare = true };
    private static readonly Bounds MustRun = PerUnit with { Min = 0 };
    private static readonly Bounds Loading = new(0, 5) { IsShare = true };
    private static readonly Bounds Rating = new(0, double.PositiveInfinity);
    private static readonly Bounds Angle = new(-360, 360);
    private static readonly Bounds Unlimited = new(double.NegativeInfinity, double.PositiveInfinity);

    private static readonly ComponentColumn Active = Flag("active", true, "If false, the row is left out.");

    private static readonly ComponentColumn[] Ends =
        [Bus("bus0", "The bus from which flow counts as positive."), Bus("bus1", "The other end.")];

    private static readonly ComponentColumn Quadratic =
        Varying("marginal_cost_quadratic", "per MW² h", 0, "A quadratic cost, which becomes ten steps.", Bounds.NotNegative)
            .Under(Omission.QuadraticCosts);

    private static readonly ComponentColumn Holding =
        Varying("marginal_cost_storage", "per MWh h", 0, "Paid on what it holds.").Under(Omission.StorageCosts);

    private static readonly ComponentColumn StandingLoss =
        Fixed("standing_loss", 0, "The share of stored energy that is lost in an hour.", Bounds.Share, Omission.StorageSeries);

    private static readonly ComponentColumn[] Dispatch =
    [
        Quadratic,
        SetPoint("p_set", "MW", "Fixes its dispatch.", Omission.FixedDispatch),
        Fixed("ramp_limit_up", None, "The most that it rises in one snapshot, as a share of `p_nom`.", Rating, Omission.Ramps),
        Fixed("ramp_limit_down", None, "The most that it falls.", Rating, Omission.Ramps),
        Number("p_init", "MW", None, "Its dispatch before the first snapshot, for the ramp limits."),
        Flag("committable", false, "If true, it is [committed](carriers.md#commitment) by the next ten columns.")
            .Under(Omission.Commitment),
        Number("start_up_cost", "money", 0, "For starting the whole unit.", Bounds.NotNegative),
        Number("start_up_cost_per_mw", "per MW", 0, "Adds this times `p_nom` to it.", Bounds.NotNegative),
        Number("shut_down_cost", "money", 0, "For stopping it.", Bounds.NotNegative),
        Varying("stand_by_cost", "per h", 0, "While the whole unit is online."),
        Number("min_up_time", "snapshots", 0, "How long it stays online after a start.", Bounds.NotNegative),
        Number("min_down_time", "snapshots", 0, "How long it stays off after a stop.", Bounds.NotNegative),
        Number("up_time_before", "snapshots", 1, "How long it has been online at the start; 0 if it is off.", Bounds.NotNegative),
        Number("down_time_before", "snapshots", 0, "How long it has been off.", Bounds.NotNegative),
        Number("ramp_limit_start_up", "per unit", None, "The most that it rises to as it starts.", Rating).Under(Omission.Ramps),
        Number("ramp_limit_shut_down", "per unit", None, "The most that it stops from.", Rating).Under(Omission.Ramps),
        Number("p_nom_mod", "MW", 0, "The size of a module. Refused only for a committable unit of several.").Under(Omission.Modules),
        Flag("maintainable", false, "") with { Needs = Omission.Maintenance, Support = Support.Refused },
    ];

    public static Component Buses { get; } = new("buses", "bus",
    [
        Number("v_nom", "kV", 1, "Nominal voltage.", Bounds.Positive),
        Text("carrier", "`DC` for a bus of a passive DC grid, or [another carrier](carriers.md#buses) such as `H2`; else AC."),
        Flag("electric", false, "If true, it is electric whatever its carrier."),
        Text("location", "For a bus of another carrier with no country: the bus whose country it takes."),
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
        Varying("phase_shift", "degrees", 0, "Flow is (θ0 − θ1 − shift) / reactance.", Angle),
        Number("phase_shift_min", "degrees", 0, "If it is below the next, the shift is steered between the two.", Angle),
        Number("phase_shift_max", "degrees", 0, "The most that it is steered to.", Angle),
        Text("type", "A transformer type, which sets `x`, `s_nom`, `tap_ratio` and `phase_shift`."),
        Number("tap_position", "", 0, "Used only with a `type`."),
        Number("num_parallel", "", 1, "Divides the reactance. Used only with a `type`, and leaves `s_nom` alone.", Bounds.NotNegative),
        Active,
    ]);

    public static Component Links { get; } = new("links", "link",
    [
        .. Ends,
        .. Capacity("p_nom", "MW", "Capacity; `inf` for no limit.", Rating),
        Varying("p_min_pu", "per unit", 0, "The least flow. At 0 the link is one-way; write -1 for both ways.", PerUnit),
        Varying("p_max_pu", "per unit", 1, "The most flow.", PerUnit),
        Varying("forward_mw", "MW", None, "The capacity from `bus0` to `bus1`, in place of `p_nom` times `p_max_pu`."),
        Varying("backward_mw", "MW", None, "That from `bus1` to `bus0`, in place of `p_min_pu`. See [by direction](prices.md#capacities)."),
        Varying("marginal_cost", "per MWh", 0, "Paid on flow in either direction. Not negative on a two-way link."),
        Varying("efficiency", "per unit", 1, "What `bus1` gets for each MW sent. A loss applies in either direction.")
            .Under(Omission.LinkLosses),
        Text("bus2", "A third port, and likewise `bus3` and on.").Under(Omission.MultiPort),
        Varying("efficiency2", "per unit", 1, "What `bus2` gets for each MW that leaves `bus0`; negative if it gives.")
            .Under(Omission.MultiPort),
        Text("carrier", "The technology."),
        Active,
        .. Dispatch,
        Unmodelled("delay", 0, Omission.LinkDelays),
        Unmodelled("delay2", 0, Omission.LinkDelays),
    ]);

    public static Component Generators { get; } = new("generators", "generator",
    [
        Bus("bus", "The bus that it feeds."),
        .. Capacity("p_nom", "MW", "Capacity; `inf` for no limit.", Rating),
        Varying("p_min_pu", "per unit", 0, "The least output. Above 0 it must run; below 0 it can consume.", PerUnit),
        Varying("p_max_pu", "per unit", 1, "Availability.", PerUnit),
        Varying("must_run_pu", "per unit", 0, "What it [must give](prices.md#must-run-output) as far as it is available.", MustRun),
        Varying("marginal_cost", "per MWh", 0, "If empty, it is [worked out](prices.md#fuel-and-co2) from the six columns below."),
        Varying("fuel_price", "per GJ", 0, "The price of fuel."),
        Varying("fuel_price_per_mwh", "per MWh", 0, "The same per MWh of fuel, in its place."),
        Varying("co2_price", "per tonne", None, "The price of CO2; `market.co2_price` if empty.", Bounds.NotNegative),
        Number("co2_per_gj", "kg/GJ", 0, "CO2 emitted per unit of fuel."),
        Varying("efficiency", "per unit", 1, "Power out over fuel in. Above 0 and at most 1 where it is used.", Unlimited),
        Number("variable_cost", "per MWh", 0, "Running cost beside fuel and CO2."),
        Number("sign", "", 1, "Multiplies the output: -1 makes it a consumer. Not 0."),
        Text("carrier", "The technology."),
        Text("owner", "Who bids for it."),
        Active,
        .. Dispatch,
        Number("e_sum_min", "MWh", double.NegativeInfinity, "The least that it makes over the study.", Unlimited)
            .Under(Omission.EnergyLimits),
        Number("e_sum_max", "MWh", double.PositiveInfinity, "The most.", Unlimited).Under(Omission.EnergyLimits),
    ]);

    public static Component StorageUnits { get; } = new("storage_units", "storage unit",
    [
        Bus("bus", "The bus that it stands at."),
        .. Capacity("p_nom", "MW", "Power.", Bounds.NotNegative),
        Varying("p_min_pu", "per unit", -1, "The most that it charges, as a negative share.", new Bounds(-10, 0) { IsShare = true }),
        Varying("p_max_pu", "per unit", 1, "The most that it discharges.", new Bounds(0, 10) { IsShare = true }),
        Number("max_hours", "h", 1, "It holds `p_nom` times this.", Bounds.NotNegative),
        Fixed("efficiency_store", 1, "The share of what it charges that is stored.", Bounds.Share, Omission.StorageSeries),
        Fixed("efficiency_dispatch", 1, "The share of what leaves it that is discharged.", Bounds.PositiveShare, Omission.StorageSeries),
        Varying("marginal_cost", "per MWh", 0, "Paid on what it discharges."),
        StandingLoss,
        Varying("inflow", "MW", 0, "What flows in by itself. What does not fit is spilt.", Bounds.NotNegative),
        Number("state_of_charge_initial", "MWh", 0, "What it holds at the start, unless it is cyclic.", Bounds.NotNegative),
        Flag("cyclic_state_of_charge", false, "If true, it ends as full as it starts."),
        Text("carrier", "The technology."),
        Active,
        Quadratic,
        Holding,
        Varying("spill_cost", "per MWh", 0, "Paid on what it spills.", Bounds.NotNegative).Under(Omission.StorageCosts),
        SetPoint("p_set", "MW", "Fixes its discharge less its charge.", Omission.FixedDispatch),
        SetPoint("p_dispatch_set", "MW", "Fixes its discharge.", Omission.FixedDispatch),
        SetPoint("p_store_set", "MW", "Fixes its charge.", Omission.FixedDispatch),
        SetPoint("state_of_charge_set", "MWh", "Fixes its state at a snapshot's end.", Omission.StorageTargets),
        Unmodelled("sign", 1, Omission.StorageSigns),
    ]);

    public static Component Stores { get; } = new("stores", "store",
    [
        Bus("bus", "The bus that it stands at."),
        .. Capacity("e_nom", "MWh", "Capacity; `inf` for no limit.", Rating),
        Varying("e_min_pu", "per unit", 0, "The least that it holds.", PerUnit),
        Varying("e_max_pu", "per unit", 1, "The most.", PerUnit),
        Number("e_initial", "MWh", 0, "What it holds at the start, unless it is cyclic."),
        Flag("e_cyclic", false, "If true, it ends as full as it starts."),
        StandingLoss,
        Varying("marginal_cost", "per MWh", 0, "Paid on what it gives, and earned on what it takes."),
        Text("carrier", "What it holds; its bus's carrier if empty."),
        Active,
        Quadratic,
        Holding,
        SetPoint("p_set", "MW", "Fixes what it gives, less what it takes.", Omission.FixedDispatch),
        SetPoint("e_set", "MWh", "Fixes its state at a snapshot's end.", Omission.StorageTargets),
        Unmodelled("sign", 1, Omission.StorageSigns),
    ]);

    public static Component Carriers { get; } = new("carriers", "carrier",
        [Number(StudyLimits.Emissions, "t/MWh", 0, "Per MWh of fuel. A global constraint may name any other column too.")]);

    public static Component GlobalConstraints { get; } = new("global_constraints", "global constraint",
    [
        Text("type",
            "`primary_energy`, the default, or `operational_limit`. See [limits over the study](carriers.md#limits-over-the-study)."),
        Text("carrier_attribute", "The column of the carriers to sum, by default `co2_emissions`; for an operational limit, the carrier."),
        Text("sense", "`<=`, `>=` or `==`, the default."),
        Number("constant", "", 0, "The bound on the sum."),
        Text("bus", "Used only by limits on expansion, which are passed over."),
        Unmodelled("investment_period", None, Omission.InvestmentPeriods) with { Varies = false },
        Active,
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
        Number("phase_shift", "degrees", 0, "The transformer's shift.", Angle),
        Number("tap_neutral", "", 0, "The tap position at which the ratio is 1."),
        Number("tap_step", "percent", 0, "What each position adds to the ratio."),
    ]);

    public static Component[] All { get; } =
        [Buses, Lines, Transformers, Links, Generators, StorageUnits, Stores, Loads, Carriers, GlobalConstraints, LineTypes,
            TransformerTypes];

    private static ComponentColumn[] Capacity(string name, string unit, string meaning, Bounds bounds) =>
    [
        Number(name, unit, 0, meaning, bounds),
        // Solvers leave traces below zero.
        Number($"{name}_opt", unit, None, "The capacity that a solve gave it, if it is extendable.", Unlimited),
        Number($"{name}_set", unit, None, $"Stands in for `{name}_opt`.", Unlimited),
        Flag($"{name}_extendable", false, $"If true, `{name}_opt` takes the place of `{name}`, and must be given."),
    ];

    private static ComponentColumn Fixed(string name, double neutral, string meaning, Bounds bounds, Omission ifVarying) =>
        Varying(name, "per unit", neutral, meaning, bounds) with { Needs = ifVarying, Support = Support.Fixed };

    private static ComponentColumn SetPoint(string name, string unit, string meaning, Omission omission) =>
        Varying(name, unit, None, $"{meaning} A gap leaves it free.").Under(omission);

    private static ComponentColumn Under(this ComponentColumn column, Omission omission) => column with { Needs = omission };

    private static ComponentColumn Unmodelled(string name, double neutral, Omission needs) =>
        Varying(name, "", neutral, "", Unlimited) with { Needs = needs, Support = Support.Refused };
}
