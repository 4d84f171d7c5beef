using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>
/// A market design: the map from buses to bidding zones, which are numbered in the order of their first buses. A bus of another carrier is
/// in no zone. It is a market of its own, with a number after the zones'.
/// </summary>
internal sealed class ZoneMap
{
    private readonly int[] zoneOfBus;
    private readonly bool[] offshore;

    public ZoneMap(Network network, Design design)
    {
        var onshoreZones = network.Buses.Where(bus => bus is { Offshore: false, IsElectric: true }).Select(bus => bus.Zone).ToHashSet();
        var names = Array.ConvertAll(network.Buses, bus => design switch
        {
            Design.Nodal => bus.Name,
            // A hub that is named like an onshore zone must not fall into it.
            Design.OffshoreNodal when bus.Offshore => onshoreZones.Contains(bus.Name) ? $"{bus.Name} (offshore)" : bus.Name,
            Design.OffshoreZone when bus.Offshore => bus.OffshoreZone ?? bus.Zone,
            _ => bus.Zone,
        });
        Names = [.. names.Where((_, bus) => network.Buses[bus].IsElectric).Distinct()];
        var positions = Names.Index().ToDictionary(zone => zone.Item, zone => zone.Index);

        // An unsolved export has hundreds of buses with nothing built at them. They share one number, to keep the programs small.
        var used = network.Generators.SelectMany(g => g.Ports.Select(port => port.Bus).Append(g.Bus))
            .Concat(network.Storage.Select(unit => unit.Bus)).Concat(network.Loads.Select(load => load.Bus)).ToHashSet();
        (zoneOfBus, MarketCount) = (new int[names.Length], Count);
        foreach (var (index, bus) in network.Buses.Index())
        {
            var isIdle = !bus.IsElectric && !used.Contains(index);
            zoneOfBus[index] = bus.IsElectric ? positions[names[index]] : isIdle && FirstIdle >= 0 ? zoneOfBus[FirstIdle] : MarketCount++;
            FirstIdle = isIdle && FirstIdle < 0 ? index : FirstIdle;
        }

        offshore = [.. Enumerable.Range(0, MarketCount).Select(market => market < Count)];
        foreach (var (index, bus) in network.Buses.Index())
            offshore[zoneOfBus[index]] &= bus.Offshore;
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    /// <summary>The zones, and the markets of other carriers.</summary>
    public int MarketCount { get; }

    /// <summary>The first bus of another carrier that nothing stands at; −1 if there is none.</summary>
    public int FirstIdle { get; } = -1;

    /// <summary>For a bus of another carrier, this is <see cref="Count"/> or more.</summary>
    public int Of(int bus) => zoneOfBus[bus];

    public bool HasZone(int bus) => zoneOfBus[bus] < Count;

    public bool IsIdle(int bus) => FirstIdle >= 0 && zoneOfBus[bus] == zoneOfBus[FirstIdle];

    /// <summary>Whether every bus of the zone is at sea.</summary>
    public bool IsOffshore(int zone) => offshore[zone];

    /// <summary>Whether the bus is in such a zone.</summary>
    public bool IsAtSea(int bus) => offshore[zoneOfBus[bus]];
}
