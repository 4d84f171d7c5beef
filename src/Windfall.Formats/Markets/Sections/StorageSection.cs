using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[[battery]]</c>: storage that a case adds to its network.</summary>
internal static class StorageSection
{
    private static readonly TableType Keys = new(
        new("name", KeyType.Text, null, "Its name in the results.") { Required = true },
        new("bus", KeyType.Text, null, "The bus that it stands at.") { Required = true },
        new("capacity_mw", NumberType.NotNegative, null, "The most that it charges or discharges.") { Required = true, Unit = "MW" },
        new("hours", NumberType.NotNegative, null, "What it holds, in hours at that power.") { Required = true, Unit = "h" },
        new("round_trip", new NumberType(Bounds.PositiveShare), 0.9,
            "Its efficiency, lost equally on the way in and out."),
        YearlyCost.PerMw,
        YearlyCost.Fixed);

    public static Key Key { get; } =
        new("battery", new ListType(Keys), null, "Storage that starts empty; any number. `storage_units.csv` can say more.");

    public static Network AddTo(Network network, Node study)
    {
        var units = network.Storage.ToList();
        foreach (var unit in study[Key.Name].Items)
        {
            var (name, mw, efficiency) = (unit["name"], unit["capacity_mw"].Number, Math.Sqrt(unit["round_trip"].Number));
            if (units.Exists(other => other.Name == name.Text))
                throw name.Error($"There is already a storage unit named {Wording.Quote(name.Text)}. Rename this one.");
            units.Add(new StorageUnit(name.Text, network.FindBus(unit["bus"]), mw, mw * unit["hours"].Number)
            {
                StoreEfficiency = efficiency,
                DispatchEfficiency = efficiency,
            });
        }

        return network with { Storage = [.. units] };
    }
}
