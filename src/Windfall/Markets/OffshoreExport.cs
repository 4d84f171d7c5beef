using Windfall.Grid;
using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>Finds how much the zones that are wholly at sea could export at most, and from that why their farms were curtailed.</summary>
internal sealed class OffshoreExport : IDisposable
{
    private readonly MarketModel model;
    private readonly Clearing clearing;
    private readonly Row ceiling;
    private readonly bool constant;
    private (int Snapshot, double Mw) limit = (-1, 0);

    private OffshoreExport(MarketModel model, PowerFlow flow)
    {
        this.model = model;
        var (layout, network) = (model.DayAhead, model.DayAheadView);

        // Ignoring all orders, each node may inject or take any amount, and only what is injected at sea counts.
        int[] buses = [.. Enumerable.Range(0, network.Buses.Length).Where(bus => network.Buses[bus].IsElectric)
            .DistinctBy(bus => layout.NodeOfBus[bus])];
        var book = new OrderBook(network.Buses.Length, buses);
        for (var order = 0; order < buses.Length; order++)
            book.Set(order, double.NegativeInfinity, double.PositiveInfinity, IsAtSea(buses[order]) ? -1 : 0);
        clearing = new Clearing(layout, [book], flow);

        // More than all generators at sea can make is never asked for, and this keeps the program bounded.
        var most = network.Generators.Where(g => IsAtSea(g.Bus)).Sum(g => g.CapacityMw * Math.Max(g.MaxPu.Max, 0))
            + network.Loads.Where(l => IsAtSea(l.Bus)).Sum(l => Math.Max(-l.DemandMw.Min, 0))
            + network.Storage.Where(s => IsAtSea(s.Bus)).Sum(s => s.CapacityMw * s.MaxPu.Max);
        ceiling = new Row(0, Array.ConvertAll(book.Price, price => -price)) { Lower = double.NegativeInfinity, Upper = most };
        constant = !model.NeedsBaseCase && !model.KeysVary && layout.Borders.TrueForAll(border => border.Transfers is not [])
            && !network.Lines.Any(l => l.RatingMw.Varies) && !network.Links.Any(k => k.MinPu.Varies || k.MaxPu.Varies);
        Restart();
    }

    /// <summary>Null if no farm is in such a zone.</summary>
    public static OffshoreExport? For(MarketModel model, PowerFlow flow) =>
        model.Farms.Any(farm => farm.IsInOffshoreZone) ? new(model, flow) : null;

    public void Restart()
    {
        clearing.Restart();
        clearing.Program.Rows.Add(ceiling);
        limit = (-1, 0);
    }

    /// <summary>Shares the capacity-calculation curtailment out among the farms in offshore zones, by curtailed volume.</summary>
    /// <param name="netPositionMw">The summed net position of those zones.</param>
    public void Split(int snapshot, Domain domain, double netPositionMw, Span<FarmHour> farms)
    {
        var curtailed = 0.0;
        for (var f = 0; f < farms.Length; f++)
            curtailed += model.Farms[f].IsInOffshoreZone ? farms[f].CurtailedMw : 0;
        var calculation = 0.0;
        if (curtailed > Tolerances.Primal)
        {
            // What was offered, less the demand cleared at sea, is the net position had nothing been curtailed.
            clearing.Period.Domain = domain;
            calculation = Math.Clamp(netPositionMw + curtailed - LargestMw(snapshot), 0, curtailed) / curtailed;
        }

        for (var f = 0; f < farms.Length; f++)
            farms[f].CapacityCalculationMw = model.Farms[f].IsInOffshoreZone ? calculation * farms[f].CurtailedMw : 0;
    }

    public void Dispose() => clearing.Dispose();

    private bool IsAtSea(int bus) => model.Zones.IsAtSea(bus);

    private double LargestMw(int snapshot)
    {
        if (limit.Snapshot == snapshot || (constant && limit.Snapshot >= 0))
            return limit.Mw;
        var period = clearing.Period;
        period.Load(snapshot);
        clearing.Program.Cost.AsSpan(period.FirstTransfer).Clear();
        if (!clearing.Optimise())
            throw model.NoAnswer(snapshot, "export from the offshore zones");
        limit = (snapshot, -clearing.Program.Objective);
        return limit.Mw;
    }
}
