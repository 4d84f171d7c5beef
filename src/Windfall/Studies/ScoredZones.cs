using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Studies;

/// <summary>Which of a design's markets stand for a real bidding zone: the zone itself, or under nodal prices its onshore buses.</summary>
internal sealed class ScoredZones
{
    private readonly Network network;
    private readonly ZoneMap zones;

    // By bus, the zone that it is scored in; null for none.
    private readonly string?[] zoneOfBus;

    public ScoredZones(Network network, Design design)
    {
        (this.network, zones) = (network, new ZoneMap(network, design));
        zoneOfBus =
        [
            .. network.Buses.Select((bus, at) => !bus.IsElectric ? null
                : design != Design.Nodal ? zones.Names[zones.Of(at)]
                : bus.Offshore ? null
                : bus.Zone),
        ];
    }

    /// <summary>Positions in <see cref="ZoneMap.Names"/>; none if the design has no such zone or bus.</summary>
    public int[] MarketsOf(string zone) =>
        Enumerable.Range(0, zoneOfBus.Length).Where(bus => zoneOfBus[bus] == zone).Select(zones.Of).Distinct().ToArray() is [_, ..] markets
            ? markets
            : Array.IndexOf(zones.Names, zone) is >= 0 and var own ? [own] : [];

    /// <summary>The zones that a line or link joins it to. A published domain does not say, so there they are all the others.</summary>
    public IEnumerable<string> NeighboursOf(string zone)
    {
        var joined = network.Lines.Select(line => (line.Bus0, line.Bus1)).Concat(network.Links.Select(link => (link.Bus0, link.Bus1)))
            .Select(ends => (zoneOfBus[ends.Bus0], zoneOfBus[ends.Bus1]))
            .Select(ends => ends.Item1 == zone ? ends.Item2 : ends.Item2 == zone ? ends.Item1 : null);
        return (network.Published is null ? joined : zoneOfBus).OfType<string>().Where(other => other != zone).Distinct();
    }

    /// <summary>The farms at sea that are in the zone, or at home in it.</summary>
    public Generator[] FarmsOf(string zone) => Array.FindAll(
        network.Generators, unit => network.IsFarm(unit) && (network.Buses[unit.Bus].Zone == zone || zoneOfBus[unit.Bus] == zone));
}
