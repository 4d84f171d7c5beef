using System.Runtime.ExceptionServices;
using Windfall.Markets;
using Windfall.Markets.Windows;
using Windfall.Optimization;

namespace Windfall.Studies;

/// <summary>
/// Deals stretches of coupled snapshots out to workers, and commits their blocks in order. A stretch starts from the guide's state without
/// waiting for the one before. Should that one end elsewhere, it is cleared again from there. So energy is conserved at every seam, and no
/// bit of the results depends on the number of threads.
/// </summary>
/// <param name="blockLength">How many snapshots are committed together.</param>
internal sealed class StretchRunner(MarketModel model, RunOptions options, int blockLength)
{
    private readonly Timetable timetable = model.Timetable;
    private readonly object gate = new();

    // Stretches that ended before their turn.
    private readonly Dictionary<int, Attempt> early = [];

    // By stretch, how many snapshots it has cleared.
    private readonly double[] cleared = new double[model.Timetable.StretchCount];
    private double told;
    private int started;

    // The stretch that commits now, and where it starts if not at the guide's state.
    private int turn;
    private Handover? handover;

    // Seams missed in a row.
    private int misses;
    private Crew crew = null!;
    private Func<WindowWorker, IEnumerable<int>, Action?> process = null!;
    private CancellationToken stop;

    /// <param name="processBlock">Works through a block's snapshots, and returns what to do when it is the block's turn, if
    /// anything.</param>
    public void Run(Func<RunOptions, WindowWorker> createWorker, Func<WindowWorker, IEnumerable<int>, Action?> processBlock)
    {
        using var stopping = CancellationTokenSource.CreateLinkedTokenSource(options.Cancellation);
        (process, stop) = (processBlock, stopping.Token);
        var count = Math.Clamp(Math.Min(options.Threads, WindowMemory.MostWorkers(model)), 1, timetable.StretchCount);
        crew = new Crew(() =>
        {
            lock (gate)
                Monitor.PulseAll(gate);
            stopping.Cancel();
        });
        crew.Run(count, () =>
        {
            using var worker = createWorker(options with { Cancellation = stop });
            while (TryTake(count, out var stretch))
                Finish(worker, stretch, Clear(worker, stretch, null, null));
        });
    }

    private bool TryTake(int threads, out int stretch)
    {
        lock (gate)
        {
            // Waiting for a slow stretch keeps the finished ones from piling up.
            while (!crew.HasFailed && started - turn > threads)
                Monitor.Wait(gate);
            stretch = started++;
            return !crew.HasFailed && stretch < timetable.StretchCount;
        }
    }

    /// <summary>Gives up as soon as the start proves wrong, and commits as it goes once that proves right.</summary>
    private Attempt Clear(WindowWorker worker, int stretch, Handover? start, BaseWindow[]? baseCases)
    {
        var (attempt, end) = (new Attempt([]), timetable.Seam(stretch + 1));
        bool IsTurn() => Volatile.Read(ref turn) == stretch;
        try
        {
            worker.Begin(stretch, start, baseCases);
            Prepare(worker, stretch);
            for (var from = timetable.Seam(stretch); from < end; from += blockLength)
            {
                if (IsTurn() && handover != start)
                    return attempt;
                attempt.Blocks.Add(process(worker, Snapshots(worker, stretch, from, Math.Min(from + blockLength, end))));
                if (IsTurn() && handover == start)
                    attempt.Commit();
            }

            return attempt with { End = worker.End(), BaseCases = worker.BaseCases?.Whole };
        }
        catch (Exception error) when (error is InputException or SolverException)
        {
            // A fault on a start that proves wrong is none, and the earliest true one is what a single thread would have met.
            return attempt with { Fault = ExceptionDispatchInfo.Capture(error) };
        }
    }

    /// <summary>
    /// Before its turn a stretch clears its base cases first, as they hold for any start, and if a miss is likely its day-ahead markets.
    /// Where seams keep being missed it then waits: work that will be thrown away only slows the stretch that counts.
    /// </summary>
    private void Prepare(WindowWorker worker, int stretch)
    {
        try
        {
            while (Volatile.Read(ref turn) != stretch && worker.BaseCases?.ClearAhead() == true)
                stop.ThrowIfCancellationRequested();
            if (Volatile.Read(ref turn) != stretch && (!model.Redispatch.IsPerfect || Volatile.Read(ref handover) is not null))
                worker.Ahead?.Clear(stretch);
        }
        catch (Exception error) when (error is InputException or SolverException)
        {
            // It is met again in its place, after any earlier fault of the market.
        }

        lock (gate)
        {
            while (!crew.HasFailed && turn != stretch && handover is not null && (misses > 1 || !model.Redispatch.IsPerfect))
                Monitor.Wait(gate);
        }
    }

    /// <summary>If it is the stretch's turn, commits it and any that wait behind it.</summary>
    private void Finish(WindowWorker worker, int stretch, Attempt? attempt)
    {
        lock (gate)
        {
            if (turn != stretch)
                (early[stretch], attempt) = (attempt!, null);
        }

        for (; attempt is not null; stretch++)
        {
            attempt = handover is null ? attempt : Clear(worker, stretch, handover, attempt.BaseCases);
            attempt.Fault?.Throw();
            attempt.Commit();
            lock (gate)
            {
                (handover, misses) = (attempt.End, attempt.End is null ? 0 : misses + 1);
                Volatile.Write(ref turn, stretch + 1);
                early.Remove(turn, out attempt);
                Monitor.PulseAll(gate);
            }
        }
    }

    private IEnumerable<int> Snapshots(WindowWorker worker, int stretch, int from, int to)
    {
        for (var snapshot = from; snapshot < to; snapshot++)
        {
            stop.ThrowIfCancellationRequested();
            var window = timetable.WindowOf(snapshot);
            var before = window.First - timetable.Seam(stretch);
            var pace = snapshot == window.First
                ? new Pace(window.Seen, model, worker.Watch, share => Tell(stretch, before + (share * window.Kept)))
                : null;
            yield return snapshot;
            pace?.End();
        }
    }

    private void Tell(int stretch, double snapshots)
    {
        lock (gate)
        {
            cleared[stretch] = snapshots;
            options.Progress?.Invoke(told = Math.Max(told, cleared.Sum() / model.Network.Snapshots.Length));
        }
    }

    /// <param name="Blocks">Those that are not yet committed.</param>
    private sealed record Attempt(List<Action?> Blocks)
    {
        public Handover? End { get; init; }

        public BaseWindow[]? BaseCases { get; init; }

        public ExceptionDispatchInfo? Fault { get; init; }

        public void Commit()
        {
            Blocks.ForEach(commit => commit?.Invoke());
            Blocks.Clear();
        }
    }
}
