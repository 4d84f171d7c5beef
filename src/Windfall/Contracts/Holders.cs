using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>Finds who holds a case's contracts.</summary>
internal static class Holders
{
    public static Holdings Of(Contract[] contracts, Network network)
    {
        if (contracts is [])
            return Holdings.None;
        var units = network.Generators;
        var unpaid = new double[Array.Exists(contracts, contract => contract.LeavesCurtailmentUnpaid) ? units.Length : 0];
        SortedSet<int> ashore = [];
        foreach (var contract in contracts)
        {
            var named = contract.Farms?.ToHashSet();
            for (var g = 0; g < units.Length; g++)
            {
                if (!(named is null ? network.IsFarm(units[g]) : named.Contains(units[g].Name) && Holdings.CanHold(units[g])))
                    continue;
                if (!network.IsFarm(units[g]))
                    ashore.Add(g);
                if (contract.LeavesCurtailmentUnpaid)
                    unpaid[g] = Math.Min(unpaid[g] + contract.Share, 1);
            }
        }

        return new([.. ashore], unpaid, contracts.Max(contract => contract.OpenNeed));
    }
}
