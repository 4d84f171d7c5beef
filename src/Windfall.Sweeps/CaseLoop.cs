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

    /// <summary>
    /// Splits the rest of a family into lists that may run side by side once its first case has ended. That is for cases which often wait
    /// for one thread. If null, they run in turn.
    /// </summary>
    public Func<int[], int[][]>? Branches { get; init; }

    /// <summary>Told where a case's folder has gone, or null if it failed.</summary>
    public Action<int, string?>? Ended { get; init; }

    /// <summary>How many threads one case keeps busy.</summary>
    public int ThreadsPerCase { get; init; } = int.MaxValue;

    public int[][] FamiliesOf(int count) => Families ?? [.. Enumerable.Range(0, count).Select(index => (int[])[index])];
}

/// <summary>Deals cases out to the cores, and adds up their progress. They run side by side where one cannot use them all.</summary>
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
        var (all, families) = (new RunOptions { Threads = threads, Cancellation = cancellation }, work.FamiliesOf(cases.Length));
        if (lanes > 1 || work.Branches is null)
        {
            var longest = Math.Max(cases.Length / (lanes * LeastPerLane), 1);
            Deal([.. families.SelectMany(family => family.Chunk(longest))], lanes, all, compute);
            return;
        }

        foreach (var family in families)
        {
            RunOne(family[0], all, compute);
            if (work.Branches(family[1..]) is [_, ..] branches)
                Deal(branches, Math.Min(threads, branches.Length), all, compute);
        }
    }

    private void Deal(int[][] batches, int lanes, RunOptions all, Func<int, RunOptions, bool> compute)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(all.Cancellation);
        var (options, taken) = (new RunOptions { Threads = (all.Threads + lanes - 1) / lanes, Cancellation = stop.Token }, -1);
        new Crew(stop.Cancel).Run(lanes, () =>
        {
            while (Interlocked.Increment(ref taken) is var next && next < batches.Length)
            {
                // The last of a queue has the cores that the other lanes leave.
                var own = next >= lanes && next == batches.Length - 1 ? options with { Threads = all.Threads } : options;
                Array.ForEach(batches[next], index => RunOne(index, own, compute));
            }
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
