using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Turns PyPSA's links into cables between electric buses, and converters.</summary>
internal sealed class LinkTable(BusList buses, DispatchColumns dispatch, RowScope scope)
{
    // A heat pump is a link with an efficiency of 3 or so. Between electric buses, 97 is a percentage.
    private const double MostGain = 10;
    private readonly List<ComponentRow> lossyBothWays = [];
    private readonly List<ComponentRow> electric = [];

    public List<Link> Cables { get; } = [];

    public List<Generator> Converters { get; } = [];

    /// <summary>The converters that have no capacity.</summary>
    public List<string> Unbuilt { get; } = [];

    public void Read(List<ComponentRow> rows)
    {
        rows.ForEach(Read);
        if (electric.Count > 0)
        {
            scope.Log.Warn(new Place(electric[0].File), "Links between electric buses that do more than a cable are cleared as converters: "
                + $"{ComponentRow.Some(electric)}. They are seen whole in every design, and their margin is producer surplus, not rent.");
        }

        // Only those who ran it in PyPSA have another result to expect.
        Action<Place, string> tell = scope.Data.Version is null ? scope.Log.Guess : scope.Log.Warn;
        if (lossyBothWays.Count > 0)
        {
            tell(new Place(lossyBothWays[0].File),
                $"Two-way links lose power in both directions, where PyPSA's gain it in reverse: {ComponentRow.Some(lossyBothWays)}.");
        }
    }

    private void Read(ComponentRow row)
    {
        var (ports, capacity, range, cost) = (Ports(row), row.Capacity("p_nom"), DispatchColumns.Range(row), row.Series("marginal_cost"));
        if (row.Directed is not null)
            DirectedCapacity.WarnOfIdle(row, scope);
        var isElectric = Array.TrueForAll(ports, port => buses.Buses[port.Bus].IsElectric);
        var (isTwoWay, efficiency) = (range.Min.Min < 0 && range.Max.Max > 0, ports[1].PerMw);
        if (isElectric && ports.Length == 2 && efficiency.Max >= MostGain)
            throw row.Error("efficiency", $"{row.Title}: {Bounds.PositiveShare.Complaint("efficiency", efficiency.Max)}");

        // Paid in both directions, a negative cost would be earned by sending power both ways at once.
        if (isTwoWay && cost.Min < 0)
        {
            throw new InputException(
                row.PlaceOf("marginal_cost", Enumerable.Range(0, scope.Options.Count).First(t => cost[t] < 0)),
                $"{row.Title} runs both ways, so its marginal_cost cannot be negative. Raise it, or use two one-way links.");
        }

        var isLossy = ports.Length == 2 && efficiency is { Min: > 0 and < 1, Max: <= 1 };
        var isPlant = capacity > 0 && (dispatch.IsCoupled(row, range) || !row.Series("marginal_cost_quadratic").IsZero);
        if (isElectric && ports.Length == 2 && efficiency is { Varies: false, Min: > 0 and <= 1 } && !isPlant)
        {
            lossyBothWays.AddRange(isLossy && range.Min.Min < 0 && capacity > 0 ? [row] : []);
            Cables.Add(new Link(row.Name, ports[0].Bus, ports[1].Bus, capacity)
            {
                MinPu = range.Min,
                MaxPu = range.Max,
                MarginalCost = cost,
                Efficiency = efficiency.Min,
            });
            return;
        }

        if (capacity == 0)
        {
            Unbuilt.Add(row.Name);
            return;
        }

        electric.AddRange(isElectric ? [row] : []);
        if (!isTwoWay || (!isLossy && cost.IsZero) || dispatch.IsCoupled(row, range))
        {
            Converters.Add(Converter(row, ports, range, cost));
            return;
        }

        lossyBothWays.AddRange(isLossy ? [row] : []);
        (Grid.Series, Grid.Series) Half(Func<double, double, double> side) =>
            (range.Min.Select(pu => side(pu, 0)), range.Max.Select(pu => side(pu, 0)));
        Port[] back = isLossy ? [ports[0], ports[1] with { PerMw = efficiency.Select(share => 1 / share) }] : ports;
        Converters.Add(Converter(row, ports, Half(Math.Max), cost));
        Converters.Add(Converter(row, back, Half(Math.Min), cost.Select(own => -own)) with { Name = $"{row.Name} (reverse)" });
    }

    /// <summary>What each bus gets for a MW that leaves <c>bus0</c>, which comes first.</summary>
    private Port[] Ports(ComponentRow row)
    {
        static Grid.Series Plain(Grid.Series series) => series.Varies && series.Min == series.Max ? series.Min : series;
        var (from, to) = buses.Ends(row);
        List<Port> ports = [new(from, -1), new(to, Plain(row.Series("efficiency")))];
        for (var number = 2; number <= row.LastPort; number++)
        {
            if (row.Text($"bus{number}") == "")
                continue;
            var port = new Port(buses.Find(row, $"bus{number}"), Plain(row.Series($"efficiency{number}")));
            if (ports.FindIndex(other => other.Bus == port.Bus) is >= 0 and var at)
                ports[at] = port with { PerMw = ports[at].PerMw.With(port.PerMw, (a, b) => a + b) };
            else if (!port.PerMw.IsZero)
                ports.Add(port);
        }

        return [.. ports];
    }

    private Generator Converter(ComponentRow row, Port[] ports, (Grid.Series Min, Grid.Series Max) range, Grid.Series cost)
    {
        // The order is counted in the MW of one port, whose efficiency must therefore stay away from zero, and under a ramp limit fixed.
        var ramps = row.States("ramp_limit_up") || row.States("ramp_limit_down") || row.Number("ramp_limit_start_up") < 1
            || row.Number("ramp_limit_shut_down") < 1;
        bool CanLead(Port port) =>
            (port.PerMw.Min > Tolerances.CarryMw || port.PerMw.Max < -Tolerances.CarryMw) && !(ramps && port.PerMw.Varies);
        if (ports.Where(CanLead).OrderByDescending(port => buses.Buses[port.Bus].IsElectric).ToArray() is not [var lead, ..])
            throw row.Error("bus0", $"{row.Title} takes nothing from bus0 and gives nothing. Check its efficiencies.");
        Port[] others = [.. ports.Where(port => port.Bus != lead.Bus)
            .Select(port => port with { PerMw = port.PerMw.With(lead.PerMw, (a, b) => a / b) })];
        return dispatch.Order(row, lead.Bus, lead.PerMw, range, cost) with
        {
            Conversion = new Conversion(row.Name, lead.PerMw.Select(factor => 1 / factor), others),
        };
    }
}
