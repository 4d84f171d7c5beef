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
    private readonly List<TBook> books = [];
    private WindowProgram? program;
    private WindowProgram? spare;
    private int windows;

    // The first snapshot of the window whose basis the solver holds, if any.
    private int? solved;

    // For a shorter window that lies in the look-ahead of the one before.
    private Overlap? overlap;
    private (CarriedState State, Aim[]? Aims, LimitCurve[] Limits) loaded;

    /// <summary>Whether a window of the whole study closes the cycles of cyclic units.</summary>
    public bool ClosesCycles { get; init; }

    /// <summary>For each run of columns that the caller wants, how many a period has.</summary>
    public int[] OwnWidths { get; init; } = [];

    /// <summary>That of the open window. It is another one whenever the window's shape changes.</summary>
    public WindowProgram Program => program!;

    public Clearing Clearing => Program.Clearing;

    public TBook[] Books { get; private set; } = [];

    public StorageRows Storage => Program.Storage;

    public RampRows Ramps => Program.Ramps;

    public CommitmentRows Commitments => Program.Commitments;

    public LimitRows Limits => Program.Limits;

    public int First { get; private set; }

    /// <summary>The hours of a period whose weight is one. Weights of order one keep the solver's tolerances in money per MWh.</summary>
    public double MeanHours { get; private set; }

    /// <summary>How many periods later the open window starts than the last that was solved; null unless the two overlap.</summary>
    /// <remarks>Loading a published domain restarts the program, and leaves no basis to go on from.</remarks>
    private int? PassedSinceSolve =>
        First - solved is > 0 and var passed && passed < Books.Length && Storage.StepCount == Books.Length && Clearing.Program.HasBasis
            ? passed
            : null;

    /// <summary>Makes the next window start cold, so that what follows is the same to the last bit whatever went before.</summary>
    public void Restart() => (windows, solved) = (WindowsPerStart, null);

    /// <summary>Returns whether the program was started afresh, and so has lost any rows of the caller's.</summary>
    /// <param name="stepStarts">As <see cref="StorageRows"/> takes them; null makes each period a step.</param>
    public bool Open(int first, int count, int[]? stepStarts = null)
    {
        var snapshots = view.Snapshots[first..(first + count)];
        var lengths = Array.ConvertAll(snapshots, snapshot => snapshot.Elapsed);
        stepStarts ??= [.. Enumerable.Range(0, count + 1)];
        (First, MeanHours) = (first, snapshots.Average(snapshot => snapshot.Weight));
        var isAlike = program?.Fits(lengths, stepStarts) == true;
        if (isAlike && ++windows < WindowsPerStart)
            return false;
        overlap = !isAlike && PassedSinceSolve is { } passed && passed + count <= Books.Length ? Overlap.Of(Program, passed) : null;
        if (!isAlike)
            Build(lengths, stepStarts);
        (windows, solved) = (0, null);
        Program.Restart();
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
        if (PassedSinceSolve is { } passed)
            Overlap.Shift(Program, passed);
        if (overlap is not null)
        {
            Clearing.Program.Rows.ForEach(row => row.Standing = Standing.Basic);
            overlap.Apply(Program);
        }

        (solved, overlap) = (null, null);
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
        solved = First;
        return true;
    }

    /// <summary>The state after a period of the cleared window.</summary>
    public CarriedState StateAfter(int t)
    {
        var state = CarriedState.Of(view, new double[view.Storage.Length]);
        var step = Program.StepOf(t);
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

    public void Dispose() => program?.Dispose();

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
        var wanted = spare?.Fits(lengths, stepStarts) == true ? spare : null;
        program?.Dispose();
        spare = program?.Clearing.Program.ColumnCount <= MostSpareColumns ? program : null;
        while (books.Count < lengths.Length)
            books.Add(newBook());
        Books = [.. books.Take(lengths.Length)];
        var cycles = ClosesCycles && lengths.Length == view.Snapshots.Length;
        program = wanted ?? new(layout, view, Books, lengths, stepStarts, OwnWidths, cycles, flow, watch);
    }
}
