using Windfall.Grid;
using Windfall.Markets.Published;
using Windfall.Markets.Windows;
using Windfall.Optimization;

namespace Windfall.Markets.Guides;

/// <summary>
/// The first pass over a whole study, on the nodal market and the true series. A small study is cleared as it is, and a larger one as a
/// coarse copy. What is too much for one program is cleared in pieces, one after another, which follow a still coarser guide.
/// </summary>
/// <param name="progress">Told the share that is done.</param>
internal sealed class GuidePass(MarketModel model, Watch watch, Action<double> progress)
{
    // The simplex method's time grows with about the square of the periods, so no one program gets more than these.
    private const int MostColumns = 60_000;
    private const int MostPeriods = 1500;
    private const int LeastPeriods = 48;

    // The copy is the finest of these that has no more columns than this for each year, or else the last.
    private const double ColumnsPerYear = 250_000;
    private const double LongestSnapshot = 3;
    private static readonly (double StepHours, int Kinds)[] Grains = [(4, 2), (8, 3), (12, 4), (Timetable.DayHours, 4)];

    // Snapshots of several hours are means already, so that fewer kinds tell them apart.
    private static readonly (double StepHours, int Kinds)[] LongGrains = [(4, 2), (8, 2), (Timetable.DayHours, 4)];
    private readonly Network network = model.Network;

    private int Room => Math.Clamp(MostColumns / WindowMemory.ColumnsPerSnapshot(model), LeastPeriods, MostPeriods);

    public Guide Run()
    {
        var (snapshots, width, room) = (network.Snapshots, WindowMemory.ColumnsPerSnapshot(model), Room);
        var hours = snapshots.Sum(s => s.Elapsed);

        // Snapshots of several hours are cheap to clear, so the copy is coarser by as much, lest it cost more than the windows. Near the
        // least that a system can use of a limit, though, a small error is dear.
        var length = network.Limits.Length > 0 ? 1 : Math.Clamp(Math.Floor(hours / snapshots.Length), 1, LongestSnapshot);
        var budget = Math.Max(ColumnsPerYear / width / length, room) * Math.Max(hours / 8784, 1);
        var grains = (length > 1 ? LongGrains : Grains)
            .Select(grain => (Borders: CoarseStudy.BordersOf(snapshots, length * grain.StepHours), grain.Kinds))
            .Prepend(([.. Enumerable.Range(0, snapshots.Length + 1)], 1)).ToList();
        var (borders, kinds) =
            grains.FirstOrDefault(grain => Math.Min((grain.Borders.Length - 1) * grain.Kinds, snapshots.Length) <= budget, grains[^1]);
        var fine = new CoarseStudy(network, borders, kinds);
        var periods = fine.Network.Snapshots.Length;

        // Up to about here one program takes less time than a rough one and two pieces.
        if (periods <= 1.5 * room)
            return Clear(fine, room, null, progress);

        var share = (double)room / (room + periods);
        return Clear(fine, room, ClearWhole(room, done => progress(share * done)), done => progress(share + ((1 - share) * done)));
    }

    /// <summary>A guide from one program, however coarse that must be. Its values change only where a store is full or empty.</summary>
    public Guide RunWhole() => ClearWhole(3 * Room, progress);

    private Guide ClearWhole(int room, Action<double> told)
    {
        var days = CoarseStudy.BordersOf(network.Snapshots, Timetable.DayHours);
        var kinds = Math.Max(room / (days.Length - 1), Grains[^1].Kinds);
        var every = (int)Math.Ceiling((days.Length - 1.0) / (room / kinds));
        return Clear(new CoarseStudy(network, [.. days[..^1].Where((_, day) => day % every == 0), days[^1]], kinds), room, null, told);
    }

    /// <param name="rough">What the pieces follow; null for one piece.</param>
    private Guide Clear(CoarseStudy coarse, int room, Guide? rough, Action<double> told)
    {
        var nodal = coarse.ModelLike(model, Design.Nodal);
        using var market = new CoarseMarket(coarse, nodal, watch) { IsWhole = rough is null };
        var count = rough is null ? 1 : Math.Min((coarse.Network.Snapshots.Length + room - 1) / room, coarse.StepCount);
        var state = rough?.StateAt(0) ?? CarriedState.Initial(network);
        List<GuidePiece> pieces = [];
        for (var piece = 0; piece < count; piece++)
        {
            var (from, to) = ((int)((long)piece * coarse.StepCount / count), (int)((piece + 1L) * coarse.StepCount / count));
            var (first, horizon) = (coarse.Borders[from], coarse.Borders[to]);
            var pace = new Pace(coarse.FirstPeriods[to] - coarse.FirstPeriods[from], nodal, watch, done => told((piece + done) / count));
            var aims = rough?.AimsAt(horizon, Math.Min((2 * horizon) - first, network.Snapshots.Length));

            // Pieces keep to the rough guide's price of a limit, whatever they use of it. That price is one for the whole study.
            double[] ahead = [.. network.Limits.Select((_, l) => state.UseOf(network, l) - (rough?.Limits.UsedAt(first, l) ?? 0))];
            var limits = rough?.Limits.Around(horizon, ahead) ?? LimitPlan.Even(model).At(horizon);
            pieces.Add(market.Clear(from, to, state, aims, limits, null) ?? throw WithoutAnswer(first, horizon));
            state = pieces[^1].End;
            pace.End();
        }

        return new Guide(model, coarse, [.. pieces], null)
        {
            Rough = rough,
            IsExact = rough is null && coarse.StepCount == network.Snapshots.Length,
            AreTiesSettled = rough?.AreTiesSettled != false && pieces.TrueForAll(p => p.AreTiesSettled),
        };
    }

    private InputException WithoutAnswer(int from, int to) => new(
        $"The snapshots from '{network.Snapshots[from].Label}' to '{network.Snapshots[to - 1].Label}' have no feasible schedule, "
        + $"{MarketModel.NoAnswerAdvice} With market.guide = false, this message names the window."
        + (model.DayAhead as PublishedLayout)?.ForcedTrade(from, to - from));
}
