using Windfall.Grid;
using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>The columns and rows of a <see cref="WindowMarket{TBook}"/>, which serve every window of one shape.</summary>
internal sealed class WindowProgram : IDisposable
{
    private readonly double[] elapsed;
    private readonly int[] steps;

    /// <param name="elapsed">By period, the hours that pass.</param>
    /// <param name="steps">As <see cref="StorageRows"/> takes them.</param>
    /// <param name="ownWidths">For each run of the caller's own columns, how many a period has. They come last.</param>
    public WindowProgram(
        MarketLayout layout, Network view, OrderBook[] books, double[] elapsed, int[] steps, int[] ownWidths, bool cycles, PowerFlow flow,
        Watch watch)
    {
        (this.elapsed, this.steps) = (elapsed, steps);
        var width = MarketPeriod.ColumnCount(layout, books[0]);
        var (firstStored, stored) = (width * books.Length, StorageRows.ColumnCount(view, steps.Length - 1));
        var firstOwn = firstStored + stored + LimitRows.ColumnCount(view, steps.Length - 1);
        Clearing = new Clearing(layout, books, flow, firstOwn - firstStored + (ownWidths.Sum() * books.Length), watch);
        Storage = new StorageRows(view, Clearing, firstStored, steps, elapsed) { Cycles = cycles };
        (Ramps, Commitments) = (new RampRows(view, Clearing), new CommitmentRows(view, Clearing));
        Limits = new LimitRows(view, Clearing, Storage, firstStored + stored, steps);
        OwnRuns = [.. ownWidths.Select((own, run) => new ColumnRun(firstOwn + (ownWidths.Take(run).Sum() * books.Length), own))];
        Runs = [new(0, width), Storage.Columns, .. OwnRuns];
    }

    public Clearing Clearing { get; }

    public StorageRows Storage { get; }

    public RampRows Ramps { get; }

    public CommitmentRows Commitments { get; }

    public LimitRows Limits { get; }

    public ColumnRun[] OwnRuns { get; }

    /// <summary>Where each step is one period: those of the periods, of storage and of the caller.</summary>
    public ColumnRun[] Runs { get; }

    public bool Fits(double[] lengths, int[] stepStarts) => lengths.SequenceEqual(elapsed) && stepStarts.SequenceEqual(steps);

    /// <summary>The step that ends with a period.</summary>
    public int StepOf(int period) => Array.BinarySearch(steps, period + 1) - 1;

    /// <summary>Starts cold, with only the rows that always apply.</summary>
    public void Restart()
    {
        Clearing.Restart();
        Storage.AddRows();
        Ramps.AddRows();
        Commitments.AddRows();
        Limits.AddRows();
    }

    /// <summary>Frees its solvers. It can be started again.</summary>
    public void Dispose() => Clearing.Dispose();
}
