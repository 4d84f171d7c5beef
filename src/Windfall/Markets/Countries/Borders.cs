using Windfall.Grid;
using Windfall.Markets.Layouts;

namespace Windfall.Markets.Countries;

/// <summary>A line or link between two zones.</summary>
/// <param name="Index">Its position among the network's lines or links.</param>
internal readonly record struct Interconnector(string Name, bool IsLink, int Index, int Bus0, int Bus1)
{
    /// <summary>A link's is the most that it can carry in either direction.</summary>
    public double RatingMw(Network network, int snapshot) => IsLink && network.Links[Index] is var link
        ? link.CapacityMw * Math.Max(link.MaxPu[snapshot], -link.MinPu[snapshot])
        : network.Lines[Index].RatingMw[snapshot];
}

/// <summary>Shares a snapshot's congestion rent among the pairs of zones by their raw income, and within a pair by rating.</summary>
internal sealed class Borders
{
    private readonly Network network;

    // The elements of a border stand together, from its start to the next one's.
    private readonly int[] starts;

    // By border, the transfer that stands for its lines under NTC, or −1; and a bus at each end of that.
    private readonly (int Transfer, int From, int To)[] trades;

    public Borders(MarketLayout dayAhead)
    {
        (network, var zones) = (dayAhead.Network, dayAhead.Zones);
        (int, int) Pair(int a, int b) => (Math.Min(a, b), Math.Max(a, b));
        var borders = network.Lines.Select((line, l) => new Interconnector(line.Name, false, l, line.Bus0, line.Bus1))
            .Concat(network.Links.Select((link, k) => new Interconnector(link.Name, true, k, link.Bus0, link.Bus1)))
            .Where(element => zones.Of(element.Bus0) != zones.Of(element.Bus1))
            .GroupBy(element => Pair(zones.Of(element.Bus0), zones.Of(element.Bus1))).ToArray();
        Elements = [.. borders.SelectMany(border => border)];
        starts = new int[borders.Length + 1];
        for (var b = 0; b < borders.Length; b++)
            starts[b + 1] = starts[b] + borders[b].Count();

        // Under NTC a node is a zone.
        var ntc = dayAhead.Transfers.Index().Where(t => t.Item is NtcTransfer).ToDictionary(t => Pair(t.Item.From, t.Item.To));
        trades = Array.ConvertAll(borders, border => ntc.TryGetValue(border.Key, out var t) && border.First() is var one
            ? zones.Of(one.Bus0) == t.Item.From ? (t.Index, one.Bus0, one.Bus1) : (t.Index, one.Bus1, one.Bus0)
            : (-1, 0, 0));
    }

    public Interconnector[] Elements { get; }

    public int Count => trades.Length;

    /// <summary>Adds each element's share of some rent to its income. False, with nothing added, if no border earns anything.</summary>
    /// <param name="raw">Scratch, by border.</param>
    public bool Share(double rent, SnapshotResult result, Span<double> raw, Span<double> income)
    {
        var total = 0.0;
        for (var b = 0; b < Count; b++)
            total += raw[b] = RawIncome(b, result);
        if (total <= Tolerances.Profit)
            return false;
        for (var b = 0; b < Count; b++)
        {
            if (starts[b + 1] - starts[b] == 1)
                income[starts[b]] += rent * raw[b] / total;
            else if (raw[b] > 0)
                ShareByRating(b, rent * raw[b] / total, result.Snapshot, income);
        }

        return true;
    }

    private double RawIncome(int border, SnapshotResult result)
    {
        var (price, (transfer, from, to)) = (result.BusPrice, trades[border]);
        var sum = transfer < 0 ? 0 : result.TransferMw[transfer] * (price[to] - price[from]);
        for (var e = starts[border]; e < starts[border + 1]; e++)
        {
            var (_, isLink, index, bus0, bus1) = Elements[e];
            var mw = isLink ? result.DayAheadLinkMw[index] : result.MarketFlowMw[index];
            sum += ((isLink ? network.Links[index].Delivered(mw) : mw) * price[bus1]) - (mw * price[bus0]);
        }

        return Math.Abs(sum);
    }

    private void ShareByRating(int border, double amount, int snapshot, Span<double> income)
    {
        var (total, unlimited) = (0.0, 0);
        for (var e = starts[border]; e < starts[border + 1]; e++)
        {
            var rating = Elements[e].RatingMw(network, snapshot);
            (total, unlimited) = (total + rating, unlimited + (double.IsFinite(rating) ? 0 : 1));
        }

        for (var e = starts[border]; e < starts[border + 1]; e++)
        {
            var rating = Elements[e].RatingMw(network, snapshot);
            income[e] += unlimited > 0 ? double.IsFinite(rating) ? 0 : amount / unlimited
                : total > 0 ? amount * rating / total
                : amount / (starts[border + 1] - starts[border]);
        }
    }
}
