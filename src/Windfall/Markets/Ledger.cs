using System.Collections.Concurrent;
using Windfall.Grid;

namespace Windfall.Markets;

/// <summary>
/// The farms' series over the whole study, which stay in memory because contracts look beyond the hour.
/// Workers write different snapshots at once.
/// </summary>
/// <param name="spent">One that nothing will read again. Its memory may be taken over, so every snapshot must then be opened.</param>
internal sealed class Ledger(MarketModel model, Ledger? spent = null)
{
    private readonly FarmHour[] hours = checked(model.Network.Snapshots.Length * model.Farms.Length) is var size
        && size == spent?.hours.Length ? spent.hours : new FarmHour[size];

    private ConcurrentDictionary<(bool, string?), double[]>? fleets;

    // What the true availability is multiplied by.
    private double wind = 1;

    public MarketModel Model => model;

    /// <summary>The finished study as meters saw it: cleared is what was delivered, and available what the true wind allowed.</summary>
    public Ledger Metered => field ??= Meter();

    public Snapshot[] Snapshots { get; } = model.Network.Snapshots;

    public Farm[] Farms { get; } = model.Farms;

    public Span<FarmHour> this[int snapshot] => hours.AsSpan(snapshot * Farms.Length, Farms.Length);

    /// <summary>A snapshot's hours, emptied for a worker to fill in.</summary>
    public Span<FarmHour> Open(int snapshot)
    {
        // Span.Clear would read first, and untouched memory that is read before it is written faults twice.
        foreach (ref var hour in this[snapshot])
            hour = default;
        return this[snapshot];
    }

    public ref readonly FarmHour this[int snapshot, int farm] => ref hours[(snapshot * Farms.Length) + farm];

    /// <summary>Per hour, what a farm whose curtailment is unpaid pays for the volume that redispatch turned down.</summary>
    public double BuyBack(int snapshot, int farm) =>
        model.Holdings.Unpaid(Farms[farm].Order) * this[snapshot, farm].TurnedDownMw * this[snapshot, farm].Price;

    /// <summary>By snapshot, the availability of a farm's whole fleet.</summary>
    public double[] FleetMw(Farm farm) => (fleets ??= []).GetOrAdd((farm.IsOffshore, farm.Fleet), _ =>
    {
        var fleet = Array.FindAll(Farms, other => other.Fleet == farm.Fleet);
        return [.. Snapshots.Select((_, t) => fleet.Sum(other => other.AvailableMw(t)))];
    });

    /// <summary>The same study with all prices, and all farms' volumes, multiplied: another year, as a bidder imagines it.</summary>
    public Ledger Scaled(double prices, double volumes)
    {
        var scaled = new Ledger(model) { wind = wind * volumes };
        for (var i = 0; i < hours.Length; i++)
            scaled.hours[i] = hours[i].Scaled(prices, volumes);
        return scaled;
    }

    /// <summary>The sum over snapshots of a rate per hour.</summary>
    public double Total(Func<int, double> rate)
    {
        var total = 0.0;
        for (var t = 0; t < Snapshots.Length; t++)
            total += Snapshots[t].Hours * rate(t);
        return total;
    }

    public double Mean(Func<int, double> value) => Total(value) / Total(_ => 1);

    /// <summary>The greatest difference in a snapshot between the farms' own or home prices here and in another ledger.</summary>
    public double PriceMove(Ledger other, int snapshot) => PriceMove(this[snapshot], other[snapshot]);

    public static double PriceMove(ReadOnlySpan<FarmHour> a, ReadOnlySpan<FarmHour> b)
    {
        var move = 0.0;
        for (var f = 0; f < a.Length; f++)
            move = Math.Max(move, Math.Max(Math.Abs(a[f].Price - b[f].Price), Math.Abs(a[f].HomePrice - b[f].HomePrice)));

        // Bids move in ticks, so a move is often the tolerance itself, and noise must not decide on which side it falls.
        return Math.Round(move, 7);
    }

    private Ledger Meter()
    {
        var metered = new Ledger(model);
        for (var i = 0; i < hours.Length; i++)
        {
            var (t, unit) = (i / Farms.Length, model.Network.Generators[Farms[i % Farms.Length].Order]);
            metered.hours[i] = hours[i] with { ClearedMw = hours[i].DeliveredMw, AvailableMw = wind * unit.CapacityMw * unit.MaxPu[t] };
        }

        return metered;
    }
}
