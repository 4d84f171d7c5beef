using Windfall.Studies;

namespace Windfall.Tests.Studies;

public class BlockRunnerTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(13)]
    [InlineData(8760)]
    public void Every_snapshot_is_committed_once_in_order_and_in_the_same_blocks_on_any_threads(int count)
    {
        var (alone, shares) = Blocks(count, threads: 1);
        Assert.Equal(Enumerable.Range(0, count), alone.SelectMany(block => block));
        Assert.Equal(alone, Blocks(count, threads: 7).Committed);
        Assert.Equal(alone.Select(block => (block[^1] + 1.0) / count), shares);
    }

    [Fact]
    public void A_year_ends_in_short_blocks()
    {
        var lengths = Blocks(8760, threads: 2).Committed.ConvertAll(block => block.Length);
        Assert.Equal(lengths.OrderDescending(), lengths);
        Assert.Equal((512, 128), (lengths[0], lengths[^2]));
    }

    private static (List<int[]> Committed, List<double> Shares) Blocks(int count, int threads)
    {
        (List<int[]> Committed, List<double> Shares) seen = ([], []);
        new BlockRunner(count, new RunOptions { Threads = threads, Progress = seen.Shares.Add }).Run(() => Stream.Null, (_, snapshots) =>
        {
            int[] block = [.. snapshots];
            return () => seen.Committed.Add(block);
        });
        return seen;
    }
}
