using Windfall.Optimization;

namespace Windfall.Tests.Optimization;

public class IdleColumnTests
{
    private const int Plants = 30;

    [Fact]
    public void A_column_is_idle_once_its_reduced_cost_has_long_kept_its_sign()
    {
        var (idle, awake) = (new IdleColumns(13), Enumerable.Range(0, 13).ToArray());
        List<int> found = [];
        for (var solve = 1; solve <= 64; solve++)
        {
            // The first is basic, and the second changes sides once.
            idle.Note(awake, [0, solve < 10 ? -1 : 1, -5, .. Enumerable.Repeat(5.0, 10)]);
            if (idle.Find(awake))
                found.Add(solve);
        }

        Assert.Equal([64], found);
        Assert.Equal(awake[2..], awake.Where(j => idle.IsIdle[j]));
        Assert.Equal((true, false), (idle.IsAtUpper(2), idle.IsAtUpper(3)));
    }

    [Fact]
    public void The_optimum_is_the_solvers_when_long_calms_end_in_jumps()
    {
        var (infeasible, shed) = (0, 0);
        for (var seed = 0; seed < 4; seed++)
        {
            using var shelf = new BasisShelf();
            using var quick = TwoZones(shelf);
            using var plain = TwoZones(null);
            quick.ReuseBases();
            for (var step = 0; step < 1000; step++)
            {
                Change(quick, seed, step);
                Change(plain, seed, step);
                var feasible = plain.Solve();
                Assert.Equal(feasible, quick.Solve());
                (infeasible, shed) = (infeasible + (feasible ? 0 : 1), shed + (feasible && quick.Value[^1] > 0 ? 1 : 0));
                for (var j = 0; j < Plants && feasible; j++)
                    Assert.Equal(plain.Value[j], quick.Value[j], 1e-7);
            }
        }

        Assert.True(infeasible > 0 && shed > 0, $"{infeasible} infeasible and {shed} shed");
    }

    // Plants in turn in either zone, a link from the first to the second, and shedding in the second.
    private static LinearProgram TwoZones(BasisShelf? shelf)
    {
        var program = new LinearProgram(Plants + 2, shelf: shelf);
        (program.Lower[^2], program.Upper[^2]) = (-10, 10);
        (program.Upper[^1], program.Cost[^1], program.Dormant[^1]) = (30, 1000, true);
        foreach (var zone in (int[])[0, 1])
            program.Rows.Add(new Row(0, [.. Enumerable.Range(0, Plants).Select(j => j % 2 == zone ? 1.0 : 0), (2 * zone) - 1, zone]));
        return program;
    }

    // The link's entry in the second zone changes with every step, as a basis that came round again would spare the solver.
    private static void Change(LinearProgram program, int seed, int step)
    {
        var (calm, random) = (new Random((100 * seed) + (step / 100)), new Random((10_000 * seed) + step));
        var (load, dear) = (calm.Next(20, 200), calm.Next(Plants));
        for (var j = 0; j < Plants; j++)
            (program.Upper[j], program.Cost[j]) = (8 + (4 * random.NextDouble()), (j == dear ? 99 : j) + (random.NextDouble() / 2));
        program.Change(program.Rows[1], Plants, 0.9 + (random.NextDouble() / 10));
        foreach (var (zone, row) in program.Rows.Index())
            row.Lower = row.Upper = (load * (0.8 + (0.2 * zone))) + (10 * random.NextDouble());
    }
}
