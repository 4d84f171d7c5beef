using System.Numerics.Tensors;
using Windfall.Markets;

namespace Windfall.Bidding;

/// <summary>Farms that go pro rata from one offer to another, since it is all one to their owner which of them sells.</summary>
internal sealed record OfferAxis(int[] Farms, double[] FromMw, double[] ToMw)
{
    public double LengthMw { get; } = ToMw.Sum() - FromMw.Sum();
}

/// <summary>
/// An owner's offers along several axes at once. Over this box the market's cost is convex and piecewise linear, and each piece is a
/// <i>cell</i> of constant prices, so the best offers lie a tick inside a cell's corner. Tangent planes find the cells: a corner of those
/// so far either lies on the cost, or gives a plane that cuts it off.
/// </summary>
internal sealed class OfferBox(DayAheadMarket market, Player player, OfferAxis[] axes)
{
    private const double Tick = Tolerances.VolumeTickMw;

    // Where the cells are not all found, so many of the most promising corners are tried.
    private const int FewTries = 12;
    private static readonly double[] Nudges = [0, -Tick, Tick, -2 * Tick];
    private readonly double[] offers = [.. player.Best];
    private readonly double[] lengthMw = Array.ConvertAll(axes, axis => axis.LengthMw);
    private readonly FarmHour[] hours = new FarmHour[player.Best.Length];
    private readonly List<Plane> planes = [];
    private double tolerance;

    /// <summary>How many more times the market may be solved.</summary>
    public int SolvesLeft { get; set; }

    /// <summary>Whether the search met a cell in which a contract makes the profit hang on who is curtailed.</summary>
    public bool MetCurtailment { get; private set; }

    /// <summary>An owner with no contract earns at most what it saves the market, if the box holds all that it sells.</summary>
    private bool IsBounded => !player.HasContracts && axes.All(axis => axis.FromMw.All(mw => mw == 0))
        && axes.Sum(axis => axis.Farms.Length) == player.Owned.Count(farm => player.Available(farm) > Tolerances.Primal);

    /// <summary>No offers of the owner's earn more than this; infinite if no bound is known.</summary>
    public double MostProfit() => IsBounded ? CostAt(new double[axes.Length]) - CostAt(lengthMw) : double.PositiveInfinity;

    /// <summary>Lets the player try the best offers in the box. False if it could not make sure of them.</summary>
    public bool Search()
    {
        var (empty, full) = (CostAt(new double[axes.Length]), CostAt(lengthMw));
        tolerance = Tolerances.Profit + (10 * Tolerances.OfCost(empty));

        // The last coordinate is the cost above that of full offers. Offers that save less than the best profit may be left out.
        var top = Math.Max(empty - full - (IsBounded ? 0.999 * player.BestProfit : 0), 0) + 1;
        var shape = new Polytope([.. new double[axes.Length], -1], [.. lengthMw, top]);
        var isWhole = FindCells(shape, full, empty - full);
        var tries = 0;
        foreach (var (estimate, cell, corner) in Candidates(shape).OrderByDescending(c => Math.Round(c.Estimate, 3)))
        {
            if (estimate < player.BestProfit - Tolerances.Profit)
                break;
            MetCurtailment |= double.IsInfinity(estimate);
            if (tries++ >= FewTries && (!isWhole || SolvesLeft <= 0))
                return false;
            Offer(Inside(cell, corner));
            player.Try();
            SolvesLeft--;
        }

        return isWhole;
    }

    private bool FindCells(Polytope shape, double fullCost, double mostCost)
    {
        var isConvex = true;
        while (shape.Corners.FindLast(corner => !corner.IsChecked) is { } corner)
        {
            corner.IsChecked = true;
            if (corner.Point[^1] > mostCost + tolerance)
                continue;
            if (SolvesLeft <= 0 || shape.IsFull)
                return false;
            var mw = corner.Point[..^1];
            var cost = CostAt(mw) - fullCost;

            // Closing a direction, so that no power is burnt, can bend the cost the other way.
            isConvex &= planes.TrueForAll(plane => plane.CostAt(mw) <= cost + (10 * tolerance));
            if (cost <= corner.Point[^1] + (2 * tolerance))
                continue;
            market.Clear();
            var saving = Array.ConvertAll(axes, axis => Math.Max(Surplus(market.Farms, axis.Farms[0]), 0));
            var level = cost + TensorPrimitives.Dot<double>(saving, mw);
            planes.Add(new Plane(shape.Cut([.. saving, 1], level, tolerance), saving, level));
        }

        return isConvex;
    }

    private List<(double Estimate, Cell Cell, double[] Corner)> Candidates(Polytope shape)
    {
        List<(double, Cell, double[])> all = [];
        foreach (var plane in planes)
        {
            if (shape.On(plane.Number) is var corners && corners.Count <= axes.Length)
                continue;
            double[] centre = [.. axes.Select((_, i) => corners.Average(corner => corner.Point[i]))];
            Offer(centre);
            market.Clear();
            SolvesLeft--;
            var cell = new Cell(plane, centre, market.Farms.ToArray());
            all.AddRange(corners.Select(corner => corner.Point[..^1]).Select(mw => (Estimate(cell, mw), cell, mw)));
        }

        return all;
    }

    /// <summary>The profit at a cell's prices. Infinite where a contract makes it hang on who is curtailed.</summary>
    private double Estimate(Cell cell, double[] mw)
    {
        SetOffers(mw);
        cell.Hours.CopyTo(hours, 0);
        foreach (var farm in player.Owned)
        {
            var sellsAll = Surplus(hours, farm) > Tolerances.Primal;
            if (!sellsAll && player.HasContracts && player.Available(farm) > player.Least(farm))
                return double.PositiveInfinity;
            hours[farm].ClearedMw = sellsAll ? offers[farm] : player.Least(farm);
        }

        return player.Profit(hours);
    }

    /// <summary>The best point within the cell that is whole ticks from its corner; in a sliver, one towards its centre.</summary>
    private double[] Inside(Cell cell, double[] corner)
    {
        var (best, bestKey, mw) = ((double[]?)null, (Profit: double.NegativeInfinity, Mw: 0.0), new double[axes.Length]);
        var near = planes.FindAll(plane => plane != cell.Plane
            && TensorPrimitives.Distance<double>(plane.Saving, cell.Plane.Saving) is > Tolerances.Primal and var steepness
            && cell.Plane.CostAt(corner) - plane.CostAt(corner) <= 2 * Tick * axes.Length * steepness);
        for (var code = 0; code < 1 << (2 * axes.Length); code++)
        {
            var isInside = true;
            for (var i = 0; i < mw.Length; i++)
            {
                mw[i] = corner[i] + Nudges[(code >> (2 * i)) & 3];
                isInside &= mw[i] >= -Tolerances.Primal && mw[i] <= lengthMw[i] + Tolerances.Primal;
            }

            if (!isInside || near.Exists(plane => plane.CostAt(mw) > cell.Plane.CostAt(mw) - tolerance))
                continue;
            var key = (Math.Round(Estimate(cell, mw), 5), Math.Round(mw.Sum(), 5));
            if (key.CompareTo(bestKey) > 0)
                (best, bestKey) = ([.. mw], key);
        }

        var share = Math.Min(Tick / TensorPrimitives.Distance<double>(corner, cell.Centre), 1);
        return best ?? [.. corner.Zip(cell.Centre, (from, to) => double.Lerp(from, to, share))];
    }

    private double Surplus(ReadOnlySpan<FarmHour> farms, int farm) => farms[farm].Price - market.MarginalCost(farm);

    private double CostAt(double[] mw)
    {
        SolvesLeft--;
        Offer(mw);
        return market.Optimise();
    }

    private void Offer(double[] mw)
    {
        SetOffers(mw);
        player.Offer(offers);
    }

    private void SetOffers(double[] mw)
    {
        for (var i = 0; i < axes.Length; i++)
        {
            var (axis, share) = (axes[i], mw[i] >= lengthMw[i] - Tolerances.Primal ? 1 : Math.Max(mw[i] / lengthMw[i], 0));
            for (var k = 0; k < axis.Farms.Length; k++)
                offers[axis.Farms[k]] = double.Lerp(axis.FromMw[k], axis.ToMw[k], share);
        }
    }

    /// <param name="Saving">By axis, what one more MW saves the market.</param>
    private sealed record Plane(int Number, double[] Saving, double Level)
    {
        public double CostAt(double[] mw) => Level - TensorPrimitives.Dot<double>(Saving, mw);
    }

    /// <param name="Hours">The farms at its centre.</param>
    private sealed record Cell(Plane Plane, double[] Centre, FarmHour[] Hours);
}
