using System.Collections.Concurrent;
using Windfall.Studies;

namespace Windfall.Sweeps;

/// <summary>Computes one case, and writes its files into an empty folder. Several threads may each call it at once.</summary>
/// <param name="index">Among the cases to compute.</param>
internal delegate (Summary Summary, IEnumerable<string> Warnings) CaseWriter(int index, string folder, RunOptions options);

/// <summary>How a model computes the cases that it has checked.</summary>
internal sealed record CaseWork(CaseWriter Write)
{
    /// <summary>All cases, in lists that share work and so are best computed one after another. If null, none do.</summary>
    public int[][]? Families { get; init; }

    /// <summary>Told where a case's folder has gone, or null if it failed.</summary>
    public Action<int, string?>? Ended { get; init; }

    /// <summary>How many threads one case keeps busy.</summary>
    public int ThreadsPerCase { get; init; } = int.MaxValue;

    public int[][] FamiliesOf(int count) => Families ?? [.. Enumerable.Range(0, count).Select(index => (int[])[index])];
}

/// <summary>Deals cases out to the cores, and adds up their progress. Many small cases run side by side, and large ones in turn.</summary>
/// <param name="cases">Each one's name, and its weight in the progress.</param>
internal sealed class CaseLoop((string Name, double Size)[] cases, Action<RunProgress>? progress)
{
    // With fewer cases to a lane, too many cores would stand idle at the end.
    private const int LeastPerLane = 4;

    // Beyond this, one case's writing and reading hold its threads up.
    private const int MostThreadsPerCase = 8;

    private readonly Lock gate = new();
    private readonly double total = cases.Sum(c => c.Size);
    private readonly double[] shares = new double[cases.Length];
    private double done;
    private int started;
    private int latest;
    private int failed;
    private string status = "";

    /// <param name="compute">False if the case failed. If it throws, the others are stopped.</param>
    public void Run(CaseWork work, int threads, Func<int, RunOptions, bool> compute, CancellationToken cancellation)
    {
        var wanted = Math.Clamp(work.ThreadsPerCase, 1, MostThreadsPerCase);
        var lanes = Math.Max(Math.Min(threads / wanted, cases.Length / LeastPerLane), 1);
        var longest = Math.Max(cases.Length / (lanes * LeastPerLane), 1);
        var batches = new ConcurrentQueue<int[]>(work.FamiliesOf(cases.Length).SelectMany(family => family.Chunk(longest)));
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var options = new RunOptions { Threads = (threads + lanes - 1) / lanes, Cancellation = stop.Token };
        new Crew(stop.Cancel).Run(lanes, () =>
        {
            while (batches.TryDequeue(out var batch))
                Array.ForEach(batch, index => RunOne(index, options, compute));
        });
    }

    private void RunOne(int index, RunOptions options, Func<int, RunOptions, bool> compute)
    {
        options.Cancellation.ThrowIfCancellationRequested();
        lock (gate)
            (started, latest, status) = (started + 1, index, "");
        Advance(index, 0);
        if (!compute(index, options with { Progress = share => Advance(index, share), Status = text => status = text }))
            Interlocked.Increment(ref failed);
        Advance(index, 1);
    }

    private void Advance(int index, double share)
    {
        lock (gate)
        {
            done += (share - shares[index]) * cases[index].Size;
            shares[index] = share;
            var note = failed > 0 ? $"{failed} failed  {status}".TrimEnd() : status;
            progress?.Invoke(new(cases[latest].Name, started, cases.Length, Math.Min(done / total, 1), note));
        }
    }
}
