using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>Finds the pairs of converters that would only burn energy by running together.</summary>
internal static class OpposedConverters
{
    /// <summary>The two directions of a link, and the only charger and discharger of a bus that has nothing else but stores.</summary>
    public static IEnumerable<(int Plus, int Minus)> In(Network network)
    {
        var units = network.Generators;
        int[] converters = [.. Enumerable.Range(0, units.Length).Where(g => units[g].Conversion is not null)];
        var used = units.Select(unit => unit.Bus).Concat(network.Loads.Select(load => load.Bus)).ToHashSet();
        var insides = converters.SelectMany(g => units[g].Ports, (g, port) => (port.Bus, g))
            .Where(port => !network.Buses[port.Bus].IsElectric && !used.Contains(port.Bus))
            .GroupBy(port => port.Bus, port => port.g).Select(bus => bus.ToArray());
        var directions = converters.GroupBy(g => units[g].Conversion!.Link).Select(link => link.ToArray());
        bool IsFree(Generator unit) => unit is { Ports.Length: 1, IsCoupled: false } && unit.MinPu.Max <= 0 && unit.MaxPu.Min >= 0;
        bool AreOpposed(Generator plus, Generator minus) =>
            plus.Bus == minus.Bus && plus.MinPu.Min >= 0 && minus.MaxPu.Max <= 0 && IsFree(plus) && IsFree(minus);
        return insides.Concat(directions).Where(pair => pair.Length == 2)
            .SelectMany(pair => new[] { (Plus: pair[0], Minus: pair[1]), (Plus: pair[1], Minus: pair[0]) })
            .Where(pair => AreOpposed(units[pair.Plus], units[pair.Minus])).Distinct();
    }
}
