using System.Collections.Concurrent;

namespace Windfall.Sweeps.Tests;

public class CaseLoopTests
{
    private static readonly CaseWork Work = new((_, _, _) => throw new NotSupportedException())
    {
        Families = [[0, 1, 2, 3, 4], [5]],
        Branches = rest => rest is [] ? [] : [[1, 2], [3], [4]],
    };

    private static CaseLoop Loop => new([.. Enumerable.Range(0, 6).Select(index => ($"c{index}", 1.0))], null);

    [Fact]
    public void Branches_run_side_by_side_after_the_first_case_and_the_last_has_all_threads()
    {
        var (steps, threads) = (new ConcurrentQueue<string>(), new int[6]);
        using var meeting = new Barrier(2);
        Loop.Run(Work, 2, (index, options) =>
        {
            steps.Enqueue($"start {index}");
            threads[index] = options.Threads;
            Assert.True(index is not (1 or 3) || meeting.SignalAndWait(TimeSpan.FromMinutes(1)));
            steps.Enqueue($"end {index}");
            return true;
        }, default);
        var order = steps.ToList();
        Assert.Equal(["start 0", "end 0", "start 5", "end 5"], [.. order[..2], .. order[^2..]]);
        Assert.True(order.IndexOf("end 1") < order.IndexOf("start 2"));
        Assert.Equal([2, 1, 1, 1, 2, 2], threads);
        Assert.Equal(12, order.Count);
    }

    [Fact]
    public void A_fault_in_one_branch_stops_the_others()
    {
        var started = new ConcurrentBag<int>();
        Assert.Throws<IOException>(() => Loop.Run(Work, 2, (index, options) =>
        {
            started.Add(index);
            return index == 3 ? throw new IOException() : index != 1 || options.Cancellation.WaitHandle.WaitOne(TimeSpan.FromMinutes(1));
        }, default));
        Assert.Equal([0, 3], started.Where(index => index != 1).Order());
    }
}
