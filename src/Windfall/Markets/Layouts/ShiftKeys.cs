using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Layouts;

/// <summary>Generation shift keys: how a change in the net position of some buses is taken to spread over them.</summary>
internal sealed class ShiftKeys
{
    private readonly double[] weight;

    private ShiftKeys(Network network, ShiftKey key)
    {
        weight = new double[network.Buses.Length];
        foreach (var generator in network.Generators.Where(generator => !generator.IsShedding))
        {
            // A farm whose series happens to be calm throughout can still generate.
            var generates = generator.MaxPu.Max > 0 || (generator.MaxPu.Varies && generator.MinPu.Min >= 0);
            if (generates && (key == ShiftKey.Capacity || (key == ShiftKey.Dispatchable && !generator.MaxPu.Varies)))
                weight[generator.Bus] += generator.CapacityMw;
        }

        foreach (var unit in network.Storage.Where(unit => unit is { IsStore: false, MaxPu.Max: > 0 }))
            weight[unit.Bus] += key == ShiftKey.Capacity || (key == ShiftKey.Dispatchable && !unit.MaxPu.Varies) ? unit.CapacityMw : 0;
    }

    private ShiftKeys(double[] weight) => this.weight = weight;

    /// <summary>By the range in which each unit can generate in one snapshot: equation 31 of the hybrid-asset thesis.</summary>
    public static ShiftKeys Available(Network network, int snapshot)
    {
        var weight = new double[network.Buses.Length];
        foreach (var unit in network.Generators)
        {
            var mustRunPu = unit.Commitment?.MustRunPu[snapshot] ?? Math.Max(unit.MinPu[snapshot], 0);
            weight[unit.Bus] += unit.IsShedding ? 0 : unit.CapacityMw * (Math.Max(unit.MaxPu[snapshot], 0) - mustRunPu);
        }

        foreach (var unit in network.Storage)
            weight[unit.Bus] += unit.IsStore ? 0 : unit.CapacityMw * unit.MaxPu[snapshot];
        return new(weight);
    }

    /// <summary>Those that a layout starts with. Where they go by availability, <see cref="MarketLayout.With"/> gives later ones.</summary>
    public static ShiftKeys Of(Network network, ShiftKey key) => key == ShiftKey.Available ? Available(network, 0) : new(network, key);

    /// <summary>Whether keys by availability can differ between snapshots.</summary>
    public static bool Vary(MarketLayout layout) =>
        layout.Footprints.Count > 0 && layout.Network is { Lines.Length: > 0 } network
        && network.Generators.Where(unit => unit.MaxPu.Varies || unit.MinPu.Varies).Select(unit => unit.Bus)
            .Concat(network.Storage.Where(unit => unit.MaxPu.Varies).Select(unit => unit.Bus))
            .Select(layout.Zones.Of).Distinct()
            .Any(zone => Enumerable.Range(0, network.Buses.Length).Count(bus => layout.Zones.Of(bus) == zone) > 1);

    /// <summary>Shares that sum to one; equal ones where no bus has any weight.</summary>
    public Term[] Over(int[] buses)
    {
        var total = buses.Sum(bus => weight[bus]);
        return total > 0
            ? [.. buses.Where(bus => weight[bus] > 0).Select(bus => new Term(bus, weight[bus] / total))]
            : Array.ConvertAll(buses, bus => new Term(bus, 1.0 / buses.Length));
    }
}
