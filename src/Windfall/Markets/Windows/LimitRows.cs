using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>What it costs to have used so much of a limit by a window's horizon: a price per unit that rises at each knot.</summary>
/// <param name="Prices">One more than the knots.</param>
/// <param name="Expected">Of the prices that fit, the last tie rule takes the nearest to this.</param>
internal sealed record LimitCurve(double[] Knots, double[] Prices, double Expected)
{
    public const int MostSteps = 32;
}

/// <summary>
/// The rows that count the use of each limit through a window, from step to step. A last row adds what the stores have given up since the
/// study's start, and prices the sum by the limit's <see cref="LimitCurve"/>.
/// </summary>
/// <remarks>Each step and limit has a column for the generators' use since the window's start, in the mean period's hours.</remarks>
internal sealed class LimitRows
{
    private readonly Network network;
    private readonly LinearProgram program;
    private readonly StorageRows storage;
    private readonly int firstColumn;
    private readonly int[] steps;
    private readonly (int Generator, Series PerMwh)[][] users;
    private readonly (int Unit, double PerMwh)[][] stores;
    private readonly OrderConstraint[,] counts;
    private readonly Row[] ends;
    private double[] before = [];
    private double meanHours;

    /// <param name="steps">As <see cref="StorageRows"/> takes them.</param>
    public LimitRows(Network network, Clearing clearing, StorageRows storage, int firstColumn, int[] steps)
    {
        (this.network, program, this.storage, this.firstColumn, this.steps) = (network, clearing.Program, storage, firstColumn, steps);
        users = [.. network.Limits.Select((_, l) => network.GeneratorsIn(l).ToArray())];
        stores = [.. network.Limits.Select((_, l) => network.StoresIn(l).ToArray())];
        (counts, ends) = (new OrderConstraint[StepCount, Count], new Row[Count]);
        for (var l = 0; l < Count; l++)
        {
            for (var step = 0; step < StepCount; step++)
            {
                var terms = clearing.Periods[steps[step]..steps[step + 1]]
                    .SelectMany(_ => users[l], (period, user) => new OrderTerm(period, user.Generator, 1));
                counts[step, l] = new([.. terms], true, step == 0 ? [(Used(0, l), -1)] : [(Used(step, l), -1), (Used(step - 1, l), 1)]);
                (program.Lower[Used(step, l)], program.Upper[Used(step, l)]) = (double.NegativeInfinity, double.PositiveInfinity);
            }

            var sides = Enumerable.Range(End(l), LimitCurve.MostSteps).Select(column => (column, -1.0));
            ends[l] = new Row([(Used(StepCount - 1, l), 1), .. sides]) { IsCoupling = true };
        }
    }

    private int Count => network.Limits.Length;

    private int StepCount => steps.Length - 1;

    public static int ColumnCount(Network network, int stepCount) => network.Limits.Length * (stepCount + LimitCurve.MostSteps);

    public void AddRows()
    {
        program.Rows.AddRange(counts.Cast<OrderConstraint>().Select(count => count.Row));
        program.Rows.AddRange(ends);
    }

    /// <summary>The periods and the storage must be loaded.</summary>
    /// <param name="hours">Those of a period whose weight is one.</param>
    public void Load(int first, double hours, CarriedState state, LimitCurve[] curves)
    {
        (meanHours, before) = (hours, state.Used);
        for (var l = 0; l < Count; l++)
        {
            for (var step = 0; step < StepCount; step++)
                LoadStep(first, step, l, curves[l].Expected);
            var origin = before[l];
            foreach (var (s, perMwh) in stores[l])
            {
                var (column, unitMwh, originMwh) = storage.StateColumn(StepCount - 1, s);
                program.Change(ends[l], column, -perMwh * unitMwh / hours);
                origin += perMwh * (network.Storage[s].InitialMwh - originMwh);
            }

            LoadCurve(l, curves[l], origin);
        }
    }

    /// <summary>By the generators, from the study's start to a step's end.</summary>
    public double UsedByGenerators(int step, int l) => before[l] + (meanHours * program.Value[Used(step, l)]);

    /// <summary>What one more unit of the limit would save; negative where a least use binds.</summary>
    public double Price(int l) => 0 - ends[l].Dual;

    private void LoadStep(int first, int step, int l, double expected)
    {
        var (row, term) = (counts[step, l], 0);
        for (var t = first + steps[step]; t < first + steps[step + 1]; t++)
        {
            foreach (var (_, perMwh) in users[l])
                row.SetFactor(program, term++, perMwh[t] * network.Snapshots[t].Counted / meanHours);
        }

        row.Bound(0, 0);
        row.Row.ExpectedDual = -expected;
    }

    /// <summary>Each step of the curve is a column that leads outward from the use at the window's start.</summary>
    private void LoadCurve(int l, LimitCurve curve, double origin)
    {
        ends[l].ExpectedDual = -curve.Expected;
        for (var k = 0; k < LimitCurve.MostSteps; k++)
        {
            var (column, isUsed) = (End(l) + k, k < curve.Prices.Length);
            var from = !isUsed ? 0 : k == 0 ? double.NegativeInfinity : (curve.Knots[k - 1] - origin) / meanHours;
            var to = !isUsed ? 0 : k == curve.Knots.Length ? double.PositiveInfinity : (curve.Knots[k] - origin) / meanHours;
            (program.Lower[column], program.Upper[column]) = from > 0 ? (0, to - from) : to < 0 ? (from - to, 0) : (from, to);
            (program.Cost[column], program.Dormant[column]) = (isUsed ? curve.Prices[k] : 0, !isUsed);
        }
    }

    private int Used(int step, int l) => firstColumn + (step * Count) + l;

    private int End(int l) => firstColumn + (StepCount * Count) + (l * LimitCurve.MostSteps);
}
