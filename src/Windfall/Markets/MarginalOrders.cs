using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>Reads off a cleared period the orders whose bids are the prices, and what those bids are made of.</summary>
internal static class MarginalOrders
{
    /// <summary>With no reduced cost, an order's bid is the price, once what it is worth elsewhere and at other times is counted.</summary>
    /// <param name="result">It must hold the prices of buses and limits, and the value of stored energy.</param>
    public static void Read(LinearProgram program, MarketPeriod period, BidBook bids, SnapshotResult result)
    {
        var (truth, network) = (bids.Truth, bids.Truth.View);
        result.MarginalOrders.Clear();
        for (var order = 0; order < bids.Count; order++)
        {
            if (Math.Abs(program.ReducedCost[period.FirstOrder + order]) > Tolerances.Primal * period.Weight)
                continue;
            var (bus, lower, upper) = (bids.Bus[order], bids.LowerMw[order], bids.UpperMw[order]);
            if (upper - lower <= Tolerances.Primal || bids.IsSide[order])
                continue;
            var own = bids.TrueOrderOf(order);
            var ((kind, name), volume) = (truth.Describe(own), period.VolumeMw[order]);
            var unit = own < network.Generators.Length ? network.Generators[own] : null;

            // Stored energy often has a range of values, and so has being online. An idle unit at the edge of it is no cause of the price.
            if ((kind == OrderKind.Storage || unit?.Commitment is not null) && Math.Abs(volume) <= Tolerances.Primal)
                continue;
            var room = kind == OrderKind.Storage ? network.Storage[truth.UnitOf(own)].Headroom : 1;
            var found = new MarginalOrder(kind, name, network.Buses[bus].Name, result.BusPrice[bus], volume, lower / room, upper / room)
            {
                EnergyValue = kind == OrderKind.Storage ? result.EnergyValue[truth.UnitOf(own)] : null,
            };
            var cost = unit is null ? 0 : bids.Price[order] + period.CurvePrice(own);
            if (unit is null)
                result.MarginalOrders.Add(found);
            else if (unit.Ports.Length + unit.Uses.Length == 0)
                result.MarginalOrders.Add(found with { Kind = KindOf(kind, unit, found.Price - cost) });
            else
                AddWithParts(found, unit, cost, network, result);
        }
    }

    private static void AddWithParts(MarginalOrder found, Generator unit, double cost, Network network, SnapshotResult result)
    {
        var (t, snapshot) = (result.Snapshot, network.Snapshots[result.Snapshot]);
        var counted = network.CouplesSnapshots ? snapshot.Counted / snapshot.Weight : 1;
        BidPart At(int bus, double perMw) => new(BidPartKind.Bus, network.Buses[bus].Name, -perMw, result.BusPrice[bus]);

        // These add up to zero, so any bus's term is what the others leave.
        var terms = new BidPart[3 + unit.Ports.Length + unit.Uses.Length];
        (terms[0], terms[1]) = (new(BidPartKind.Cost, "", 1, cost), At(unit.Bus, 1));
        var (count, rest) = (2, 0.0);
        foreach (var port in unit.Ports)
            terms[count++] = At(port.Bus, port.PerMw[t]);
        foreach (var (limit, perMwh) in unit.Uses)
            terms[count++] = new(BidPartKind.Limit, network.Limits[limit].Name, counted * perMwh[t], result.LimitPrice[limit]);
        foreach (var term in terms.AsSpan(0, count))
            rest -= term.Amount;
        var kind = unit.Conversion is null ? KindOf(found.Kind, unit, rest) : OrderKind.Converter;
        terms[count] = new(BidPartKind.Time, "", 1, unit.HasRampLimit || unit.Commitment is not null ? rest : 0);
        for (var at = 0; at < terms.Length; at++)
        {
            if (terms[at] is not { Kind: BidPartKind.Bus } here || Math.Abs(here.PerMwh) <= Tolerances.Snap)
                continue;
            var perMw = -here.PerMwh;
            var (low, high) = (perMw * found.LowerMw, perMw * found.UpperMw);
            result.MarginalOrders.Add(
                new(kind, found.Name, here.Name, here.Price, perMw * found.AcceptedMw, Math.Min(low, high), Math.Max(low, high))
                {
                    Parts = Others(terms, at),
                });
        }
    }

    /// <summary>The terms but one bus's, per MWh at that bus.</summary>
    private static BidPart[] Others(BidPart[] terms, int bus)
    {
        bool Counts(int k) => k != bus && Math.Abs(terms[k].Amount) > Tolerances.Primal;
        var count = 0;
        for (var k = 0; k < terms.Length; k++)
            count += Counts(k) ? 1 : 0;
        var others = new BidPart[count];
        for (int k = 0, at = 0; at < count; k++)
        {
            if (Counts(k))
                others[at++] = terms[k] with { PerMwh = terms[k].PerMwh / -terms[bus].PerMwh };
        }

        return others;
    }

    /// <param name="rest">What other snapshots add to the bid.</param>
    private static OrderKind KindOf(OrderKind plain, Generator unit, double rest) =>
        Math.Abs(rest) <= 2 * Tolerances.Primal ? plain
        : unit.Commitment is not null ? OrderKind.Committed
        : unit.HasRampLimit ? OrderKind.Ramping
        : plain;
}
