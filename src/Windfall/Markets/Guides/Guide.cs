using Windfall.Grid;
using Windfall.Markets.Windows;

namespace Windfall.Markets.Guides;

/// <summary>
/// What lies beyond a window: for each store a state to aim at, and the value of stored energy. A window may leave the aim, at a price that
/// rises with the distance and as the time to make up for it runs out. It never changes once made, and workers share it.
/// </summary>
internal sealed class Guide
{
    // Up to each share of a store's leeway, a MWh off the aim costs this share of the usual price at its bus. Beyond them it costs
    // FarPenalty times the usual price at the dearest bus. A seam is there only for speed and a surplus harms nobody, so for a seasonal
    // store's surplus a seam narrows just the mild steps.
    private static readonly (double Share, double Penalty, bool IsMild)[] Give =
        [(0.01, 0.005, true), (0.03, 0.03, true), (0.1, 0.1, false), (0.3, 0.4, false)];

    private const double SeasonalHours = 7 * Timetable.DayHours;
    private const double FarPenalty = 1.5;

    // A coarse guide can underrate what a reservoir must give, and only lost load would then close its cycle. So in the last weeks it
    // aims higher by this share of the inflow still to come.
    private const double Reserve = 0.02;

    private readonly Network network;
    private readonly Guide? anchor;
    private readonly int[] borders;
    private readonly double[][] storedMwh;
    private readonly double[][] values;
    private readonly double[] usualPrice;
    private readonly double dearestPrice;
    private readonly double firmPrice;
    private readonly double[] paceMw;
    private readonly double[] hoursBefore;
    private readonly Corridor?[] corridors;

    /// <param name="anchor">For a zonal market's guide, the nodal one, whose states hold at the seams.</param>
    public Guide(MarketModel model, CoarseStudy coarse, GuidePiece[] pieces, Guide? anchor)
    {
        (network, Coarse, borders, this.anchor) = (model.Network, coarse, coarse.Borders, anchor);
        storedMwh = [.. pieces.SelectMany(piece => piece.StoredMwh), pieces[^1].End.StoredMwh];
        (values, BaseCaseMw) = ([.. pieces.SelectMany(piece => piece.Values)], [.. pieces.SelectMany(piece => piece.BaseCaseMw)]);

        // A bus that mostly sheds load says nothing of the others.
        double[][] prices = [.. pieces.SelectMany(piece => piece.Prices)];
        double[] usual =
            [.. network.Buses.Select((_, bus) => prices.Select(p => Math.Abs(p[bus])).Order().ElementAt(3 * prices.Length / 4))];
        dearestPrice = usual.Where((price, bus) => network.Buses[bus].IsElectric && price < model.Market.ValueOfLostLoad / 4)
            .Append(1).Max();
        usualPrice = Array.ConvertAll(network.Storage, unit => Math.Max(usual[unit.Bus], dearestPrice / 4));
        firmPrice = model.FirmPrice;
        Limits = CoarseLimits = anchor?.Limits ?? new LimitPlan(
            model, borders, [new double[network.Limits.Length], .. pieces.SelectMany(piece => piece.LimitUse)],
            [.. pieces.SelectMany(piece => piece.LimitUse, (piece, _) => piece.LimitPrice)], dearestPrice);
        paceMw = Array.ConvertAll(network.Storage, unit => unit.CapacityMw * Math.Max(unit.MaxPu.Max, -unit.MinPu.Min));
        hoursBefore = new double[network.Snapshots.Length + 1];
        for (var t = 0; t < network.Snapshots.Length; t++)
            hoursBefore[t + 1] = hoursBefore[t] + network.Snapshots[t].Elapsed;
        corridors = anchor?.corridors
            ?? [.. network.Storage.Select((unit, s) => unit.IsCyclic || unit.IsSteered
                ? new Corridor(unit, network.Snapshots, unit.IsCyclic ? storedMwh[0][s] : null)
                : null)];
    }

    public CoarseStudy Coarse { get; }

    /// <summary>Of a nodal guide: by coarse period, the outcome as a base case.</summary>
    public double[][] BaseCaseMw { get; }

    /// <summary>The nodal plan, which serves every design.</summary>
    public LimitPlan Limits { get; private set; }

    /// <summary>The same as the coarse study sees it.</summary>
    public LimitPlan CoarseLimits { get; }

    /// <summary>For a guide in pieces, the one that they followed.</summary>
    public Guide? Rough { get; init; }

    /// <summary>Whether it is the whole LP.</summary>
    public bool IsExact { get; init; }

    public bool AreTiesSettled { get; init; }

    /// <summary>The state just before a snapshot. At the study's end a cyclic unit is where it began.</summary>
    public CarriedState StateAt(int snapshot)
    {
        double[] stored = [.. network.Storage.Select((_, s) => StoredAt(snapshot, s))];
        if (snapshot == 0)
            return CarriedState.Initial(network) with { StoredMwh = stored };
        var state = CarriedState.Of(network, stored);
        return state with { Used = [.. state.Used.Select((_, l) => CoarseLimits.UsedAt(snapshot, l) - state.UseOf(network, l))] };
    }

    public Guide With(LimitPlan limits)
    {
        var guide = (Guide)MemberwiseClone();
        guide.Limits = limits;
        return guide;
    }

    /// <summary>The state that a stretch is planned to start from, with or without a guide.</summary>
    public static CarriedState StartOf(Guide? guide, MarketModel model, int stretch) =>
        guide?.StateAt(model.Timetable.Seam(stretch)) ?? CarriedState.Initial(model.Network);

    /// <summary>
    /// What a MWh in store just before a snapshot is worth. At the study's end that is nothing, unless the unit is cyclic.
    /// </summary>
    public double ValueAt(int snapshot, int s) =>
        snapshot < borders[^1] ? values[Coarse.StepOf(snapshot)][s] : network.Storage[s].IsCyclic ? values[0][s] : 0;

    public Aim[] AimsOf(Window window, Timetable timetable) => [.. network.Storage.Select((unit, s) => AimOf(
        s, window.Horizon, timetable.SeamAfter(window.First), unit.RoomMwh > SeasonalHours * paceMw[s],
            Coarse.StepCount < borders[^1]))];

    /// <summary>For a piece of another guide.</summary>
    /// <param name="seam">The snapshot by which the stores should be back at this one's state.</param>
    public Aim[] AimsAt(int horizon, int seam) =>
        [.. network.Storage.Select((_, s) => AimOf(s, horizon, seam, isSeasonal: false, keepsReserve: false))];

    private Aim AimOf(int s, int horizon, int seam, bool isSeasonal, bool keepsReserve)
    {
        var (isCyclic, isLast) = (network.Storage[s].IsCyclic, seam == borders[^1]);
        if (horizon == borders[^1] && !isCyclic)
            return Aim.Flat(0);
        var (target, value) = ((horizon == seam ? anchor ?? this : this).StoredAt(horizon, s), ValueAt(horizon, s));
        var (least, most) = corridors[s]?.At(horizon) ?? (double.NegativeInfinity, double.PositiveInfinity);
        target = isLast && isCyclic && keepsReserve
            ? Math.Min(target + ReserveMwh(s, horizon), Math.Min(most, network.Storage[s].CapacityMwh))
            : target;
        var usual = Math.Max(usualPrice[s], Math.Abs(value));

        // In a store that the plan fills up, it is room that is scarce. In one whose energy it has no use for, nothing is.
        var isOpen = network.Storage[s] is { IsStore: true, IsCyclic: false };
        var (isSink, isAmple) = (isOpen && value < -Tolerances.PriceTick, isOpen && Math.Abs(value) <= Tolerances.PriceTick);
        value = isAmple ? 0 : value;

        // A surplus is not worth less than nothing, which would make prices negative, unless it is large and a cycle is about to close.
        AimStep[] Side(int sign, double roomMwh)
        {
            double Within(bool bySeam) => Math.Min(Leeway(s, horizon, bySeam ? seam : null, sign), roomMwh / (sign > 0 ? 4 : 16));
            var (mild, other) = isLast ? (Within(isCyclic), Within(isCyclic)) : (Within(true), Within(sign < 0 || !isSeasonal));
            var (steps, reached) = (new List<AimStep>(), 0.0);
            var free = isAmple ? Math.Min(Unneeded(s, horizon, sign), roomMwh) : 0;
            foreach (var (end, penalty) in Give.Select((give, k) =>
                    k == 0 && free > 0 ? (free, 0) : (free + (give.Share * (give.IsMild ? mild : other)), give.Penalty * usual))
                .Append((roomMwh, FarPenalty * Math.Max(usual, dearestPrice))))
            {
                if (end <= reached + Tolerances.Primal)
                    continue;
                var floor = (isLast && isCyclic && steps.Count > 0) || isSink ? double.NegativeInfinity : Math.Min(value, 0);
                steps.Add(new(end - reached, Math.Clamp(value - (sign * penalty), floor, isSink ? 0 : double.PositiveInfinity)));
                reached = end;
            }

            return double.IsFinite(roomMwh) ? [.. steps, new(double.PositiveInfinity, -sign * Math.Max(firmPrice, 4 * usual))] : [.. steps];
        }

        return new Aim(target, value, Side(1, most - target), Side(-1, target - least))
        {
            ShunsSurplus = horizon == seam,
            FearsShortfall = isSeasonal || (isLast && isCyclic),
        };
    }

    /// <summary>
    /// About how far a store can be above its aim, or below, and still get back before the seam or before it is full or empty.
    /// </summary>
    /// <param name="seam">Null if it need not get back.</param>
    private double Leeway(int s, int horizon, int? seam, int sign)
    {
        double MadeUp(int by) => paceMw[s] * (hoursBefore[by] - hoursBefore[horizon]);
        var leeway = Math.Min(network.Storage[s].RoomMwh, seam is { } at ? MadeUp(at) : paceMw[s] * Timetable.StretchHours);
        for (var step = Coarse.StepOf(horizon) + 1; step < borders.Length && MadeUp(borders[step]) < leeway; step++)
            leeway = Math.Min(leeway, MadeUp(borders[step]) + Room(s, step, sign));
        return leeway;
    }

    /// <summary>How far a store can be above its aim, or below, for good.</summary>
    private double Unneeded(int s, int horizon, int sign) =>
        Enumerable.Range(0, borders.Length).Skip(Coarse.StepOf(horizon) + 1).Min(step => Room(s, step, sign));

    private double Room(int s, int step, int sign) =>
        sign > 0 ? network.Storage[s].CapacityMwh - storedMwh[step][s] : storedMwh[step][s] - network.Storage[s].FloorMwh;

    private double ReserveMwh(int s, int horizon)
    {
        // It builds up over the third last week, and then runs down with the inflow.
        var weeksLeft = (hoursBefore[^1] - hoursBefore[horizon]) / (7 * Timetable.DayHours);
        var inflowMwh = 0.0;
        for (var t = horizon; t < borders[^1] && weeksLeft < 3; t++)
            inflowMwh += network.Snapshots[t].Elapsed * network.Storage[s].InflowMw[t];
        return Reserve * Math.Clamp(3 - weeksLeft, 0, 1) * inflowMwh;
    }

    private double StoredAt(int snapshot, int s)
    {
        var step = Coarse.StepOf(Math.Min(snapshot, borders[^1] - 1));
        var (from, to) = (hoursBefore[borders[step]], hoursBefore[borders[step + 1]]);
        var share = snapshot == borders[step + 1] ? 1 : to > from ? (hoursBefore[snapshot] - from) / (to - from) : 0;
        var mwh = double.Lerp(storedMwh[step][s], storedMwh[step + 1][s], share);
        return snapshot > 0 && corridors[s]?.At(snapshot) is var (least, most) ? Math.Clamp(mwh, least, most) : mwh;
    }
}
