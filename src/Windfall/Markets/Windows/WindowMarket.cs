using Windfall.Grid;
using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>
/// The market model over a window: one period for each snapshot, joined by storage, ramp limits, commitment and limits.
/// Each stage has its own, with its own kind of orders. Open a window, fill in its orders and domains, load it, and clear it.
/// </summary>
internal sealed class WindowMarket<TBook>(MarketLayout layout, Network view, Func<TBook> newBook, PowerFlow flow, Watch watch) : IDisposable
    where TBook : OrderBook
{
    // Line rows pile up, and are dropped after this many windows.
    private const int WindowsPerStart = 64;
    private const int MostSpareColumns = 20_000;
    private Clearing? clearing;
    private Shape? spare;
    private double[] elapsed = [];
    private int[] steps = [];
    private int windows;
    private (CarriedState State, Aim[]? Aims, LimitCurve[] Limits) loaded;

    /// <summary>Whether a window of the whole study closes the cycles of cyclic units.</summary>
    public bool ClosesCycles { get; init; }

    /// <summary>How many columns the caller wants for each period. They come last.</summary>
    public int OwnColumns { get; init; }

    /// <summary>That of the open window. It is a new one whenever the window's shape changes.</summary>
    public Clearing Clearing => clearing!;

    public TBook[] Books { get; private set; } = [];

    public StorageRows Storage { get; private set; } = null!;

    public RampRows Ramps { get; private set; } = null!;

    public CommitmentRows Commitments { get; private set; } = null!;

    public LimitRows Limits { get; private set; } = null!;

    public int First { get; private set; }

    /// <summary>The hours of a period whose weight is one. Weights of order one keep the solver's tolerances in money per MWh.</summary>
    public double MeanHours { get; private set; }

    /// <summary>Makes the next window start cold, so that what follows is the same to the last bit whatever went before.</summary>
    public void Restart() => windows = WindowsPerStart;

    /// <summary>Returns whether the program was started afresh, and so has lost any rows of the caller's.</summary>
    /// <param name="stepStarts">As <see cref="StorageRows"/> takes them; null makes each period a step.</param>
    public bool Open(int first, int count, int[]? stepStarts = null)
    {
        var snapshots = view.Snapshots[first..(first + count)];
        var lengths = Array.ConvertAll(snapshots, snapshot => snapshot.Elapsed);
        stepStarts ??= [.. Enumerable.Range(0, count + 1)];
        (First, MeanHours) = (first, snapshots.Average(snapshot => snapshot.Weight));
        var isAlike = lengths.SequenceEqual(elapsed) && stepStarts.SequenceEqual(steps);
        if (isAlike && ++windows < WindowsPerStart)
            return false;
        if (!isAlike)
            Build(lengths, stepStarts);
        windows = 0;
        Clearing.Restart();
        Storage.AddRows();
        Ramps.AddRows();
        Commitments.AddRows();
        Limits.AddRows();
        return true;
    }

    /// <summary>Takes over the orders and domains as they now are.</summary>
    public void Load(CarriedState state, Aim[]? aims, LimitCurve[] limits)
    {
        loaded = (state, aims, limits);
        for (var t = 0; t < Books.Length; t++)
            Clearing.Periods[t].Load(First + t, view.Snapshots[First + t].Weight / MeanHours);
        Storage.Load(First, MeanHours, state, aims);
        Ramps.Load(First, state);
        Commitments.Load(First, state);
        Limits.Load(First, MeanHours, state, limits);
    }

    /// <summary>Finds the least cost and applies the tie rules on volumes and flows. False if nothing is feasible.</summary>
    public bool Clear()
    {
        Clearing.Emptying.Clear();
        if (!Optimise())
            return false;

        // A store may have meant to burn a surplus by running both ways, and been left only its charging. Its cycle must still close.
        Clearing.Emptying.UnionWith(loaded.Aims is null ? [] : Storage.Overfull(loaded.Aims));
        if (Clearing.Emptying.Count > 0)
        {
            Load(loaded.State, loaded.Aims, loaded.Limits);
            if (!Optimise())
                return false;
        }

        Clearing.Settle(volumes: true, links: true);
        return true;
    }

    /// <summary>The state after a period of the cleared window.</summary>
    public CarriedState StateAfter(int t)
    {
        var state = CarriedState.Of(view, new double[view.Storage.Length]);
        var step = Array.BinarySearch(steps, t + 1) - 1;
        for (var s = 0; s < state.StoredMwh.Length; s++)
            state.StoredMwh[s] = Storage.StoredMwh(step, s);
        foreach (var g in Ramps.Plants.Concat(Commitments.Plants))
            state.OutputMw[g] = Clearing.Periods[t].LevelMw(g);
        foreach (var g in Commitments.Plants)
            state.OnlineMw[g] = Commitments.PastAfter(t, g, loaded.State.OnlineMw[g]);
        for (var l = 0; l < state.Used.Length; l++)
            state.Used[l] = Limits.UsedByGenerators(step, l);
        return state;
    }

    public void Dispose()
    {
        clearing?.Dispose();
        spare?.Clearing.Dispose();
    }

    /// <summary>
    /// A unit may have been left where it cannot ramp from, cannot stay online, or cannot reach a state. The run then goes on, and warns.
    /// </summary>
    private bool Optimise() => Clearing.Optimise()
        || ((Ramps.FreeEnds() | FreeCommitments()) && Clearing.Optimise())
        || (First > 0 && Storage.FreeStates() && Clearing.Optimise());

    private bool FreeCommitments()
    {
        Commitments.Load(First, loaded.State, heedsTimes: false);
        return Commitments.Plants.Length > 0;
    }

    private void Build(double[] lengths, int[] stepStarts)
    {
        // A stretch's last window is shorter, and the next stretch needs the usual shape again.
        clearing?.Program.Restart();
        var (wanted, isSmall) = (spare, clearing?.Program.ColumnCount <= MostSpareColumns);
        spare = isSmall ? new(elapsed, steps, Books, Clearing, Storage, Ramps, Commitments, Limits) : null;
        if (!isSmall)
            clearing?.Dispose();
        if (wanted is not null && lengths.SequenceEqual(wanted.Elapsed) && stepStarts.SequenceEqual(wanted.Steps))
        {
            (elapsed, steps, Books, clearing, Storage, Ramps, Commitments, Limits) = wanted;
            return;
        }

        wanted?.Clearing.Dispose();
        (elapsed, steps) = (lengths, stepStarts);
        Books = [.. Books.Take(lengths.Length), .. lengths.Skip(Books.Length).Select(_ => newBook())];
        var stored = StorageRows.ColumnCount(view, steps.Length - 1);
        var extra = stored + LimitRows.ColumnCount(view, steps.Length - 1) + (OwnColumns * Books.Length);
        clearing = new Clearing(layout, Books, flow, extra, watch);
        Storage = new StorageRows(view, clearing, clearing.Program.ColumnCount - extra, steps, elapsed)
        {
            Cycles = ClosesCycles && lengths.Length == view.Snapshots.Length,
        };
        (Ramps, Commitments) = (new RampRows(view, clearing), new CommitmentRows(view, clearing));
        Limits = new LimitRows(view, clearing, Storage, clearing.Program.ColumnCount - extra + stored, steps);
    }

    private sealed record Shape(
        double[] Elapsed, int[] Steps, TBook[] Books, Clearing Clearing, StorageRows Storage, RampRows Ramps, CommitmentRows Commitments,
        LimitRows Limits);
}
