using Windfall.Optimization;

namespace Windfall.Markets.Guides;

/// <summary>
/// Makes a zonal market's own guide. Water behind a bottleneck is worth little on the grid, but sells at its zone's price. So each stretch
/// of the coarse study is cleared again under the design, from the nodal guide's state at one seam to that at the next.
/// </summary>
internal sealed class ZonalGuidePass
{
    private readonly MarketModel model;
    private readonly MarketModel zonal;
    private readonly Guide nodal;
    private readonly int[] cuts;
    private readonly GuidePiece?[] pieces;

    public ZonalGuidePass(MarketModel model, Guide nodal)
    {
        (this.model, this.nodal, zonal) = (model, nodal, nodal.Coarse.ModelLike(model, model.Market.Design));
        var timetable = model.Timetable;
        var seams = timetable.StretchCount > 1
            ? Enumerable.Range(0, timetable.StretchCount).Select(timetable.Seam)
            : CoarseStudy.BordersOf(model.Network.Snapshots, Windows.Timetable.StretchHours)[..^1];
        cuts = [.. seams.Select(nodal.Coarse.StepOf).Distinct(), nodal.Coarse.StepCount];
        pieces = new GuidePiece[cuts.Length - 1];
    }

    public int PieceCount => pieces.Length;

    /// <summary>Once every piece is cleared. If one had no answer, the windows follow the nodal guide, and will find where.</summary>
    public Guide Guide => Array.Exists(pieces, piece => piece is null)
        ? nodal
        : new Guide(model, nodal.Coarse, pieces!, nodal) { AreTiesSettled = Array.TrueForAll(pieces, piece => piece!.AreTiesSettled) };

    /// <summary>Several threads may each clear a piece at once.</summary>
    public void Clear(int piece, Watch watch)
    {
        var (first, end) = (nodal.Coarse.Borders[cuts[piece]], nodal.Coarse.Borders[cuts[piece + 1]]);
        using var market = new CoarseMarket(nodal.Coarse, zonal, watch);
        pieces[piece] =
            market.Clear(
                cuts[piece], cuts[piece + 1], nodal.StateAt(first), nodal.AimsAt(end, end), nodal.CoarseLimits.At(end), nodal.BaseCaseMw);
    }
}
