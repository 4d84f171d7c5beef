using Windfall.Grid;
using Windfall.Markets;
using Windfall.Studies;

namespace Windfall.Tests;

/// <summary>Seeded random studies. Their round numbers and repeated costs make ties the rule, as in real windy hours.</summary>
internal static class RandomGrid
{
    /// <summary>Set WINDFALL_RANDOM_GRIDS for a longer search.</summary>
    public static IEnumerable<int> Seeds { get; } =
        Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("WINDFALL_RANDOM_GRIDS") ?? "120", null));

    public static StudyCase Study(int seed, int snapshots = 8)
    {
        var random = new Random(seed);
        T Pick<T>(params T[] options) => options[random.Next(options.Length)];
        return new StudyCase($"random {seed}", Network(random, snapshots))
        {
            Market =
                new() { Design = Pick(Enum.GetValues<Design>()), Coupling = Pick(Coupling.Ahc, Coupling.Ahc, Coupling.Shc, Coupling.Ntc) },
            FlowBased = new()
            {
                BaseCase = Pick(BaseCase.Nodal, BaseCase.Nodal, BaseCase.None),
                ShiftKey = Pick(Enum.GetValues<ShiftKey>()),
                MinimumMargin = Pick(0, 0.2, 0.7),
                ReliabilityMargin = Pick(0, 0.1),
                CneThreshold = Pick(0, 0, 0.31),
                LinkShare = Pick(1, 1, 0.5),
                SecuresOutages = seed % 5 == 0,
            },
            Redispatch = new() { Markup = Pick(0, 5, 1000) },
        };
    }

    /// <summary>
    /// Such a study with storage, and some of ramp limits, lossy links, wind first and forecast error, in windows that it outlasts.
    /// </summary>
    public static StudyCase Coupled(int seed, int snapshots = 14)
    {
        var (study, random) = (Study(seed, snapshots), new Random(1_000_000 + seed));
        T Pick<T>(params T[] options) => options[random.Next(options.Length)];
        var network = study.Network;
        StorageUnit Unit(int number) => new($"store-{number}", random.Next(network.Buses.Length), Pick(50, 200), Pick(100, 600))
        {
            StoreEfficiency = Pick(1, 0.9),
            DispatchEfficiency = Pick(1, 0.8),
            StandingLoss = Pick(0, 0, 0.02),
            InflowMw = Pick(0, 0, 70),
            InitialMwh = Pick(0, 100),
            MarginalCost = Pick(0, 0, 3),
        };
        return study with
        {
            Market = study.Market with { Window = Pick(1, 4, 6, snapshots), Lookahead = Pick(0, 3, 8), WindFirst = seed % 7 == 0 },
            Forecast = seed % 4 == 0 ? new() { WindError = 0.1, LoadError = 0.05, ImbalanceSpread = 5, Seed = seed } : new(),
            Network = network with
            {
                Storage = [.. Enumerable.Range(0, random.Next(1, 4)).Select(Unit)],
                Links = Array.ConvertAll(network.Links, link => seed % 3 == 0 ? link with { Efficiency = Pick(1, 0.95) } : link),
                Generators = Array.ConvertAll(
                    network.Generators, g => g.Name[0] == 'p' && random.Next(3) == 0 ? g with { RampUpPu = 0.2, RampDownPu = 0.3 } : g),
            },
        };
    }

    /// <summary>The same network with every table in another order.</summary>
    public static Network Shuffled(Network network, int seed)
    {
        var random = new Random(seed);
        T[] Mix<T>(IEnumerable<T> items) => [.. items.OrderBy(_ => random.Next())];
        var buses = Mix(network.Buses);
        int Moved(int bus) => Array.IndexOf(buses, network.Buses[bus]);
        return network with
        {
            Buses = buses,
            Lines = Mix(network.Lines.Select(l => l with { Bus0 = Moved(l.Bus0), Bus1 = Moved(l.Bus1) })),
            Links = Mix(network.Links.Select(l => l with { Bus0 = Moved(l.Bus0), Bus1 = Moved(l.Bus1) })),
            Generators = Mix(network.Generators.Select(g => g with
            {
                Bus = Moved(g.Bus),
                Conversion = g.Conversion is { } own
                    ? own with { Ports = Mix(own.Ports.Select(p => p with { Bus = Moved(p.Bus) })) }
                    : null,
            })),
            Loads = Mix(network.Loads.Select(l => l with { Bus = Moved(l.Bus) })),
            Storage = Mix(network.Storage.Select(s => s with { Bus = Moved(s.Bus) })),
        };
    }

    private static Network Network(Random random, int snapshots)
    {
        T Pick<T>(params T[] options) => options[random.Next(options.Length)];
        double[] Draw(params double[] options) => [.. Enumerable.Range(0, snapshots).Select(_ => Pick(options))];
        var sketch = new Sketch(Draw(1, 1, 2, 0.25));
        string[] zones = [.. "ABCD"[..random.Next(2, 5)].Select(c => c.ToString())];
        List<string> onshore = [];
        for (var area = random.Next(1, 4); area > 0; area--)
        {
            var first = onshore.Count;
            for (var size = random.Next(1, 7); size > 0; size--)
            {
                var bus = $"n{onshore.Count}";
                sketch.Bus(bus, onshore.Count < zones.Length ? zones[onshore.Count] : Pick(zones));
                for (var lines = onshore.Count > first ? random.Next(1, 3) : 0; lines > 0; lines--)
                    sketch.Line(onshore[random.Next(first, onshore.Count)], bus, Pick(100, 200, 400), Pick(500, 1000, 1700),
                        Pick(0, 0, 0, 0, 0.01));
                if (random.Next(3) > 0)
                    sketch.Plant($"plant-{bus}", bus, Pick(200, 400, 900), Pick(-5, 10, 10, 30, 30, 60), Pick(0, 0, 0, 0.25));
                if (random.Next(3) == 0)
                    sketch.Wind($"wind-{bus}", bus, 400, Draw(0, 0.25, 0.5, 1));
                if (random.Next(4) > 0)
                    sketch.Load(bus, Draw(0, 100, 100, 200, 300, 137, -50), Pick<double?>(null, null, 200));
                onshore.Add(bus);
            }
        }

        for (var hub = random.Next(1, 4); hub > 0; hub--)
        {
            var bus = $"hub{hub}";
            sketch.Hub(bus, zones[random.Next(Math.Min(zones.Length, onshore.Count))], Pick("OBZ", "OBZ", "OBZ2", null));
            for (var farm = random.Next(1, 3); farm > 0; farm--)
                sketch.Wind($"farm-{hub}-{farm}", bus, Pick(300, 600), Draw(0, 0.25, 0.5, 1, 0.83));
            for (var links = random.Next(1, 3); links > 0; links--)
                sketch.Link(bus, Pick([.. onshore]), Pick(150, 300, 600), Pick(-1, -1, 0), Pick(0, 0, 0, 1));
            if (random.Next(3) == 0)
                sketch.Electrolyser($"h2-{hub}", bus, 100, Pick(10, 27));
        }

        var hubs = sketch.Network.Buses.Where(b => b.Offshore).Select(b => b.Name).ToArray();
        foreach (var (a, b) in hubs.Zip(hubs[1..]))
            _ = random.Next(3) == 0 ? sketch.Line(a, b, 200) : sketch.Link(a, b, Pick(0, 150, 300));
        return sketch.Network;
    }
}
