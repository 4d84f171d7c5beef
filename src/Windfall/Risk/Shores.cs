using Windfall.Markets;

namespace Windfall.Risk;

/// <summary>A zone or a farm as the risk metrics see it.</summary>
/// <param name="Bus">A bus that has its price.</param>
/// <param name="Farms">The farms whose volumes count for it.</param>
/// <param name="Neighbours">The zones that its offshore grid lands in; null for a zone on land, whose hours have no class.</param>
/// <param name="Links">The links that leave its zone, or for a farm at home, its bus.</param>
/// <param name="Lines">The same for lines.</param>
internal sealed record Site(int Bus, int[] Farms, int[]? Neighbours, int[] Links, int[] Lines);

/// <summary>Finds where the offshore grids land. An offshore grid is a set of offshore buses joined by links or lines.</summary>
internal static class Shores
{
    /// <summary>Every zone, then every farm.</summary>
    public static Site[] Sites(MarketModel model)
    {
        var (network, zones) = (model.Network, model.Zones);
        (int Bus0, int Bus1)[] links = [.. network.Links.Select(k => k.CapacityMw > 0 ? (k.Bus0, k.Bus1) : (k.Bus0, k.Bus0))];
        (int Bus0, int Bus1)[] lines = [.. network.Lines.Select(l => (l.Bus0, l.Bus1))];
        var next = links.Concat(lines).SelectMany(e => new[] { e, (Bus0: e.Bus1, Bus1: e.Bus0) }).ToLookup(e => e.Bus0, e => e.Bus1);

        Site AtSea(int[] buses, int[] farms)
        {
            var (reached, queue) = (buses.ToHashSet(), new Queue<int>(buses));
            while (queue.TryDequeue(out var bus))
            {
                foreach (var other in next[bus].Where(reached.Add).Where(other => network.Buses[other].Offshore))
                    queue.Enqueue(other);
            }

            int[] Leaving((int Bus0, int Bus1)[] branches) =>
                [.. Enumerable.Range(0, branches.Length).Where(i => buses.Contains(branches[i].Bus0) != buses.Contains(branches[i].Bus1))];
            int[] shores = [.. reached.Where(bus => !network.Buses[bus].Offshore).Select(zones.Of).Distinct()];
            return new Site(buses[0], farms, shores, Leaving(links), Leaving(lines));
        }

        var farmsByZone = Enumerable.Range(0, model.Farms.Length).Where(f => model.Farms[f].IsOffshore).ToLookup(f => model.Farms[f].Zone);
        Site[] byZone =
        [
            .. Enumerable.Range(0, network.Buses.Length).Where(zones.HasZone).GroupBy(zones.Of).Select(zone => zones.IsOffshore(zone.Key)
                ? AtSea([.. zone], [.. farmsByZone[zone.Key]])
                : new Site(zone.First(), [.. farmsByZone[zone.Key]], null, [], [])),
        ];
        var byFarm = model.Farms.Select((farm, f) => !farm.IsOffshore ? new Site(farm.Generator.Bus, [f], null, [], [])
            : farm.IsInOffshoreZone ? byZone[farm.Zone] with { Bus = farm.Generator.Bus, Farms = [f] }
            : AtSea([farm.Generator.Bus], [f]));
        return [.. byZone, .. byFarm];
    }
}
