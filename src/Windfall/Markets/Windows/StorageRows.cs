using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets.Windows;

/// <summary>
/// The rows that carry stored energy through a window, from step to step. A step is one period, or in a guide the kinds of hour of a day.
/// <code>stored[t] = kept · stored[t−1] + hours · (η_store · charge − discharge / η_dispatch + inflow − spill)</code>
/// </summary>
/// <remarks>
/// Each step and unit has a column for its state and one for its spill. Each unit has one more for a state that it buys at the start, and
/// then its <see cref="Aim"/>'s steps. States count from the window's start and in the mean step's hours, which keeps the numbers small.
/// </remarks>
internal sealed class StorageRows
{
    private const int EndColumns = 1 + (2 * Aim.MostSteps);
    private readonly Network network;
    private readonly StorageUnit[] units;
    private readonly Clearing clearing;
    private readonly LinearProgram program;
    private readonly int firstColumn;
    private readonly int[] steps;
    private readonly double[] elapsed;
    private readonly double unitHours;
    private readonly Row[,] balances;
    private readonly Row[] ends;
    private readonly double[] originMwh;

    // They tie the side orders for energy held and spilt to the state and the spill.
    private readonly List<(int Unit, bool IsHeld, OrderConstraint Row)> sides = [];
    private double meanHours;

    /// <param name="steps">The first period of each step, and last the number of periods.</param>
    /// <param name="elapsed">By period, the hours that pass.</param>
    public StorageRows(Network network, Clearing clearing, int firstColumn, int[] steps, double[] elapsed)
    {
        (this.network, this.clearing, this.firstColumn, this.steps, this.elapsed) = (network, clearing, firstColumn, steps, elapsed);
        (units, program) = (network.Storage, clearing.Program);
        unitHours = elapsed.Sum() is > 0 and var hours ? hours / StepCount : 1;
        (balances, ends, originMwh) = (new Row[StepCount, units.Length], new Row[units.Length], new double[units.Length]);
        Array.Fill(program.Dormant, true, End(0), units.Length * EndColumns);
        var orders = new SideOrders(network);
        for (var step = 0; step < StepCount; step++)
        {
            for (var s = 0; s < units.Length; s++)
            {
                foreach (var period in orders.Held[s] < 0 ? [] : clearing.Periods[steps[step]..steps[step + 1]])
                    sides.Add((s, true, new([new(period, orders.Held[s], 1)], true, (State(step, s), -unitHours))));
                foreach (var period in orders.Spilt[s] < 0 ? [] : clearing.Periods[steps[step]..steps[step + 1]])
                    sides.Add((s, false, new([new(period, orders.Spilt[s], 1)], true, (State(step, s) + 1, -1))));
            }
        }
    }

    /// <summary>Whether the cyclic units close their cycles in this window.</summary>
    public bool Cycles { get; init; }

    public int StepCount => steps.Length - 1;

    /// <summary>The states and spills, by step.</summary>
    public ColumnRun Columns => new(State(0, 0), 2 * units.Length);

    public static int ColumnCount(Network network, int stepCount) => network.Storage.Length * ((2 * stepCount) + EndColumns);

    public void AddRows()
    {
        for (var step = 0; step < StepCount; step++)
        {
            for (var s = 0; s < units.Length; s++)
                program.Rows.Add(balances[step, s] ??= Balance(step, s));
        }

        for (var s = 0; s < units.Length; s++)
        {
            var offAim = Enumerable.Range(0, 2 * Aim.MostSteps).Select(k => (End(s) + 1 + k, k < Aim.MostSteps ? -1.0 : 1));
            program.Rows.Add(ends[s] ??= new Row([(State(StepCount - 1, s), 1), .. offAim]) { IsCoupling = true });
        }

        program.Rows.AddRange(sides.Select(side => side.Row.Row));
    }

    /// <summary>Takes over the state, the inflows and the aims. The periods must be loaded.</summary>
    /// <param name="hours">Those of a period whose weight is one.</param>
    /// <param name="aims">By unit; null if what is left has no value.</param>
    public void Load(int first, double hours, CarriedState state, Aim[]? aims)
    {
        meanHours = hours;
        for (var s = 0; s < units.Length; s++)
        {
            var (unit, price) = (units[s], state.Price?[s] ?? double.NaN);
            originMwh[s] = double.IsNaN(price) ? state.StoredMwh[s] : 0;
            (program.Lower[End(s)], program.Upper[End(s)], program.Cost[End(s)]) =
                double.IsNaN(price) ? (0, 0, 0) : (unit.FloorMwh / unitHours, unit.CapacityMwh / unitHours, Cost(price));
            for (var step = 0; step < StepCount; step++)
                LoadStep(first, step, s);
            LoadAim(s, aims?[s]);
        }

        foreach (var (s, isHeld, row) in sides)
            row.Bound(isHeld ? originMwh[s] : 0, isHeld ? originMwh[s] : 0);
    }

    /// <summary>What the objective leaves out: under flat aims, the worth of the states that the window started from.</summary>
    public double UnpricedWorth(Aim[] aims) => aims.Select((aim, s) => aim.IsFlat ? aim.Value * originMwh[s] : 0).Sum();

    /// <summary>Lifts the bounds that units have on single states. False if there are none.</summary>
    public bool FreeStates()
    {
        for (var s = 0; s < units.Length; s++)
        {
            for (var step = 0; step < StepCount && units[s].StateBounds is not null; step++)
                BoundState(step, s, (units[s].FloorMwh, units[s].CapacityMwh));
        }

        return Array.Exists(units, unit => unit.StateBounds is not null);
    }

    /// <summary>A state in MWh is the origin plus the column's value times its unit.</summary>
    public (int Column, double UnitMwh, double OriginMwh) StateColumn(int step, int s) => (State(step, s), unitHours, originMwh[s]);

    /// <summary>At a step's end.</summary>
    public double StoredMwh(int step, int s) =>
        Math.Clamp(originMwh[s] + (unitHours * program.Value[State(step, s)]), units[s].FloorMwh, units[s].CapacityMwh);

    /// <summary>The orders to discharge of the cyclic units that end above all but the last step of their aims.</summary>
    public IEnumerable<int> Overfull(Aim[] aims) => Enumerable.Range(0, units.Length)
        .Where(s =>
            units[s].IsCyclic && aims[s].Above is [.., { Price: < 0 }] above && program.Value[End(s) + above.Length] > Tolerances.Primal)
        .SelectMany(s => units[s].IsStore ? DischargersOf(units[s].Bus) : [network.Generators.Length + (2 * s)]);

    public double SpillMw(int step, int s) => program.Value[State(step, s) + 1];

    /// <summary>What one more MWh in store at a step's end would save.</summary>
    public double EnergyValue(int step, int s) => -balances[step, s].Dual * meanHours / unitHours;

    /// <summary>The share of stored energy that lasts through a step.</summary>
    public double Kept(int step, int s) => units[s].StandingLoss == 0 ? 1 : Math.Pow(1 - units[s].StandingLoss, Hours(step));

    private void LoadStep(int first, int step, int s)
    {
        var (unit, column, discharge) = (units[s], State(step, s), network.Generators.Length + (2 * s));
        double inflowMwh = 0, scheduledMwh = 0;
        for (var t = steps[step]; t < steps[step + 1]; t++)
        {
            var book = clearing.Periods[t].Orders;
            inflowMwh += elapsed[t] * unit.InflowMw[first + t];
            scheduledMwh += elapsed[t] * ((book.StartMw(discharge) / unit.DispatchEfficiency)
                + (book.StartMw(discharge + 1) * unit.StoreEfficiency));
        }

        // As in PyPSA, an initial state loses nothing.
        var lostMwh = first + step == 0 && !unit.IsCyclic ? 0 : (1 - Kept(step, s)) * originMwh[s];
        balances[step, s].Lower = balances[step, s].Upper = (inflowMwh - scheduledMwh - lostMwh) / unitHours;
        BoundState(step, s, unit.RangeMwh(first + steps[step + 1] - 1));
        program.Upper[column + 1] = inflowMwh > 0 ? inflowMwh / Hours(step) : 0;

        // The last tie rule keeps a unit as full as it can be, so that it spills no sooner than it must.
        var isLoose = (Cycles && unit.IsCyclic) || unit.InflowMw.Varies || inflowMwh > 0;
        (clearing.LastSpread[column], clearing.LastCentre[column]) = (isLoose ? unit.RoomMwh / unitHours : 0, program.Upper[column]);
    }

    /// <summary>Bounds that a store as large as the atmosphere cannot reach in a window are left out, for the sake of precision.</summary>
    private void BoundState(int step, int s, (double Least, double Most) mwh)
    {
        var (unit, column) = (units[s], State(step, s));
        var isAnchored = unit.IsStore && !(Cycles && unit.IsCyclic) && program.Upper[End(s)] == 0 && unit.StandingLoss == 0;
        var reach = isAnchored ? 4 * unit.CapacityMw * StepCount : double.PositiveInfinity;
        var (lower, upper) = ((mwh.Least - originMwh[s]) / unitHours, (mwh.Most - originMwh[s]) / unitHours);
        (program.Lower[column], program.Upper[column]) =
            (lower < -reach ? double.NegativeInfinity : lower, upper > reach ? double.PositiveInfinity : upper);
    }

    private IEnumerable<int> DischargersOf(int bus) => clearing.Period.Orders.Opposites.Select(pair => pair.Plus)
        .Where(order => clearing.Period.Orders.Ports[order] is [var port] && port.Index == bus);

    private void LoadAim(int s, Aim? aim)
    {
        var target = aim is null or { IsFlat: true } ? 0 : (aim.TargetMwh - originMwh[s]) / unitHours;
        (ends[s].Lower, ends[s].Upper) = aim is null ? (double.NegativeInfinity, double.PositiveInfinity) : (target, target);
        ends[s].ExpectedDual = Cost(aim?.Value ?? 0);
        for (var step = 0; step < StepCount; step++)
            balances[step, s].ExpectedDual = -ends[s].ExpectedDual;
        for (var k = 0; k < 2 * Aim.MostSteps; k++)
        {
            var (column, isAbove) = (End(s) + 1 + k, k < Aim.MostSteps);
            var (mwh, price) = (isAbove ? aim?.Above : aim?.Below)?.ElementAtOrDefault(k % Aim.MostSteps) ?? default;
            var width = units[s].IsStore ? mwh : Math.Min(mwh, 2 * units[s].CapacityMwh);
            (program.Upper[column], program.Cost[column]) = (width / unitHours, Cost(isAbove ? -price : price));
            program.Lower[column] = k == 0 && aim is { IsFlat: true } ? -program.Upper[column] : 0;
            program.Dormant[column] = mwh == 0;
            clearing.FirstSpread[column] = isAbove && aim is { ShunsSurplus: true } ? units[s].RoomMwh / unitHours : 0;
        }
    }

    private Row Balance(int step, int s)
    {
        var (unit, discharge) = (units[s], network.Generators.Length + (2 * s));
        List<(int Column, double Value)> entries = [(State(step, s) + 1, Hours(step) / unitHours)];
        for (var t = steps[step]; t < steps[step + 1]; t++)
        {
            var (period, share) = (clearing.Periods[t], elapsed[t] / unitHours);
            entries.AddRange(period.Orders.PartsOf(discharge).Select(part => (period.FirstOrder + part, share / unit.DispatchEfficiency)));
            entries.AddRange(period.Orders.PartsOf(discharge + 1).Select(part => (period.FirstOrder + part, share * unit.StoreEfficiency)));
        }

        var before = step > 0 ? State(step - 1, s) : Cycles && unit.IsCyclic ? State(StepCount - 1, s) : End(s);
        entries.AddRange(before == State(step, s) ? [(before, 1 - Kept(step, s))] : [(State(step, s), 1), (before, -Kept(step, s))]);
        return new Row([.. entries.Where(entry => Math.Abs(entry.Value) > Tolerances.Coefficient)]) { IsCoupling = true };
    }

    private double Cost(double price) => price * unitHours / meanHours;

    private double Hours(int step)
    {
        var hours = 0.0;
        for (var t = steps[step]; t < steps[step + 1]; t++)
            hours += elapsed[t];
        return hours;
    }

    private int State(int step, int s) => firstColumn + (2 * ((step * units.Length) + s));

    private int End(int s) => firstColumn + (2 * StepCount * units.Length) + (s * EndColumns);
}
