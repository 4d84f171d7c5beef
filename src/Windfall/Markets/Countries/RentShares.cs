using System.Numerics.Tensors;

namespace Windfall.Markets.Countries;

/// <summary>Shares a market's congestion rent among the pairs of zones by their raw income, and within a pair by rating.</summary>
/// <param name="apart">Links that are not coupled. Each keeps what its own flow earns or loses, and has no share in the rest.</param>
internal sealed class RentShares(MarketModel model, int[] apart)
{
    private readonly Borders borders = model.Borders;
    private readonly bool[] isApart = Array.ConvertAll(model.Borders.Elements, element => element.IsLink && apart.Contains(element.Index));
    private readonly double[] raw = new double[model.Borders.Count];

    /// <summary>A country's share of a rent that no border earned.</summary>
    /// <param name="positionMw">By country, what it trades.</param>
    public static double ByTrade(ReadOnlySpan<double> positionMw, int country) =>
        TensorPrimitives.SumOfMagnitudes(positionMw) is > Tolerances.Primal and var traded
            ? Math.Abs(positionMw[country]) / traded
            : 1.0 / positionMw.Length;

    /// <summary>Adds each element's share of a snapshot's rent to its income. Returns what is left because no border earned it.</summary>
    /// <param name="earlier">The market whose flows are already paid for, if any.</param>
    public double Share(double rent, SnapshotResult market, SnapshotResult? earlier, Span<double> income)
    {
        var (price, hours, total) = (market.BusPrice, model.Network.Snapshots[market.Snapshot].Hours, 0.0);
        for (var b = 0; b < raw.Length; b++)
        {
            var sum = borders.TradeIncome(b, market, price) - (earlier is null ? 0 : borders.TradeIncome(b, earlier, price));
            for (var (e, end) = borders.ElementsOf(b); e < end; e++)
            {
                var own = borders.Income(e, market, price) - (earlier is null ? 0 : borders.Income(e, earlier, price));
                if (isApart[e])
                    (income[e], rent) = (income[e] + (hours * own), rent - (hours * own));
                else
                    sum += own;
            }

            total += raw[b] = Math.Abs(sum);
        }

        if (total <= Tolerances.Profit)
            return rent;
        for (var b = 0; b < raw.Length; b++)
        {
            var (first, end) = borders.ElementsOf(b);
            if (end - first == 1)
                income[first] += rent * raw[b] / total;
            else if (raw[b] > 0)
                ShareByRating(first, end, rent * raw[b] / total, market.Snapshot, income);
        }

        return 0;
    }

    private void ShareByRating(int first, int end, double amount, int snapshot, Span<double> income)
    {
        var (total, unlimited, count) = (0.0, 0, 0);
        for (var e = first; e < end; e++)
        {
            var rating = borders.Elements[e].RatingMw(model.Network, snapshot);
            if (!isApart[e])
                (total, unlimited, count) = (total + rating, unlimited + (double.IsFinite(rating) ? 0 : 1), count + 1);
        }

        for (var e = first; e < end; e++)
        {
            var rating = borders.Elements[e].RatingMw(model.Network, snapshot);
            income[e] += isApart[e] ? 0
                : unlimited > 0 ? double.IsFinite(rating) ? 0 : amount / unlimited
                : total > 0 ? amount * rating / total
                : amount / count;
        }
    }
}
