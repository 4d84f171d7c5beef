using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests;

/// <summary>Seeded random studies with countries that cut across the zones, carriers, CO2, owners and a priced redispatch.</summary>
internal static class OperatedGrid
{
    public static IEnumerable<int> Seeds => RandomGrid.Seeds.Take(RandomGrid.Seeds.Count() / 4);

    /// <summary>Plain studies, and coupled ones under negative seeds.</summary>
    public static IEnumerable<(int Seed, StudyCase Study)> All => Seeds.SelectMany(
        seed => new[] { (seed, Operated(RandomGrid.Study(seed), seed)), (-seed, Operated(RandomGrid.Coupled(seed), seed)) });

    public static StudyCase Operated(StudyCase study, int seed)
    {
        var (network, random) = (study.Network, new Random(2_000_000 + seed));
        T Pick<T>(params T[] options) => options[random.Next(options.Length)];
        network = network with
        {
            Buses = Array.ConvertAll(network.Buses, bus => bus with { Country = Pick("", "", "", "X") }),
            Links = Array.ConvertAll(network.Links, link => seed % 3 == 0 ? link with { Efficiency = Pick(1, 0.95) } : link),
            Generators = Array.ConvertAll(network.Generators, g => g.IsElectrolyser ? g
                : g.MaxPu.Varies ? g with { Carrier = "wind" }
                : g with { Carrier = Pick("coal", "gas"), Co2TonnesPerMwh = Pick(0.4, 0.9) }),
        };
        var (cable, first, last) = (network.Links[0].Name, network.Buses[0].Country, network.Buses[^1].Country);
        return study with
        {
            Network = network,
            Forecast = seed % 4 == 0 ? new() { WindError = 0.1, LoadError = 0.05, ImbalanceSpread = 5, Seed = seed } : new(),
            FlowBased = study.FlowBased with { MinimumMargin = study.FlowBased.MinimumMargin.With("A", Pick(0.1, 0.7)) },
            Redispatch = new()
            {
                Enabled = seed % 4 == 0 || seed % 11 != 0,
                Markup = new ByName(Pick(0, 3)).With("coal", Pick(0, 50)),
                CrossBorderMarkup = Pick(0, 17, 1000),
                UpPremium = Pick(0, 0.3),
                DownDiscount = new ByName(Pick(0, 0.2)).With("gas", 0.1),
                DownCompensation = new ByName(0).With("wind", Pick(0, 61)),
            },
            Contracts = seed % 2 == 0 ? [new TwoSided { Strike = 40 }] : [],
            Owners = [new(cable, true, first, 0.3), new(cable, true, last, 0.7)],
        };
    }
}
