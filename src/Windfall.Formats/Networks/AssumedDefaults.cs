using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Warns where a table that was written by hand leaves to PyPSA's default a value that decides the result.</summary>
internal static class AssumedDefaults
{
    public static void Check(RowScope scope)
    {
        // What PyPSA exports leaves out its defaults on purpose.
        var (tables, log) = (scope.Data.Tables, scope.Log);
        if (tables[Components.Buses.Table].IsExported)
            return;
        List<ComponentRow> Rows(Component component) => [.. ComponentRow.All(component, scope).Where(row => row.Flag("active"))];
        void Warn(List<ComponentRow> rows, string column, string sentence, string advice = "Fill it in, if need be with 0.")
        {
            if (rows is [var first, ..])
                log.Warn(first.PlaceOf(column), $"{sentence}: {ComponentRow.Some(rows)}. {advice}");
        }

        string Unread(Component component) => $"Not read: {Wording.Some([.. tables[component.Table].Unread])}. If one is meant, rename it.";

        foreach (var component in (Component[])[Components.Generators, Components.Links, Components.StorageUnits])
        {
            var empty = Rows(component).FindAll(row => !row.States("p_nom") && !row.States("p_nom_opt") && row.Directed is null);
            Warn(empty, "p_nom", "With no p_nom, these have no capacity");
        }

        Warn(Rows(Components.Loads).FindAll(row => !row.States("p_set")), "p_set", "With no p_set and no series, these draw nothing");

        var (buses, units, links) = (Rows(Components.Buses), Rows(Components.Generators), Rows(Components.Links));
        string[] costs = ["marginal_cost", FuelCosts.PerGj, FuelCosts.PerMwh, "variable_cost"];
        if (tables[Components.Generators.Table].Unread.Count > 0 && !units.Exists(row => Array.Exists(costs, row.States)))
            Warn(units, "marginal_cost", "With no marginal_cost, these bid 0", Unread(Components.Generators));
        var hasZones = buses.Exists(row => row.Text("zone") != "" || row.Text("country") != "");
        if (tables[Components.Buses.Table].Unread.Count > 0 && buses.Count > 1 && !hasZones)
            Warn(buses, "zone", "With no zone, these are all in one", Unread(Components.Buses));

        var ashore = buses.Where(row => !row.Flag("offshore")).ToDictionary(row => row.Name, row => row.Text("carrier"));
        var routes = links.Select(row => (row.Text("bus0"), row.Text("bus1"))).ToHashSet();
        bool IsInterconnector(string from, string to) =>
            ashore.TryGetValue(from, out var carrier) && carrier == ashore.GetValueOrDefault(to) && !routes.Contains((to, from));
        Warn(
            links.FindAll(row => !row.States("p_min_pu") && !row.States(DirectedCapacity.Backward)
                && IsInterconnector(row.Text("bus0"), row.Text("bus1"))),
            "p_min_pu", "With no p_min_pu, these run one way only", "Write -1 for both ways, or 0 for one.");
    }
}
