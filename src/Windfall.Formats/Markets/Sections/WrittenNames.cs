using Windfall.Formats.Networks;
using Windfall.Grid;

namespace Windfall.Formats.Markets.Sections;

/// <summary>
/// The names that a study may refer to. Those of inactive rows count, so that a case can take a component out and keep the study's keys.
/// </summary>
internal sealed record WrittenNames(Network Network, NetworkData Data)
{
    public IEnumerable<string> Carriers =>
        Network.Generators.Where(g => !g.IsElectrolyser).Select(g => g.Carrier).Concat(Network.Storage.Select(s => s.Carrier))
            .Concat(Cells(Components.Generators, "carrier")).Concat(Cells(Components.StorageUnits, "carrier"))
            .Concat(Cells(Components.Links, "carrier")).Concat(Cells(Components.Stores, "carrier"));

    public IEnumerable<string> Zones =>
        Network.Buses.Where(bus => bus.IsElectric).Select(bus => bus.Zone).Concat(Cells(Components.Buses, "zone"));

    public IEnumerable<string> Lines =>
        Network.Lines.Select(line => line.Name).Concat(Names(Components.Lines)).Concat(Names(Components.Transformers));

    public IEnumerable<string> Links => Network.Links.Select(link => link.Name).Concat(Names(Components.Links));

    private string[] Names(Component component) => Data.Tables[component.Table].Names;

    private IEnumerable<string> Cells(Component component, string column) =>
        Names(component).Select((_, row) => Data.Tables[component.Table].Text(row, column));
}
