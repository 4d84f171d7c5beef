using Windfall.Grid;

namespace Windfall.Markets.Countries;

/// <summary>The map from buses to countries, which is the same in every design. They are numbered in the order of their names.</summary>
internal sealed class CountryMap
{
    /// <summary>That of a bus of another carrier that has no place.</summary>
    public const string None = "(none)";

    private readonly int[] countryOfBus;

    public CountryMap(Network network)
    {
        Names = [.. network.Buses.Select(bus => bus.Country).Distinct().Order(StringComparer.Ordinal)];
        countryOfBus = Array.ConvertAll(network.Buses, bus => Find(bus.Country));
    }

    public string[] Names { get; }

    public int Count => Names.Length;

    public int Of(int bus) => countryOfBus[bus];

    /// <summary>Negative if there is no such country.</summary>
    public int Find(string name) => Array.BinarySearch(Names, name, StringComparer.Ordinal);
}
