using Windfall.Grid;
using Windfall.Markets;

namespace Windfall.Risk;

/// <summary>What a storage unit, an electrolyser or another unit that can consume traded in the markets, and earned by that.</summary>
/// <param name="costOf">Per hour, given the net output. Consuming is worth something to an electrolyser, and to a converter
/// what it sells at its other buses.</param>
internal sealed class FlexibleUnit(
    string name, bool isStorage, int bus, double capacityMw, Func<SnapshotResult, double> outputOf,
    Func<SnapshotResult, double, double> costOf)
{
    public string Name => name;

    public bool IsStorage => isStorage;

    public double CapacityMw => capacityMw;

    public double BoughtMwh { get; private set; }

    public double SoldMwh { get; private set; }

    /// <summary>Sales less purchases at the price of its bus, less its own costs.</summary>
    public double Profit { get; private set; }

    private (int Bus, Series PerMw)[] Ports { get; init; } = [];

    public static FlexibleUnit[] In(Network network) =>
    [
        // What a store of emissions earns is the worth of a limit, and a store has no power of its own.
        .. network.Storage.Index().Where(s => !s.Item.IsStore || s.Item.Co2TonnesPerMwh == 0).Select(s => Of(s.Index, s.Item)),
        .. network.Generators.Index().Where(g => g.Item.MinPu.Min < 0 && network.Buses[g.Item.Bus].IsElectric).Select(g => new FlexibleUnit(
            g.Item.Name, false, g.Item.Bus, g.Item.CapacityMw, result => result.DayAheadMw[g.Index], (result, mw) =>
                Running(g.Item.MarginalCost, g.Item.QuadraticCost, result, mw)
                - (mw * g.Item.Ports.Sum(port => port.PerMw[result.Snapshot] * result.BusPrice[port.Bus])))
        {
            Ports = [.. g.Item.Ports.Select(port => (port.Bus, port.PerMw))],
        }),
    ];

    public void Add(double hours, SnapshotResult result)
    {
        var last = result.Intraday ?? result;
        var mw = outputOf(last);
        BoughtMwh += hours * Math.Max(-mw, 0);
        SoldMwh += hours * Math.Max(mw, 0);
        Profit += hours * ((mw * last.BusPrice[bus]) - costOf(last, mw));
        if (last == result)
            return;

        // That took all at intraday prices, but the day-ahead volume has those of its own market.
        double Gap(int at) => result.BusPrice[at] - last.BusPrice[at];
        var gap = Gap(bus);
        foreach (var (at, perMw) in Ports)
            gap += perMw[result.Snapshot] * Gap(at);
        Profit += hours * outputOf(result) * gap;
    }

    public void Append(FlexibleUnit later) =>
        (BoughtMwh, SoldMwh, Profit) = (BoughtMwh + later.BoughtMwh, SoldMwh + later.SoldMwh, Profit + later.Profit);

    private static FlexibleUnit Of(int s, StorageUnit unit) => new(
        unit.Name, true, unit.Bus, unit.IsStore ? 0 : unit.CapacityMw, result => result.StorageMw[s], (result, mw) =>
            Running(unit.MarginalCost, unit.QuadraticCost, result, unit.IsStore ? mw : Math.Max(mw, 0))
            + (unit.HoldingCost[result.Snapshot] * result.StoredMwh[s]) + (unit.SpillCost[result.Snapshot] * result.SpillMw[s]));

    private static double Running(Series linear, Series quadratic, SnapshotResult result, double mw) =>
        mw * (linear[result.Snapshot] + (quadratic[result.Snapshot] * mw));
}
