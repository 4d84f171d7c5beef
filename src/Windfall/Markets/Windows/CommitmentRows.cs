using Windfall.Grid;

namespace Windfall.Markets.Windows;

/// <summary>
/// The rows of PyPSA's linearised commitment in a window, in MW of capacity.
/// <code>
/// p_min_pu · online[t] ≤ output[t] ≤ p_max_pu · online[t]          started[t] − stopped[t] = online[t] − online[t−1]
/// Σ started over min_up_time ≤ online[t]                           Σ stopped over min_down_time ≤ p_nom − online[t]
/// ±(output[t] − output[t−1]) ≤ before · online[t−1] + now · online[t]
/// </code>
/// </summary>
internal sealed class CommitmentRows
{
    private const double Infinity = double.PositiveInfinity;
    private readonly Network network;
    private readonly Clearing clearing;
    private readonly int[] online;
    private readonly Step[,] steps;

    public CommitmentRows(Network network, Clearing clearing)
    {
        (this.network, this.clearing, online) = (network, clearing, new SideOrders(network).Online);
        Plants = [.. Enumerable.Range(0, online.Length).Where(g => online[g] >= 0)];
        steps = new Step[clearing.Periods.Length, Plants.Length];
        for (var t = 0; t < clearing.Periods.Length; t++)
        {
            for (var c = 0; c < Plants.Length; c++)
                steps[t, c] = NewStep(t, Plants[c]);
        }
    }

    /// <summary>The generators that are committed.</summary>
    public int[] Plants { get; }

    public void AddRows()
    {
        foreach (var (most, least, change, up, down, rise, fall) in steps)
        {
            OrderConstraint?[] all = [most, least, change, up, down, rise, fall];
            clearing.Program.Rows.AddRange(all.OfType<OrderConstraint>().Select(constraint => constraint.Row));
        }
    }

    /// <summary>The periods must be loaded.</summary>
    /// <param name="heedsTimes">False lifts what the starts, stops and output before the window ask of it.</param>
    public void Load(int first, CarriedState state, bool heedsTimes = true)
    {
        for (var c = 0; c < Plants.Length; c++)
        {
            var past = state.OnlineMw[Plants[c]];
            for (var t = 0; t < clearing.Periods.Length; t++)
                LoadStep(steps[t, c], t, first + t, Plants[c], heedsTimes || past is [] ? past : past[^1..]);
            var lastMw = heedsTimes ? state.OutputMw[Plants[c]] : double.NaN;
            LoadFirstRamps(steps[0, c], network.Generators[Plants[c]].Commitment!, lastMw, past);
        }
    }

    public double OnlineMw(int t, int g) => Math.Clamp(clearing.Periods[t].LevelMw(online[g]), 0, network.Generators[g].CapacityMw);

    /// <summary>What a plant had online up to a period, as far back as that matters.</summary>
    public double[] PastAfter(int t, int g, double[] before)
    {
        var past = new double[Math.Min(network.Generators[g].Commitment!.Memory + 1, before.Length + t + 1)];
        for (var back = 0; back < past.Length; back++)
            past[^(back + 1)] = back <= t ? OnlineMw(t - back, g) : before[^(back - t)];
        return past;
    }

    /// <summary>The MW started, or with a sign of −1 stopped, in the last snapshots of a past.</summary>
    public static double Changed(double[] past, int count, int sign)
    {
        var mw = 0.0;
        for (var k = Math.Max(past.Length - count, 1); k < past.Length; k++)
            mw += Math.Max(sign * (past[k] - past[k - 1]), 0);
        return mw;
    }

    private static void LoadFirstRamps(Step step, Commitment terms, double lastMw, double[] past)
    {
        var isKnown = past.Length > 0 && !double.IsNaN(lastMw);
        step.Rise?.Bound(-Infinity, isKnown ? lastMw + (terms.Rise!.Before * past[^1]) : Infinity);
        step.Fall?.Bound(-Infinity, isKnown ? (terms.Fall!.Before * past[^1]) - lastMw : Infinity);
    }

    private void LoadStep(Step step, int t, int snapshot, int g, double[] past)
    {
        var (plant, terms, program) = (network.Generators[g], network.Generators[g].Commitment!, clearing.Program);
        step.Most.SetFactor(program, 1, -plant.MaxPu[snapshot]);
        step.Most.Bound(-Infinity, 0);
        step.Least?.SetFactor(program, 1, -plant.MinPu[snapshot]);
        step.Least?.Bound(0, Infinity);
        if (t == 0 && past is [])
            step.Change.Free();
        else
            step.Change.Bound(t == 0 ? past[^1] : 0, t == 0 ? past[^1] : 0);
        step.Up?.Bound(-Infinity, -Changed(past, terms.LeastUp - 1 - t, 1));
        step.Down?.Bound(-Infinity, plant.CapacityMw - Changed(past, terms.LeastDown - 1 - t, -1));
        step.Rise?.Bound(-Infinity, 0);
        step.Fall?.Bound(-Infinity, 0);

        // Of equally cheap commitments, the last tie rule takes the fullest, which spares later windows a start. Redispatch moves least.
        var period = clearing.Periods[t];
        foreach (var column in period.ColumnsOf(online[g]))
        {
            clearing.LastSpread[column] = plant.CapacityMw / period.Weight;
            clearing.LastCentre[column] = period.Orders is MoveBook ? 0 : plant.CapacityMw;
        }
    }

    private Step NewStep(int t, int g)
    {
        var (plant, terms, on) = (network.Generators[g], network.Generators[g].Commitment!, online[g]);
        OrderConstraint Over(params IEnumerable<(int Back, int Order, double Factor)> entries) => new(
            [.. entries.Where(e => e.Back <= t).Select(e => new OrderTerm(clearing.Periods[t - e.Back], e.Order, e.Factor))], true);
        OrderConstraint? Lasting(int count, int order, double sign) =>
            count < 2 ? null : Over(Enumerable.Range(0, Math.Min(count, t + 1)).Select(back => (back, order, 1.0)).Append((0, on, sign)));
        OrderConstraint? Ramp(OnlineRamp? ramp, double sign) =>
            ramp is null ? null : Over((0, g, sign), (1, g, -sign), (0, on, -ramp.Now), (1, on, -ramp.Before));
        return new Step(
            Over((0, g, 1), (0, on, -1)),
            plant.MinPu.IsZero ? null : Over((0, g, 1), (0, on, -1)),
            Over((0, on, 1), (1, on, -1), (0, on + 1, -1), (0, on + 2, 1)),
            Lasting(terms.LeastUp, on + 1, -1),
            Lasting(terms.LeastDown, on + 2, 1),
            Ramp(terms.Rise, 1),
            Ramp(terms.Fall, -1));
    }

    private sealed record Step(
        OrderConstraint Most, OrderConstraint? Least, OrderConstraint Change, OrderConstraint? Up, OrderConstraint? Down,
        OrderConstraint? Rise, OrderConstraint? Fall);
}
