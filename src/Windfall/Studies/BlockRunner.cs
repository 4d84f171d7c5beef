namespace Windfall.Studies;

/// <summary>
/// Deals blocks of consecutive snapshots out to workers, and commits the blocks in order. The blocks do not depend on the number of
/// threads, so neither does any bit of the results.
/// </summary>
internal sealed class BlockRunner(int snapshotCount, RunOptions options, int width = 1)
{
    private const int MostResults = 200_000;
    private const int TailLength = 128;
    private readonly List<int> borders = Borders(snapshotCount, BlockLength(snapshotCount, width));
    private readonly Dictionary<int, Action?> finished = [];
    private readonly object gate = new();
    private int started;
    private int committed;
    private Crew crew = null!;

    private int BlockCount => borders.Count - 1;

    /// <summary>Long enough to pay for a cold start, short enough to share out evenly and to hold in memory.</summary>
    /// <param name="width">About how many results a snapshot leaves in memory until its block is committed.</param>
    public static int BlockLength(int snapshotCount, int width) => Math.Clamp(Math.Min(snapshotCount / 8, MostResults / width), 12, 512);

    /// <param name="process">Works through a block's snapshots, and returns what to do when it is the block's turn, if anything.</param>
    public void Run<TWorker>(Func<TWorker> createWorker, Func<TWorker, IEnumerable<int>, Action?> process)
        where TWorker : class, IDisposable
    {
        var count = Math.Clamp(options.Threads, 1, Math.Max(BlockCount, 1));
        crew = new Crew(() =>
        {
            lock (gate)
                Monitor.PulseAll(gate);
        });
        crew.Run(count, () => Work(createWorker, process, count));
    }

    /// <summary>The blocks grow shorter towards the end, so that the workers finish together.</summary>
    private static List<int> Borders(int count, int longest)
    {
        List<int> borders = [0];
        while (count - borders[^1] is > 0 and var left)
            borders.Add(borders[^1] + Math.Min(Math.Clamp(left / 4, Math.Min(TailLength, longest), longest), left));
        return borders;
    }

    private void Work<TWorker>(Func<TWorker> createWorker, Func<TWorker, IEnumerable<int>, Action?> process, int threads)
        where TWorker : class, IDisposable
    {
        TWorker? worker = null;
        var block = 0;
        try
        {
            while (TryTake(threads, out block))
            {
                worker ??= createWorker();
                Finish(block, process(worker, SnapshotsOf(block)));
            }
        }
        catch (Exception error)
        {
            // The earliest block's error is the one that a single thread would have met.
            crew.Fail(error, block);
        }
        finally
        {
            worker?.Dispose();
        }
    }

    private IEnumerable<int> SnapshotsOf(int block)
    {
        for (var snapshot = borders[block]; snapshot < borders[block + 1]; snapshot++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            yield return snapshot;
        }
    }

    private bool TryTake(int threads, out int block)
    {
        lock (gate)
        {
            // Waiting for a slow block keeps the finished ones from piling up.
            while (!crew.HasFailed && started - committed > 2 * threads)
                Monitor.Wait(gate);
            block = started;
            if (crew.HasFailed || started == BlockCount)
                return false;
            started++;
            return true;
        }
    }

    /// <summary>The worker that finds the next block due commits all that are, while the others go on.</summary>
    private void Finish(int block, Action? commit)
    {
        lock (gate)
        {
            if (block != committed)
            {
                finished[block] = commit;
                return;
            }
        }

        for (var isDue = !crew.HasFailed; isDue;)
        {
            commit?.Invoke();
            options.Progress?.Invoke((double)borders[committed + 1] / snapshotCount);
            lock (gate)
            {
                isDue = finished.Remove(++committed, out commit) && !crew.HasFailed;
                Monitor.PulseAll(gate);
            }
        }
    }
}
