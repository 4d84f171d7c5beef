using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Sections;

/// <summary><c>[[electrolyser]]</c>.</summary>
internal static class ElectrolyserSection
{
    private static readonly TableType Keys = new(
        new("name", KeyType.Text, null, "Its name in the results.") { Required = true },
        new("bus", KeyType.Text, null, "The bus that it stands at.") { Required = true },
        new("capacity_mw", NumberType.NotNegative, null, "The most that it consumes.") { Required = true, Unit = "MW" },
        new("willingness_to_pay", NumberType.Any, null, "The price up to which it consumes.") { Required = true, Unit = "per MWh" },
        YearlyCost.PerMw,
        YearlyCost.Fixed);

    public static Key Key { get; } = new("electrolyser", new ListType(Keys), null, "Flexible demand; any number.");

    public static Network AddTo(Network network, Node study)
    {
        var generators = network.Generators.ToList();
        foreach (var unit in study[Key.Name].Items)
        {
            var name = unit["name"];
            if (generators.Exists(generator => generator.Name == name.Text))
                throw name.Error($"There is already a generator or electrolyser named {Wording.Quote(name.Text)}. Rename this one.");
            var bus = network.FindBus(unit["bus"]);
            generators.Add(Generator.Electrolyser(name.Text, bus, unit["capacity_mw"].Number, unit["willingness_to_pay"].Number));
        }

        return network with { Generators = [.. generators] };
    }
}
