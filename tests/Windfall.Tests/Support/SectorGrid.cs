using Windfall.Grid;
using Windfall.Studies;

namespace Windfall.Tests;

/// <summary>
/// Seeded random studies with other carriers, stores, commitment, limits and phase shifters, laid over the degenerate grids.
/// </summary>
internal static class SectorGrid
{
    /// <summary>Set WINDFALL_SECTOR_GRIDS for a longer search.</summary>
    public static IEnumerable<int> Seeds { get; } =
        Enumerable.Range(1, int.Parse(Environment.GetEnvironmentVariable("WINDFALL_SECTOR_GRIDS") ?? "12", null));

    public static StudyCase Study(int seed, int snapshots = 72, bool hasSeams = false)
    {
        var (study, random) = (DegenerateGrid.Study(seed, snapshots, ramps: false), new Random(-seed));
        T Pick<T>(params T[] options) => options[random.Next(options.Length)];
        double[] Wave(double mean, double swing) =>
            [.. Enumerable.Range(0, snapshots).Select(t => Math.Round(mean + (swing * Math.Sin(t / 5.0)), 2))];
        var grid = study.Network;
        var sketch = new Sketch([.. grid.Snapshots.Select(snapshot => snapshot.Hours)])
            .With(grid with { Lines = [.. grid.Lines.Select(line => random.Next(6) == 0 ? line with { ShiftRange = (-0.1, 0.2) } : line)] })
            .Carrier("gas").Carrier("air").Carrier("unused").Plant("well", "gas", 1e6, 17.5);
        var (airMw, meanMw) = (0.0, 0.0);
        foreach (var load in grid.Loads)
        {
            var (bus, mw) = (grid.Buses[load.Bus].Name, Math.Round(load.DemandMw.Max / 4));
            sketch.Converter($"ccgt-{bus}", bus, 2 * mw, Pick(0, 2), ("gas", -2), ("air", 0.4));
            (airMw, meanMw) = (airMw + (2 * mw), meanMw + (0.4 * mw));
            if (random.Next(2) == 0)
            {
                var heat = $"heat-{bus}";
                sketch.Carrier(heat, grid.Buses[load.Bus].Zone).Load(heat, Wave(mw, mw / 2)).Plant($"boiler-{bus}", heat, 2 * mw, 30)
                    .Converter($"pump-{bus}", bus, -mw / 4, 0, (heat, Wave(-3, 1)))
                    .Converter($"chp-{bus}", bus, mw, 1, ("gas", -2.5), (heat, 1), ("air", 0.5));
            }

            if (random.Next(2) == 0)
            {
                var (inside, mwh, share) = ($"H2-{bus}", mw * Pick(2, 6, 300), Pick(0.6, 0.95));
                sketch.Carrier(inside).Converter($"in-{bus}", bus, -mw, 0, (inside, -share))
                    .Converter($"out-{bus}", bus, mw, 0, (inside, -1 / share))
                    .Tank(inside, mw / share, mwh, store => store with
                    {
                        IsCyclic = hasSeams || random.Next(2) == 0,
                        InitialMwh = mwh / 2,
                        FloorMwh = Pick(0, 0.1) * mwh,
                        HoldingCost = Pick(0, 0, 0.01),
                    });
            }
        }

        foreach (var plant in grid.Generators.Where(g =>
            !hasSeams && g.Name.StartsWith("plant", StringComparison.Ordinal) && random.Next(3) == 0))
        {
            var terms = new Commitment
            {
                StartCost = plant.CapacityMw * Pick(0, 20, 100),
                StandByCost = plant.CapacityMw * Pick(0, 1),
                LeastUp = Pick(0, 4),
                LeastDown = Pick(0, 3),
                StartsOnline = Pick(true, false),
                Rise = Pick(null, new OnlineRamp(-0.2, 0.5)),
            };
            sketch.Change(plant.Name, g => g with { Commitment = terms, MinPu = Pick(0, 0.4) });
        }

        var network = hasSeams
            ? sketch.Electrolyser("sky", "air", airMw, 0).Network
            : sketch.Tank("air", airMw, 1e9, air => air with { MaxPu = 0 }).Network;
        return study with
        {
            Network = hasSeams ? network : sketch.Limit("co2", double.NegativeInfinity, Pick(0.5, 1, 9) * meanMw * snapshots,
                (network.Storage[^1].Name, -1)).Network,
        };
    }
}
