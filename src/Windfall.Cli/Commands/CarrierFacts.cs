using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Cli.Commands;

/// <summary>The lines of <c>check</c> on other carriers, converters, stores, commitment and limits, for a network that has them.</summary>
internal static class CarrierFacts
{
    private const int MostLimits = 8;

    public static IEnumerable<(string Label, string Text)> Of(Network network)
    {
        static string Named(IEnumerable<string> names) => names.ToArray() is var all ? $"{all.Length:N0} ({Wording.Some(all, 3)})" : "";
        static string Idle(string[] unbuilt) => unbuilt is [] ? "" : $"; {unbuilt.Length:N0} more with no capacity";
        static string Built(string[] names, string[] unbuilt) => (names is [] ? "none" : Named(names)) + Idle(unbuilt);
        var carriers = network.Buses.Where(bus => !bus.IsElectric).GroupBy(bus => bus.Carrier).OrderBy(c => c.Key, StringComparer.Ordinal);
        foreach (var buses in carriers)
            yield return ("Carrier", $"{Wording.Quote(buses.Key)}, in no zone, at buses: {Named(buses.Select(bus => bus.Name))}");
        string[] converters = [.. network.Generators.Select(unit => unit.Conversion?.Link).OfType<string>().Distinct()];
        if (converters.Length + network.Unbuilt.Links.Length > 0)
            yield return ("Converters", Built(converters, network.Unbuilt.Links));
        string[] stores = [.. network.Storage.Where(unit => unit.IsStore).Select(unit => unit.Name)];
        if (stores.Length + network.Unbuilt.Stores.Length > 0)
            yield return ("Stores", Built(stores, network.Unbuilt.Stores));
        if (Array.FindAll(network.Generators, unit => unit.Commitment is not null) is [_, ..] committed)
            yield return ("Committed", Named(committed.Select(unit => unit.Name)));
        foreach (var (name, least, most) in network.Limits.Take(MostLimits))
        {
            var bounds = least == most ? $"exactly {Wording.Number(most)}"
                : double.IsInfinity(least) ? $"at most {Wording.Number(most)}"
                : double.IsInfinity(most) ? $"at least {Wording.Number(least)}"
                : $"from {Wording.Number(least)} to {Wording.Number(most)}";
            yield return ("Limit", $"{Wording.Quote(name)}, {bounds}");
        }

        if (network.Limits.Length > MostLimits)
            yield return ("Limit", $"and {network.Limits.Length - MostLimits:N0} more");
    }
}
