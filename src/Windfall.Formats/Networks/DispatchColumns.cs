using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Reads the columns that generators and links share: range, set points, costs, ramp limits and commitment.</summary>
internal sealed class DispatchColumns(RowScope scope)
{
    /// <summary>The units that are committed.</summary>
    public List<ComponentRow> Committed { get; } = [];

    /// <summary>Those with a quadratic cost.</summary>
    public List<ComponentRow> Curved { get; } = [];

    public bool IsCoupled(ComponentRow row, (Grid.Series Min, Grid.Series Max) range) =>
        row.Flag("committable") || RampLimits(row, range) is not (double.PositiveInfinity, double.PositiveInfinity);

    /// <summary>The unit as an order.</summary>
    /// <param name="factor">What it injects at its bus for each MW that PyPSA dispatches. It has one sign, and varies only without
    /// ramps.</param>
    /// <param name="cost">Per MWh that PyPSA dispatches.</param>
    public Generator Order(ComponentRow row, int bus, Grid.Series factor, (Grid.Series Min, Grid.Series Max) range, Grid.Series cost)
    {
        var (scale, isUp, nominal) = (Math.Max(factor.Max, -factor.Min), factor.Max > 0, row.Capacity("p_nom"));
        Grid.Series Over(Grid.Series series, Func<double, double, double> combine) =>
            series.IsZero || factor is { Varies: false, Max: 1 } ? series : series.With(factor, combine);
        var (min, max) = (Over(range.Min, (pu, f) => (pu * f / scale) + 0.0), Over(range.Max, (pu, f) => (pu * f / scale) + 0.0));
        var (up, down) = RampLimits(row, range);
        var commitment = nominal > 0 && row.Flag("committable") ? ReadCommitment(row, isUp, range.Max) : null;
        (up, down) = commitment is null ? (up, down) : (double.PositiveInfinity, double.PositiveInfinity);

        // Before PyPSA 1.0, nothing limited the first snapshot's ramp.
        var initial = commitment is { StartsOnline: false } && !scope.Data.IsFromBefore(1, 0) ? 0 : row.Number("p_init");
        var isOpenEnded = row.IsUnlimited("p_nom") && !min.Varies && !max.Varies && min[0] is 0 or 1 or -1 && max[0] is 0 or 1 or -1;
        return new Generator(row.Name, bus, isOpenEnded ? Math.Min(nominal * scale, ComponentRow.UnlimitedMw) : nominal * scale)
        {
            MinPu = isUp ? min : max,
            MaxPu = isUp ? max : min,
            MarginalCost = Over(cost, (own, f) => own / f),
            QuadraticCost = Over(Quadratic(row, nominal), (own, f) => own / (f * f)),
            RampUpPu = isUp ? up : down,
            RampDownPu = isUp ? down : up,
            InitialMw = initial * factor[0],
            Commitment = commitment,
            Carrier = row.Text("carrier"),
        };
    }

    /// <summary>Per unit of capacity, and narrowed to <c>p_set</c> where there is one.</summary>
    public static (Grid.Series Min, Grid.Series Max) Range(ComponentRow row)
    {
        var (min, max) = row.Directed is var (_, least, most) ? (least, most) : row.Range("p_min_pu", "p_max_pu");
        if (!row.Flag("committable") && MustRun(row, max) is { } forced)
            min = min.With(forced, (own, pu) => pu > 0 ? Math.Max(own, pu) : own);
        var capacity = row.Capacity("p_nom");
        if (row.IsUnlimited("p_nom") && (min.Max > 0 || max.Min < 0))
            throw row.Error("p_nom", $"{row.Title} has no limit, so it cannot be made to run at a share of it. Give a finite p_nom.");
        if (row.SetPoint("p_set", capacity, min, max) is not { } set)
            return (min, max);
        if (row.Flag("committable"))
            throw row.Error("p_set", $"{row.Title} has its output fixed, so it cannot also be committable. Clear one of the two.");
        return (min.With(set, Fixed), max.With(set, Fixed));
    }

    public Grid.Series Quadratic(ComponentRow row, double capacityMw)
    {
        var cost = row.Series("marginal_cost_quadratic");
        if (cost.Max == 0 || capacityMw == 0)
            return 0;
        if (row.Has("p_nom") && row.IsUnlimited("p_nom"))
            throw row.Error("p_nom", $"{row.Title} has a quadratic cost, which is cut into steps of its capacity. Give a realistic p_nom.");
        Curved.Add(row);
        return cost;
    }

    public static double Fixed(double free, double set) => double.IsNaN(set) ? free : set;

    /// <summary>Per unit of capacity, and no more than is available. Null if nothing must run.</summary>
    private static Grid.Series? MustRun(ComponentRow row, Grid.Series maxPu)
    {
        if (!row.Has("must_run_pu") || row.Series("must_run_pu") is not { Max: > 0 } asked)
            return null;
        if (row.Number("sign") < 0)
            throw row.Error("must_run_pu", $"{row.Title} consumes, so it has no output that must run. Use p_min_pu.");
        return asked.With(maxPu, (pu, available) => Math.Min(pu, Math.Max(available, 0)));
    }

    private Commitment? ReadCommitment(ComponentRow row, bool isUp, Grid.Series maxPu)
    {
        if (row.IsUnlimited("p_nom"))
            throw row.Error("p_nom", $"{row.Title} is committable, so it needs a finite p_nom. Give one.");
        var (up, down, upBefore, downBefore) =
            (row.Count("min_up_time"), row.Count("min_down_time"), row.Count("up_time_before"), row.Count("down_time_before"));

        // Before PyPSA 1.0, a ramp at a start or a stop counted only beside a ramp limit.
        (double Running, double Switching)? Limits(string running, string switching) =>
            (row.Fixed(running), row.Number(switching)) is var (one, other)
            && (double.IsFinite(one) || (double.IsFinite(other) && other < 1 && !scope.Data.IsFromBefore(1, 0)))
                ? (double.IsFinite(one) ? one : 1, double.IsFinite(other) ? other : 1)
                : null;
        var rise = Limits("ramp_limit_up", "ramp_limit_start_up") is var (ru, su) ? new OnlineRamp(ru - su, su) : null;
        var fall = Limits("ramp_limit_down", "ramp_limit_shut_down") is var (rd, sd) ? new OnlineRamp(sd, rd - sd) : null;
        var terms = new Commitment
        {
            StartCost = row.Number("start_up_cost") + (row.Number("start_up_cost_per_mw") * row.Capacity("p_nom")),
            MustRunPu = MustRun(row, maxPu) ?? 0,
            StopCost = row.Number("shut_down_cost"),
            StandByCost = row.Series("stand_by_cost"),
            LeastUp = Math.Min(up, scope.Options.Count),
            LeastDown = Math.Min(down, scope.Options.Count),
            StartsOnline = upBefore > 0,
            StaysUp = upBefore > 0 ? Math.Max(up - upBefore, 0) : 0,
            StaysDown = downBefore > 0 ? Math.Max(down - downBefore, 0) : 0,
            Rise = isUp ? rise : fall,
            Fall = isUp ? fall : rise,
        };
        if (terms is { StaysUp: > 0, StaysDown: > 0 })
        {
            throw row.Error(
                "down_time_before", $"{row.Title} was both up and down before the study, and must stay both. Set up_time_before to 0.");
        }

        if (Enumerable.Range(0, Math.Min(terms.StaysDown, scope.Options.Count)).Any(t => terms.MustRunPu[t] > 0))
            throw row.Error("down_time_before", $"{row.Title} must stay off at first, and also must run. Clear one of the two.");
        Committed.Add(row);
        return terms;
    }

    private (double Up, double Down) RampLimits(ComponentRow row, (Grid.Series Min, Grid.Series Max) range)
    {
        // A limit that spans the unit's whole range never binds, and so need not couple the snapshots.
        double Limit(string column)
        {
            var limit = row.Fixed(column);
            if (!double.IsFinite(limit))
                return double.PositiveInfinity;
            var initial = row.Number("p_init") / row.Capacity("p_nom") is var pu && double.IsFinite(pu) ? pu : range.Min[0];
            var spanPu = Math.Max(range.Max.Max, initial) - Math.Min(range.Min.Min, initial);
            if (limit >= spanPu + 1)
            {
                scope.Log.Warn(
                    row.PlaceOf(column), $"{Wording.Number(limit)} limits nothing. It is a share of p_nom, not MW or a percentage.");
            }

            return limit < spanPu ? limit : double.PositiveInfinity;
        }

        return (Limit("ramp_limit_up"), Limit("ramp_limit_down"));
    }
}
