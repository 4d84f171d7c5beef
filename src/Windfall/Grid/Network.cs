namespace Windfall.Grid;

/// <summary>A grid with its units and series. The arrays are shared between cases and never changed.</summary>
internal sealed record Network(Snapshot[] Snapshots, Bus[] Buses)
{
    /// <summary>Lines, then transformers.</summary>
    public Line[] Lines { get; init; } = [];

    public Link[] Links { get; init; } = [];

    /// <summary>The network's generators, then its converters, then the study's electrolysers.</summary>
    public Generator[] Generators { get; init; } = [];

    public Load[] Loads { get; init; } = [];

    /// <summary>Storage units and stores.</summary>
    public StorageUnit[] Storage { get; init; } = [];

    public StudyLimit[] Limits { get; init; } = [];

    /// <summary>Null unless the market clears on one. There are then no lines.</summary>
    public PublishedDomain? Published { get; init; }

    public PositionLimit[] PositionLimits { get; init; } = [];

    /// <summary>The names of the converters and the stores that have no capacity. They are in the results, and in no market.</summary>
    public (string[] Links, string[] Stores) Unbuilt { get; init; } = ([], []);

    /// <summary>Whether one snapshot's dispatch limits the next one's.</summary>
    public bool CouplesSnapshots => Storage.Length + Limits.Length > 0 || Array.Exists(Generators, generator => generator.IsCoupled);

    /// <summary>Positions of the generators that stand at sea and cannot consume.</summary>
    public int[] FindFarms() => [.. Enumerable.Range(0, Generators.Length).Where(g => IsFarm(Generators[g]))];

    public bool IsFarm(Generator unit) => Buses[unit.Bus].Offshore && unit is { Conversion: null, IsShedding: false, MinPu.Min: >= 0 };

    public IEnumerable<(int Generator, Series PerMwh)> GeneratorsIn(int limit) =>
        Generators.Index().SelectMany(g => g.Item.Uses.Where(use => use.Limit == limit), (g, use) => (g.Index, use.PerMwh));

    public IEnumerable<(int Unit, double PerMwh)> StoresIn(int limit) =>
        Storage.Index().SelectMany(s => s.Item.Uses.Where(use => use.Limit == limit), (s, use) => (s.Index, use.PerMwh[0]));

    /// <summary>The same network over a run of its snapshots.</summary>
    public Network Slice(int first, int count) =>
        WithSnapshots(Snapshots[first..(first + count)], series => series.Slice(first, count)) with
        {
            Published = Published?.At(Enumerable.Range(first, count)),
        };

    /// <summary>The same network over other snapshots, with every series made to fit them. Limits keep their size per hour.</summary>
    public Network WithSnapshots(Snapshot[] snapshots, Func<Series, Series> fit)
    {
        (Series, Series)? Both((Series Least, Series Most)? range) => range is var (least, most) ? (fit(least), fit(most)) : null;
        var share = Limits is [] ? 1 : ShareOf(snapshots, Snapshots);
        return this with
        {
            Snapshots = snapshots,
            Lines = [.. Lines.Select(l => l with { RatingMw = fit(l.RatingMw), ShiftRange = Both(l.ShiftRange) })],
            Links = [.. Links.Select(l => l with { MinPu = fit(l.MinPu), MaxPu = fit(l.MaxPu), MarginalCost = fit(l.MarginalCost) })],
            Generators = [.. Generators.Select(g => Fitted(g, fit))],
            Loads = [.. Loads.Select(l => l with { DemandMw = fit(l.DemandMw) })],
            Storage = [.. Storage.Select(s => Fitted(s, fit) with { StateBounds = Both(s.StateBounds) })],
            PositionLimits = [.. PositionLimits.Select(limit => new PositionLimit(limit.Zone, fit(limit.ExportMw), fit(limit.ImportMw)))],
            Limits = [.. Limits.Select(limit => limit.Times(share))],
        };
    }

    /// <summary>Of the hours that count towards limits.</summary>
    public static double ShareOf(Snapshot[] part, Snapshot[] whole) =>
        whole.Sum(snapshot => snapshot.Counted) is > 0 and var hours ? part.Sum(snapshot => snapshot.Counted) / hours : 1;

    private static Generator Fitted(Generator unit, Func<Series, Series> fit) => unit with
    {
        MinPu = fit(unit.MinPu),
        MaxPu = fit(unit.MaxPu),
        MarginalCost = fit(unit.MarginalCost),
        QuadraticCost = fit(unit.QuadraticCost),
        Co2TonnesPerMwh = fit(unit.Co2TonnesPerMwh),
        Conversion = unit.Conversion is var (link, flow, ports)
            ? new(link, fit(flow), Array.ConvertAll(ports, port => port with { PerMw = fit(port.PerMw) }))
            : null,
        Commitment = unit.Commitment is { } terms
            ? terms with { StandByCost = fit(terms.StandByCost), MustRunPu = fit(terms.MustRunPu) }
            : null,
        Uses = Array.ConvertAll(unit.Uses, use => use with { PerMwh = fit(use.PerMwh) }),
    };

    private static StorageUnit Fitted(StorageUnit unit, Func<Series, Series> fit) => unit with
    {
        MinPu = fit(unit.MinPu),
        MaxPu = fit(unit.MaxPu),
        LeastDischargePu = fit(unit.LeastDischargePu),
        LeastChargePu = fit(unit.LeastChargePu),
        InflowMw = fit(unit.InflowMw),
        MarginalCost = fit(unit.MarginalCost),
        QuadraticCost = fit(unit.QuadraticCost),
        HoldingCost = fit(unit.HoldingCost),
        SpillCost = fit(unit.SpillCost),
    };
}
