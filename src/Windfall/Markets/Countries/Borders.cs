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

/// <summary>The lines and links between zones, by pair of zones, and what their flows earn.</summary>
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

    /// <summary>A border's elements, from the first up to the next border's.</summary>
    public (int First, int End) ElementsOf(int border) => (starts[border], starts[border + 1]);

    /// <summary>Per hour, what a market's trade over a border's lines under NTC earns at some prices; zero under other couplings.</summary>
    public double TradeIncome(int border, SnapshotResult market, double[] price) =>
        trades[border] is ( >= 0 and var transfer, var from, var to) ? market.TransferMw[transfer] * (price[to] - price[from]) : 0;

    /// <summary>The same for the market's flow on one element.</summary>
    public double Income(int element, SnapshotResult market, double[] price)
    {
        var (_, isLink, index, bus0, bus1) = Elements[element];
        var mw = isLink ? market.DayAheadLinkMw[index] : market.MarketFlowMw[index];
        return ((isLink ? network.Links[index].Delivered(mw) : mw) * price[bus1]) - (mw * price[bus0]);
    }
}
