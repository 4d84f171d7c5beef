using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using static Windfall.Optimization.HighsApi;

namespace Windfall.Optimization;

/// <summary>What a solver is set up for. It changes the speed and no result.</summary>
internal enum Tuning
{
    Plain,

    /// <summary>Devex weights cost nothing to set up after each change, which pays in a long program of middling size.</summary>
    Middling,

    /// <summary>A few steps on a few rows. Weights and perturbed costs do not pay, and new factors cost less than a check.</summary>
    Brief,
}

/// <summary>One instance of HiGHS's dual simplex, which keeps its basis from one solve to the next. Not thread-safe.</summary>
internal sealed class Highs : IDisposable
{
    private const int DualSimplex = 1;
    private const int PrimalSimplex = 4;
    private const int Chosen = -1;
    private const int Dantzig = 0;
    private const int Devex = 1;
    private const int ByRow = 1;
    private const int ByRowOrColumn = 3;
    private const int Unscaled = 0;
    private const int Equilibrated = 2;

    // Without perturbed costs the method can stall.
    private const int MostBriefSteps = 20_000;

    // An old basis can be too ill-conditioned for new bounds, and the dual simplex can fail to start on nearly parallel free columns.
    private static readonly (int Strategy, int Scaling)[] Retries =
        [(DualSimplex, Unscaled), (PrimalSimplex, Unscaled), (PrimalSimplex, Equilibrated), (DualSimplex, Equilibrated)];

    private readonly Watch? watch;
    private GCHandle self;
    private ExceptionDispatchInfo? stopped;
    private nint handle;
    private Tuning tuning;

    /// <param name="watch">For a long program. It is asked at every iteration.</param>
    public Highs(Watch? watch = null)
    {
        try
        {
            handle = Highs_create();
        }
        catch (Exception error) when (HighsLibrary.IsLoadFault(error))
        {
            throw HighsLibrary.Unavailable(error);
        }

        Check(Highs_setBoolOptionValue(handle, "output_flag", 0));
        Check(Highs_setBoolOptionValue(handle, "timeless_log", 1));
        Check(Highs_setIntOptionValue(handle, "threads", 1));
        Check(Highs_setStringOptionValue(handle, "solver", "simplex"));
        // Presolve would throw the basis away, and the entries are of order one without scaling.
        Check(Highs_setStringOptionValue(handle, "presolve", "off"));
        Choose(DualSimplex, Unscaled);
        Check(Highs_setDoubleOptionValue(handle, "small_matrix_value", Tolerances.Coefficient / 10));
        Check(Highs_setDoubleOptionValue(handle, "primal_feasibility_tolerance", Tolerances.Solver));
        Check(Highs_setDoubleOptionValue(handle, "dual_feasibility_tolerance", Tolerances.Solver));
        if ((this.watch = watch) is not null)
            StartWatching();
    }

    public void Tune(Tuning wanted)
    {
        if (wanted == tuning)
            return;
        var isBrief = (tuning = wanted) == Tuning.Brief;
        Check(Highs_setIntOptionValue(
            handle, "simplex_dual_edge_weight_strategy", isBrief ? Dantzig : tuning == Tuning.Middling ? Devex : Chosen));
        Check(Highs_setDoubleOptionValue(handle, "dual_simplex_cost_perturbation_multiplier", isBrief ? 0 : 1));
        Check(Highs_setBoolOptionValue(handle, "no_unnecessary_rebuild_refactor", isBrief ? 0 : 1));
        Check(Highs_setIntOptionValue(handle, "simplex_price_strategy", isBrief ? ByRow : ByRowOrColumn));
        Check(Highs_setIntOptionValue(handle, "simplex_iteration_limit", isBrief ? MostBriefSteps : int.MaxValue));
    }

    /// <summary>Removes all columns and rows.</summary>
    public void Clear() => Check(Highs_clearModel(handle));

    /// <summary>Adds columns that are fixed at zero and cost nothing.</summary>
    public void AddColumns(SparseRows columns)
    {
        var (zeros, (starts, rows, values)) = (new double[columns.Count], columns.Compressed());
        Check(Highs_addCols(handle, columns.Count, zeros, zeros, zeros, rows.Length, starts, rows, values));
    }

    /// <summary>Adds rows that are fixed at zero.</summary>
    public void AddRows(SparseRows rows)
    {
        var (zeros, (starts, columns, values)) = (new double[rows.Count], rows.Compressed());
        Check(Highs_addRows(handle, rows.Count, zeros, zeros, columns.Length, starts, columns, values));
    }

    public void DeleteRows(int count) => Check(Highs_deleteRowsByRange(handle, 0, count - 1));

    /// <summary>The basis stays if none of them is in it.</summary>
    /// <param name="mask">By column, 1 to delete it. It is overwritten.</param>
    public void DeleteColumns(Span<int> mask) => Check(Highs_deleteColsByMask(handle, mask));

    public void SetEntry(int row, int column, double value) => Check(Highs_changeCoeff(handle, row, column, value));

    public void SetCosts(ReadOnlySpan<double> cost) => Check(Highs_changeColsCostByRange(handle, 0, cost.Length - 1, cost));

    public void SetColumnBounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        Check(Highs_changeColsBoundsByRange(handle, 0, lower.Length - 1, lower, upper));

    public void SetRowBounds(ReadOnlySpan<double> lower, ReadOnlySpan<double> upper) =>
        Check(Highs_changeRowsBoundsByRange(handle, 0, lower.Length - 1, lower, upper));

    public void GetBasis(Span<int> columnStatus, Span<int> rowStatus) => Check(Highs_getBasis(handle, columnStatus, rowStatus));

    /// <summary>The basis need not be square or regular: HiGHS mends it.</summary>
    public void SetBasis(ReadOnlySpan<int> columnStatus, ReadOnlySpan<int> rowStatus) =>
        Check(Highs_setBasis(handle, columnStatus, rowStatus));

    /// <summary>Minimises. False if nothing is feasible; the problem must not be unbounded.</summary>
    public bool Solve(Span<double> columnValues, Span<double> rowDuals)
    {
        var status = Run();
        for (var retry = 0; retry < Retries.Length && status is not (ModelOptimal or ModelInfeasible); retry++)
            status = RunAfresh(Retries[retry].Strategy, Retries[retry].Scaling);
        if (status is ModelInfeasible or ModelUnboundedOrInfeasible)
            return false;
        if (status != ModelOptimal)
            throw new SolverException(
                $"HiGHS stopped with model status {status}. Look for extremely large or small values in the network.");
        Check(Highs_getSolution(handle, columnValues, [], [], rowDuals));
        return true;
    }

    /// <summary>After a solve that found nothing feasible: by row, a way in which the duals can move without end, if known.</summary>
    public bool TryGetRay(Span<double> ray) =>
        Highs_getDualRay(handle, out var isKnown, []) != StatusError && isKnown != 0 && Highs_getDualRay(handle, out _, ray) != StatusError;

    public void Dispose()
    {
        if (handle != 0)
            Highs_destroy(handle);
        handle = 0;
        if (self.IsAllocated)
            self.Free();
    }

    // No exception may pass through the solver, so it is kept until that has returned.
    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    private static unsafe void OnIteration(int type, nint message, nint output, int* interrupt, nint owner)
    {
        var highs = (Highs)GCHandle.FromIntPtr(owner).Target!;
        try
        {
            highs.watch!.Step();
        }
        catch (Exception error)
        {
            (highs.stopped, *interrupt) = (ExceptionDispatchInfo.Capture(error), 1);
        }
    }

    private unsafe void StartWatching()
    {
        self = GCHandle.Alloc(this, GCHandleType.Weak);
        Check(Highs_setCallback(handle, &OnIteration, GCHandle.ToIntPtr(self)));
        Check(Highs_startCallback(handle, CallbackSimplexInterrupt));
    }

    private void Choose(int strategy, int scaling)
    {
        Check(Highs_setIntOptionValue(handle, "simplex_strategy", strategy));
        Check(Highs_setIntOptionValue(handle, "simplex_scale_strategy", scaling));
    }

    private int RunAfresh(int strategy, int scaling)
    {
        var usual = tuning;
        Tune(usual == Tuning.Brief ? Tuning.Plain : usual);
        Choose(strategy, scaling);
        Check(Highs_clearSolver(handle));
        var status = Run();
        Tune(usual);
        Choose(DualSimplex, Unscaled);
        return status;
    }

    private int Run()
    {
        var status = Highs_run(handle) == StatusError ? StatusError : Highs_getModelStatus(handle);
        stopped?.Throw();
        return status;
    }

    private static void Check(int status)
    {
        if (status == StatusError)
            throw new SolverException("HiGHS refused the model. Look for extremely large or small values in the network.");
    }
}
