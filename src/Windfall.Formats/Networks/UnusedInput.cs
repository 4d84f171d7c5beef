using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Tells what a network holds that is not read: PyPSA's own, which changes no dispatch, from what may be a slip.</summary>
internal static class UnusedInput
{
    private static readonly string[] Attributes =
    [
        "p", "q", "q_set", "status", "start_up", "shut_down", "marginal_price", "loss", "type", "carrier", "control", "generator", "unit",
        "location", "sub_network", "model", "b", "g", "r", "length", "num_parallel", "terrain_factor", "capital_cost", "build_year",
        "lifetime", "weight", "stand_by_cost", "start_up_cost", "shut_down_cost", "min_up_time", "min_down_time", "up_time_before",
        "down_time_before", "ramp_limit_start_up", "ramp_limit_shut_down", "tap_side", "tap_position", "f_nom", "c_per_length", "i_nom",
        "v_nom", "mounting", "cross_section", "references", "p_init", "v_nom_0", "v_nom_1", "pfe", "i0", "tap_min", "tap_max",
        "discount_rate", "overnight_cost", "fom_cost", "capital_cost_piecewise", "capital_cost_pw", "p_dispatch", "p_store", "spill",
        "state_of_charge", "state_of_charge_initial_per_period", "cyclic_state_of_charge_per_period",
    ];

    private static readonly string[] Families = ["mu_", "v_ang", "v_mag_pu", "p_nom_m", "s_nom_m", "x_pu", "r_pu", "b_pu", "g_pu"];

    public static string[] Tables { get; } = ["network", "meta", "crs", "carriers", "shapes", "sub_networks", "shunt_impedances"];

    public static bool IsHarmlessTable(string name) => Tables.Contains(name);

    /// <summary>Results, reactive power, and what matters only to something that is itself refused.</summary>
    public static bool IsHarmless(string attribute) =>
        Attributes.Contains(attribute)
        || Array.Exists(Families, family => attribute.StartsWith(family, StringComparison.Ordinal))
        || (attribute is [.., >= '0' and <= '9'] && attribute[..^1] is "p" or "q" or "efficiency");

    /// <returns>The headings that are neither PyPSA's nor like a column that the table lacks.</returns>
    public static List<string> NoteColumns(Table table, IEnumerable<int> unread, ComponentTable read, InputLog log)
    {
        List<string> others = [];
        foreach (var index in unread)
        {
            var (heading, place) = (table.Header[index], table.PlaceOfHeader(index));
            var isPyPsas = IsHarmless(heading.ToLowerInvariant());
            // By hand, these of PyPSA's words mean something else.
            var meant = isPyPsas && (read.IsExported || heading.ToLowerInvariant() is not ("p" or "marginal_price" or "status" or "loss"))
                ? null
                : Synonyms.Meant(read.Component, heading);
            var isSlip = meant is not null && Nearest.IsSlip(Table.Fold(heading), Table.Fold(meant.Name));
            if (meant is not null && !read.Has(meant.Name) && (isSlip || !read.IsExported || meant.Name is "zone" or "offshore" or "p_nom"))
                log.Warn(place, $"This column is not read. Did you mean '{meant.Name}'?");
            else if (!isPyPsas)
                others.Add(place.Column!);
        }

        if (others.Count > 0)
            log.Guess(new Place(table.File), $"Not read: {(others.Count == 1 ? "column" : "columns")} {Wording.Some(others, most: 20)}.");
        return others;
    }
}
