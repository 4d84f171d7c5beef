using Windfall.Grid;
using Windfall.Markets.Layouts;
using Windfall.Optimization;

namespace Windfall.Markets.Published;

/// <summary>
/// Coupling on a published domain. A node is a zone. The zones that have a column form the region, which keeps one balance; any other
/// balances alone, and trades over links.
/// </summary>
internal sealed class PublishedLayout : MarketLayout
{
    private readonly int[] columnOfNode;

    // By port, what one MW adds to the columns' positions.
    private readonly Term[][] positions;

    public PublishedLayout(Network network, ZoneMap zones, double linkShare)
        : base(network, zones)
    {
        (Published, NodeCount, columnOfNode) = (network.Published!, zones.MarketCount, new int[zones.MarketCount]);
        PricedNodes.AddRange(Enumerable.Range(0, NodeCount));
        for (var bus = 0; bus < NodeOfBus.Length; bus++)
            columnOfNode[NodeOfBus[bus] = zones.Of(bus)] = Published.ColumnOfBus[bus];
        foreach (var (index, _) in network.Links.Index().Where(link => Sees(link.Item)))
            AddLink(index, linkShare);
        AddBalances();
        PositionLimits.AddTo(this);

        // A link's end with no column of its own counts in its zone's.
        Term[] At(int own, int node, double mw) => (own < 0 ? columnOfNode[node] : own) is >= 0 and var at ? [new(at, mw)] : [];
        positions =
        [
            .. Enumerable.Range(0, NodeCount).Select(node => At(-1, node, 1)),
            .. from link in Transfers.Cast<LinkTransfer>()
               let ends = Published.ColumnsOf(link.Link)
               select (Term[])[.. At(ends.Bus0, link.From, -1), .. At(ends.Bus1, link.To, link.Gain)],
        ];
    }

    public PublishedDomain Published { get; }

    /// <summary>Whether the market sets a link's flow. Inside a zone it does so only if both ends have a column.</summary>
    public bool Sees(Link link) => JoinsZones(link) || Published.ColumnsOf(link) is ( >= 0, >= 0);

    /// <summary>The links' flows, with NaN for those that the market does not see and nothing else sets.</summary>
    public double[] Known(double[] linkMw) => [.. linkMw.Select((mw, k) => Sees(Network.Links[k]) ? mw : double.NaN)];

    public override int GroupOf(int node) => columnOfNode[node] >= 0 ? -1 : node;

    /// <summary>By column, the positions that some use of the ports comes to.</summary>
    public void Positions(ReadOnlySpan<double> portMw, Span<double> positionMw)
    {
        positionMw.Clear();
        for (var port = 0; port < positions.Length; port++)
        {
            foreach (var (column, share) in positions[port])
                positionMw[column] += share * portMw[port];
        }
    }

    /// <summary>What one MW at each port adds to a row, times a factor.</summary>
    public double[] Loads(DomainRows rows, int row, double factor = 1)
    {
        var ptdfs = rows.PtdfsOf(row);
        var byPort = new double[positions.Length];
        for (var port = 0; port < positions.Length; port++)
        {
            foreach (var (column, share) in positions[port])
                byPort[port] += column < ptdfs.Length ? factor * share * ptdfs[column] : 0;
        }

        return byPort;
    }

    /// <summary>A sentence on the first of some snapshots whose domain forces trade; empty if there is none.</summary>
    public string ForcedTrade(int first, int count)
    {
        for (var t = first; t < Math.Min(first + count, Published.Rows.Length); t++)
        {
            if (Published.Rows[t] is var rows && Array.FindIndex(rows.MarginMw, mw => mw < 0) is >= 0 and var row)
            {
                return FormattableString.Invariant(
                    $" The published domain may also ask for more trade than the zones can give: in '{Network.Snapshots[t].Label}', ")
                    + FormattableString.Invariant($"'{rows.Limits[row].Element}' has a margin of {rows.MarginMw[row]:0.###} MW.");
            }
        }

        return "";
    }
}
