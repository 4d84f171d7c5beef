using Windfall.Optimization;

namespace Windfall.Tests.Optimization;

public class DenseFaceTests
{
    [Fact]
    public void Two_farms_share_a_cut_by_size_until_the_link_of_one_is_full()
    {
        // Farms of 300 and 100 MW send 200 MW over a link each. By size that is 150 and 50, but the first link takes only 120.
        using var program = new LinearProgram(4);
        new double[] { 300, 100, 120, 500 }.CopyTo(program.Upper, 0);
        new double[] { 100, 100, 100, 100 }.CopyTo(program.Value, 0);
        program.Rows.AddRange([new((0, 1), (2, -1)), new((1, 1), (3, -1)), new((2, 1), (3, 1)) { Lower = 200, Upper = 200 }]);
        var isPinned = new bool[4];
        Assert.True(new DenseFace(program).Minimise(All(4), program.Rows, [300, 100, 0, 0], null, isPinned));
        Assert.Equal([120, 80, 120, 80], program.Value.Select(mw => Math.Round(mw, 9)));
        Assert.Equal([true, true], isPinned[2..]);
    }

    [Fact]
    public void It_ends_where_the_search_on_all_rows_and_columns_does()
    {
        var moves = 0;
        for (var seed = 0; seed < 600; seed++)
        {
            var random = new Random(seed);
            using var program = Degenerate(random);
            var count = program.ColumnCount;
            var weighted = random.Next(1, count + 1);
            double[] spread = [.. Enumerable.Range(0, count).Select(j => j < weighted ? 1.0 : 0)];
            var whole = new ActiveSet();
            whole.Begin(weighted, count, program.Rows.Count);
            for (var j = 0; j < count; j++)
                whole.SetVariable(j, program.Value[j], program.Lower[j], program.Upper[j]);
            foreach (var row in program.Rows)
                row.AddTo(whole.AddRow(row.Room(program.Value).Fall, row.Room(program.Value).Rise), 1);
            Assert.NotNull(whole.Minimise());

            var moved = new DenseFace(program).Minimise(All(count), program.Rows, spread, null, new bool[count]);
            moves += Assert.NotNull(moved) ? 1 : 0;
            for (var j = 0; j < weighted; j++)
                Assert.Equal(whole[j], program.Value[j], 1e-7);
            Assert.All(program.Rows, row => Assert.InRange(row.Dot(program.Value), row.Lower - 1e-7, row.Upper + 1e-7));
        }

        Assert.InRange(moves, 200, 599);
    }

    private static ColumnSet All(int count)
    {
        var all = new ColumnSet(count);
        for (var j = 0; j < count; j++)
            all.Add(j);
        return all;
    }

    // Small whole numbers make many bounds tight. Some rows are sums of others, and some entries too small for a pivot.
    private static LinearProgram Degenerate(Random random)
    {
        var program = new LinearProgram(random.Next(2, 12));
        for (var j = 0; j < program.ColumnCount; j++)
        {
            program.Value[j] = random.Next(-5, 6);
            (program.Lower[j], program.Upper[j]) =
                (Math.Min(program.Value[j], 0) - random.Next(3), Math.Max(program.Value[j], 0) + random.Next(1, 3));
        }

        for (var left = random.Next(10); left > 0; left--)
        {
            var entries = Array.ConvertAll(program.Value, _ => random.Next(3) > 0 ? 0 : random.Next(-2, 3) / 2.0);
            if (program.Rows.Count > 1 && random.Next(4) == 0)
            {
                Array.Clear(entries);
                program.Rows[^1].AddTo(entries, 0.3);
                program.Rows[^2].AddTo(entries, -0.7);
            }

            var scale = random.Next(8) == 0 ? 1e-5 : 1;
            var row = new Row(0, Array.ConvertAll(entries, entry => scale * entry));
            var (activity, room) = (row.Dot(program.Value), random.Next(2) * scale);
            (row.Lower, row.Upper) = (activity - (room * random.Next(3)), activity + (room * random.Next(3)));
            program.Rows.Add(row);
        }

        return program;
    }
}
