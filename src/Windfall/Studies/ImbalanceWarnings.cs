using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Studies;

/// <summary>Counts shed load and dumped power, and keeps the first few of each to name them.</summary>
internal sealed class ImbalanceWarnings
{
    private const int Named = 3;
    private readonly List<(int Snapshot, Imbalance Imbalance)>[] first = [[], []];
    private readonly int[] count = new int[2];

    public void Add(SnapshotResult result)
    {
        foreach (var imbalance in result.Imbalances)
        {
            if (count[(int)imbalance.Kind]++ < Named)
                first[(int)imbalance.Kind].Add((result.Snapshot, imbalance));
        }
    }

    public void Append(ImbalanceWarnings later)
    {
        for (var kind = 0; kind < count.Length; kind++)
        {
            first[kind].AddRange(later.first[kind].Take(Named - first[kind].Count));
            count[kind] += later.count[kind];
        }
    }

    public IEnumerable<string> Describe(Network network)
    {
        foreach (var kind in Enum.GetValues<ImbalanceKind>().Where(kind => count[(int)kind] > 0))
        {
            var places = first[(int)kind].Select(e =>
                $"{Volume(e.Imbalance)} at bus '{network.Buses[e.Imbalance.Bus].Name}' "
                + $"in snapshot '{network.Snapshots[e.Snapshot].Label}'");
            var more = count[(int)kind] > Named ? $"; and {count[(int)kind] - Named} more" : "";
            yield return $"{(kind == ImbalanceKind.Shed ? "Load was shed" : "Power that must run was dumped")}: "
                + $"{string.Join("; ", places)}{more}.";
        }
    }

    private static string Volume(Imbalance imbalance) => imbalance.FinalMw > Tolerances.Primal
        ? FormattableString.Invariant($"{imbalance.FinalMw:0.######} MW")
        : imbalance.IntradayMw > imbalance.DayAheadMw
            ? FormattableString.Invariant($"{imbalance.IntradayMw:0.######} MW (intraday, until redispatch)")
        : FormattableString.Invariant($"{imbalance.DayAheadMw:0.######} MW (day-ahead only)");
}
