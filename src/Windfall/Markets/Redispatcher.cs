using System.Numerics.Tensors;
using Windfall.Grid;
using Windfall.Markets.Countries;
using Windfall.Markets.Operation;

namespace Windfall.Markets;

/// <summary>On the day: makes one snapshot's day-ahead schedule fit the physical grid, and finds the final flows.</summary>
internal sealed class Redispatcher : IDisposable
{
    private readonly MarketModel model;
    private readonly MoveBook book;
    private readonly Clearing moves;
    private readonly BorderMarkup borders;
    private readonly GridCheck grid;

    /// <param name="orders">Only where they stand is used.</param>
    public Redispatcher(MarketModel model, TrueOrders orders, PowerFlow flow)
    {
        (this.model, book, grid) = (model, new MoveBook(orders), new GridCheck(model, flow));
        moves = new Clearing(model.Physical, [book], flow, BorderMarkup.ColumnCount(model));
        borders = new BorderMarkup(model, moves.Program, moves.Period, MarketPeriod.ColumnCount(model.Physical, book));
        borders.AddRows();
    }

    /// <summary>
    /// The most that moves to an optimum on the physical grid can cost if the grid carries the schedule, within the tolerance: the link
    /// flows, and that tolerance at the shadow prices. There is no such bound with losses, which make the cost non-convex.
    /// </summary>
    public static double MostToCarry(Clearing optimum)
    {
        var (program, period) = (optimum.Program, optimum.Period);
        if (optimum.HasOpposites)
            return double.PositiveInfinity;
        var bound = Tolerances.CarryMw;
        foreach (var row in program.Rows)
            bound += Tolerances.CarryMw * Math.Abs(row.Dual);
        for (var column = period.FirstTransfer; column < period.FirstNode; column++)
        {
            bound += Tolerances.CarryMw * Math.Abs(program.ReducedCost[column]);
            if (program.Cost[column] != 0)
                bound += Math.Abs(program.Cost[column]) * (Math.Max(-program.Lower[column], program.Upper[column]) + Tolerances.CarryMw);
        }

        return bound;
    }

    public void Restart()
    {
        RestartMoves();
        grid.Restart();
    }

    /// <summary>Fills in the final schedule and line flows. Returns whether the grid could carry the volumes at the start.</summary>
    /// <param name="mustMove">Whether a schedule that the grid can carry is redispatched all the same.</param>
    /// <param name="nodal">The snapshot's base case, if it has the same optimum.</param>
    public bool Run(int snapshot, in Delivery delivery, Span<double> lineMw, bool mustMove = false, NodalOptimum? nodal = null)
    {
        var (forecast, dayAhead, orders, startMw, final, busPrice) = delivery.FromLastMarket;
        startMw.CopyTo(final.VolumeMw, 0);
        if (!model.Redispatch.Enabled)
        {
            if (grid.TryCarry(snapshot, orders, final, lineMw))
                return true;
            grid.Overload(snapshot, dayAhead.LinkMw, final, lineMw);
            return false;
        }

        // While proposals hold there is no warm solver to lose, and the rows of earlier snapshots would only have to be checked.
        if (nodal is not null && moves.Program.TookProposal)
            RestartMoves();
        book.Load(orders, startMw, model.MovePrices, busPrice);
        moves.Period.Domain.SetPhysical(snapshot);
        moves.Period.Load(snapshot);
        borders.Load(forecast, dayAhead.VolumeMw, orders);
        nodal?.Propose(moves, book);
        if (!moves.Optimise())
            throw model.NoAnswer(snapshot, "redispatch");
        var volumes = moves.Period.VolumeMw;
        var idle = volumes.IsEmpty || TensorPrimitives.SumOfMagnitudes(volumes) <= Tolerances.CarryMw;

        // Moves that pay for themselves do not show that the grid needs them.
        if (!idle && !mustMove && !MovesProveOverload() && grid.TryCarry(snapshot, orders, final, lineMw))
            return true;
        moves.Settle(volumes: !idle, links: true);
        moves.Period.ReadFlows(final.LinkMw, lineMw);
        if (!idle)
            book.ReadFinal(volumes, final.VolumeMw);
        return idle;
    }

    public void Dispose()
    {
        moves.Dispose();
        grid.Dispose();
    }

    private void RestartMoves()
    {
        moves.Restart();
        borders.AddRows();
    }

    /// <summary>This saves most snapshots a second solve.</summary>
    private bool MovesProveOverload() => moves.Program.Objective > MostToCarry(moves) + borders.StandingCost;
}
