using Windfall.Optimization;

namespace Windfall.Markets.Layouts;

/// <summary>Limits on net positions: on the sum of what a zone's nodes inject, so that the limit's worth is in the zone's price.</summary>
internal static class PositionLimits
{
    /// <summary>Gives a new layout the limits of the zones that its design has.</summary>
    public static MarketLayout AddTo(MarketLayout layout)
    {
        foreach (var limit in layout.Network.PositionLimits)
        {
            if (Array.IndexOf(layout.Zones.Names, limit.Zone) is not (>= 0 and var zone))
                continue;
            var nodes = layout.NodeOfBus.Where((_, bus) => layout.Zones.Of(bus) == zone).Distinct();
            layout.Borders.Add(new Border(limit.Zone, [], (t, _) => (-limit.ImportMw[t], limit.ExportMw[t]))
            {
                Nodes = [.. nodes.Select(node => new Term(node, 1))],
            });
        }

        return layout;
    }
}
