using Windfall.Optimization;

namespace Windfall.Tests.Optimization;

public class ReusedBasisTests
{
    private const int Columns = 8;

    [Fact]
    public void A_merit_order_takes_the_solver_only_for_a_marginal_unit_that_is_new()
    {
        using var program = MeritOrder(null);
        (double Load, double Price, bool Reused)[] hours = [(5, 10, false), (7, 10, true), (25, 30, false), (3, 10, true), (28, 30, true)];
        foreach (var (load, price, reused) in hours)
        {
            program.Rows[0].Lower = program.Rows[0].Upper = load;
            Assert.True(program.Solve());
            Assert.Equal((price, reused, load), (program.Rows[0].Dual, program.SparedSolver, program.Value.Sum()));
        }

        program.Rows[0].Lower = program.Rows[0].Upper = 31;
        Assert.False(program.Solve());
    }

    [Fact]
    public void Orders_at_one_price_take_the_solver_once_whichever_is_marginal()
    {
        using var program = MeritOrder(null);
        Array.Fill(program.Cost, 10);
        foreach (var (load, reused) in (ReadOnlySpan<(double, bool)>)[(15, false), (27, true), (2, true)])
        {
            program.Rows[0].Lower = program.Rows[0].Upper = load;
            Assert.True(program.Solve());
            Assert.Equal((10, reused, load), (program.Rows[0].Dual, program.SparedSolver, program.Value.Sum()));
            Assert.All(program.Value, mw => Assert.InRange(mw, 0, 10));
        }
    }

    [Fact]
    public void A_restart_forgets_the_bases_unless_they_are_on_a_shelf()
    {
        using var shelf = new BasisShelf();
        using var first = MeritOrder(shelf);
        using var second = MeritOrder(shelf);
        using var alone = MeritOrder(null);
        Assert.True(first.Solve() && second.Solve() && alone.Solve());
        alone.Restart();
        Assert.True(alone.Solve());
        Assert.Equal((false, true, false), (first.SparedSolver, second.SparedSolver, alone.SparedSolver));
    }

    [Theory]
    [InlineData(10, 5, 0, 20, true)]
    [InlineData(5, 10, 0, 10, false)]
    [InlineData(10, 5, 0, 25, false)]
    [InlineData(10, 4, 0, 20, false)]
    [InlineData(15, 0, 0, 10, false)]
    [InlineData(10, double.NaN, 0, 20, false)]
    public void A_proposal_is_taken_only_if_it_is_optimal(double cheap, double middle, double dear, double price, bool isTaken)
    {
        using var program = MeritOrder(null);
        (program.Value[0], program.Value[1], program.Value[2]) = (cheap, middle, dear);
        (program.Rows[0].Dual, program.HasProposal) = (price, true);
        Assert.True(program.Solve());
        Assert.Equal([10, 5, 0], program.Value);
        Assert.Equal((20, isTaken), (program.Rows[0].Dual, program.SparedSolver));
    }

    [Fact]
    public void The_optimum_is_the_solvers_while_bounds_costs_entries_and_rows_change()
    {
        var (reused, infeasible) = (0, 0);
        for (var seed = 0; seed < 30; seed++)
        {
            using var shelf = new BasisShelf();
            using var quick = new LinearProgram(Columns, shelf: shelf);
            using var plain = new LinearProgram(Columns);
            quick.ReuseBases();
            for (var step = 0; step < 60; step++)
            {
                Change(quick, new Random((100 * seed) + step), step);
                Change(plain, new Random((100 * seed) + step), step);
                var feasible = plain.Solve();
                Assert.Equal(feasible, quick.Solve());
                (reused, infeasible) = (reused + (quick.SparedSolver ? 1 : 0), infeasible + (feasible ? 0 : 1));
                if (!feasible)
                    continue;
                Assert.Equal(plain.Objective, quick.Objective, 1e-6);
                AssertOptimal(quick);
            }
        }

        Assert.True(reused > 300 && infeasible > 0, $"{reused} reused and {infeasible} infeasible");
    }

    private static LinearProgram MeritOrder(BasisShelf? shelf)
    {
        var program = new LinearProgram(3, shelf: shelf);
        program.ReuseBases();
        Array.Fill(program.Upper, 10);
        new double[] { 10, 20, 30 }.CopyTo(program.Cost, 0);
        program.Rows.Add(new Row(0, [1, 1, 1]) { Lower = 15, Upper = 15 });
        return program;
    }

    // Small whole numbers make ties and repeated rows common.
    private static void Change(LinearProgram program, Random random, int step)
    {
        for (var j = 0; j < Columns; j++)
        {
            program.Dormant[j] = j >= 6;
            (program.Lower[j], program.Upper[j]) = (j == 0 ? -4 : 0, j == 6 && step % 3 == 0 ? double.PositiveInfinity : random.Next(2, 6));
            program.Cost[j] = step % 25 == 0 ? random.Next(4) : program.Cost[j];
        }

        if (step == 0)
            program.Rows.Add(new Row(0, [.. Enumerable.Repeat(1.0, Columns)]));
        if (step % 20 == 0)
            program.Rows.Add(new Row(0, [.. Enumerable.Range(0, Columns).Select(_ => random.Next(-1, 2) / 2.0)]));
        if (step == 30)
            program.Rows.Add(new Row(0, [.. Enumerable.Range(0, Columns).Select(j => program.Rows[1][j])]));
        if (step == 45)
            program.Change(program.Rows[0], 1, 0.5);
        program.Rows[0].Lower = program.Rows[0].Upper = random.Next(30);
        foreach (var row in program.Rows.Skip(1))
            (row.Lower, row.Upper) = (step % 2 == 0 ? double.NegativeInfinity : -3, random.Next(1, 4));
    }

    private static void AssertOptimal(LinearProgram program)
    {
        static void Check(double value, double lower, double upper, double dual)
        {
            Assert.InRange(value, lower - 1e-7, upper + 1e-7);
            Assert.Equal(dual > 1e-7 ? lower : dual < -1e-7 ? upper : value, value, 1e-7);
        }

        program.Rows.ForEach(row => Check(row.Dot(program.Value), row.Lower, row.Upper, row.Dual));
        for (var j = 0; j < Columns; j++)
        {
            Assert.Equal(program.Cost[j] - program.Rows.Sum(row => row.Dual * row[j]), program.ReducedCost[j], 1e-7);
            Check(program.Value[j], program.Lower[j], program.Upper[j], program.ReducedCost[j]);
        }
    }
}
