namespace Windfall.Formats.Networks;

/// <summary>PyPSA's inputs that cannot change the dispatch, and its results. One that a table does read is not passed over there.</summary>
internal static class PassedOver
{
    private static readonly string[] Results =
    [
        "p", "q", "e", "status", "start_up", "shut_down", "marginal_price", "loss", "generator", "sub_network", "slack_bus",
        "p_dispatch", "p_store", "spill", "state_of_charge", "maintenance", "maintenance_start", "phase_shift_opt", "mu", "v_ang",
        "v_mag_pu", "capital_cost_piecewise_opt", "marginal_cost_piecewise_opt",
    ];

    private static readonly string[] ResultFamilies = ["mu_", "x_pu", "r_pu", "b_pu", "g_pu"];

    public static (string Reason, string[] Attributes)[] Inputs { get; } =
    [
        ("They only name, describe or place a component",
        [
            "type", "carrier", "unit", "location", "length", "color", "nice_name", "mounting", "cross_section", "references", "weight",
        ]),
        ("They belong to the AC power flow, and PyPSA's optimiser does not use them either",
        [
            "control", "q_set", "v_mag_pu_set", "v_mag_pu_min", "v_mag_pu_max", "v_ang_min", "v_ang_max", "b", "g", "r", "f_nom",
            "c_per_length", "i_nom", "v_nom", "v_nom_0", "v_nom_1", "pfe", "i0", "model", "tap_side", "tap_min", "tap_max",
        ]),
        ("They price or bound expansion, and capacities are fixed",
        [
            "capital_cost", "capital_cost_piecewise", "capital_cost_pw", "overnight_cost", "discount_rate", "fom_cost", "terrain_factor",
            "p_nom_min", "p_nom_max", "p_nom_mod", "s_nom_min", "s_nom_max", "s_nom_mod", "e_nom_min", "e_nom_max", "e_nom_mod",
            "max_growth", "max_relative_growth",
        ]),
        ("They matter only with investment periods, which are refused",
        [
            "build_year", "lifetime", "state_of_charge_initial_per_period", "cyclic_state_of_charge_per_period", "e_initial_per_period",
            "e_cyclic_per_period",
        ]),
        ("They matter only with `maintainable` or a `delay`, which are refused",
            ["maintenance_duration", "maintenance_pu", "maintenance_events", "cyclic_delay"]),
    ];

    public static (string Reason, string[] Names)[] Tables { get; } =
    [
        ("They only describe the network", ["network", "meta", "crs", "shapes", "sub_networks"]),
        ("PyPSA's optimiser does not use them either", ["shunt_impedances"]),
    ];

    /// <summary>Also for the further ports of a link, such as <c>p3</c>.</summary>
    public static bool Has(string attribute) =>
        attribute.TrimEnd("0123456789".ToCharArray()) is "p" or "q" or "cyclic_delay"
        || Results.Contains(attribute)
        || Array.Exists(ResultFamilies, family => attribute.StartsWith(family, StringComparison.Ordinal))
        || Array.Exists(Inputs, group => group.Attributes.Contains(attribute));
}
