using Windfall.Grid;

namespace Windfall.Markets.Windows;

/// <summary>What one window hands to the next.</summary>
/// <param name="StoredMwh">By storage unit.</param>
/// <param name="OutputMw">By generator; NaN where no ramp limit binds the next snapshot.</param>
/// <param name="OnlineMw">By generator, what it had online in the last snapshots; empty if it is not committed, or that is unknown.</param>
/// <param name="Used">By limit over the study, what the generators have used of it.</param>
internal sealed record CarriedState(double[] StoredMwh, double[] OutputMw, double[][] OnlineMw, double[] Used)
{
    /// <summary>By storage unit: NaN, or a price at which it may buy any state in the place of the one carried. Null for all NaN.</summary>
    public double[]? Price { get; init; }

    /// <summary>At a study's start, with no guide. A cyclic unit is then half full, unless the study is one window.</summary>
    public static CarriedState Initial(Network network) => new(
        Array.ConvertAll(network.Storage, unit => unit.IsCyclic ? (unit.FloorMwh + unit.CapacityMwh) / 2 : unit.InitialMwh),
        Array.ConvertAll(network.Generators, unit => unit.InitialMw),
        Array.ConvertAll(network.Generators, double[] (unit) => unit.Commitment is { } c ? [c.StartsOnline ? unit.CapacityMw : 0] : []),
        new double[network.Limits.Length]);

    /// <summary>With nothing known of the plants.</summary>
    public static CarriedState Of(Network network, double[] storedMwh) => new(
        storedMwh,
        Array.ConvertAll(network.Generators, _ => double.NaN),
        Array.ConvertAll(network.Generators, _ => Array.Empty<double>()),
        new double[network.Limits.Length]);

    /// <summary>The use of a limit so far, with what the stores have given up.</summary>
    public double UseOf(Network network, int limit) =>
        Used[limit] + network.StoresIn(limit).Sum(store => store.PerMwh * (network.Storage[store.Unit].InitialMwh - StoredMwh[store.Unit]));

    /// <summary>Whether a plant broke a ramp limit or a minimum time in coming here from the state one snapshot before.</summary>
    public bool Breaks(Network network, int g, CarriedState before)
    {
        var (plant, rise, past) = (network.Generators[g], OutputMw[g] - before.OutputMw[g], OnlineMw[g]);
        if (plant.Commitment is not { } terms)
            return rise > plant.RampUpMw + Tolerances.CarryMw || -rise > plant.RampDownMw + Tolerances.CarryMw;
        bool Exceeds(double mw, OnlineRamp? ramp) =>
            ramp is not null && past is [.., var last, var now] && mw > (ramp.Before * last) + (ramp.Now * now) + Tolerances.CarryMw;
        return Exceeds(rise, terms.Rise) || Exceeds(-rise, terms.Fall)
            || CommitmentRows.Changed(past, terms.LeastUp, 1) > past[^1] + Tolerances.CarryMw
            || CommitmentRows.Changed(past, terms.LeastDown, -1) > plant.CapacityMw - past[^1] + Tolerances.CarryMw;
    }

    /// <summary>Whether two states differ by no more than rounding.</summary>
    public bool IsLike(CarriedState other) => AreLike(StoredMwh, other.StoredMwh) && AreLike(OutputMw, other.OutputMw)
        && AreLike(Used, other.Used) && OnlineMw.Zip(other.OnlineMw).All(pair => pair.First is [] || AreLike(pair.First, pair.Second));

    public static bool AreLike(double[] a, double[] b) =>
        a.Zip(b).All(pair => !(Math.Abs(pair.First - pair.Second) > Tolerances.OfState(pair.First)));
}
