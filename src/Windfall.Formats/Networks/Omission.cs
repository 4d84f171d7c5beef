using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>
/// Something that a network may hold, that would change the result, and that a study can leave out. Not all are modelled.
/// </summary>
/// <param name="Name">What <c>ignore</c> calls it.</param>
/// <param name="Subject">What messages call it.</param>
/// <param name="IfIgnored">What is done in its place.</param>
internal sealed record Omission(string Name, string Subject, string IfIgnored)
{
    /// <summary>A sentence with a space before it, on what may have been meant.</summary>
    public string Hint { get; init; } = "";

    public static Omission InvestmentPeriods { get; } = new("investment_periods", "investment periods", "run all snapshots on one grid");

    public static Omission Expansion { get; } = new("extendable", "capacity expansion", "take the capacity as it stands");

    public static Omission Commitment { get; } =
        new("unit_commitment", "unit commitment", "let units run between their limits at all times");

    public static Omission Ramps { get; } = new("ramp_limits", "ramp limits in a series", "drop all ramp limits");

    public static Omission LinkLosses { get; } =
        new("link_efficiency", "the efficiency of links", "take all links as lossless");

    public static Omission LinkDelays { get; } = new("link_delays", "delays on links", "deliver at once");

    public static Omission MultiPort { get; } = new("multi_port_links", "multi-port links", "keep only bus0 and bus1");

    public static Omission QuadraticCosts { get; } = new("quadratic_costs", "quadratic costs", "keep only the linear cost");

    public static Omission EnergyLimits { get; } = new("energy_limits", "limits on total energy", "leave the total free");

    public static Omission FixedDispatch { get; } = new("fixed_dispatch", "dispatch fixed by p_set", "let the market decide");

    public static Omission StorageTargets { get; } = new("storage_targets", "a fixed state of charge", "leave it free");

    public static Omission StorageCosts { get; } = new("storage_costs", "costs of spilling or holding energy", "take both as free");

    public static Omission StorageSigns { get; } = new("storage_signs", "a sign other than 1 on storage", "take it as 1");

    public static Omission StorageSeries { get; } = new("storage_series", "storage losses in a series", "take the table's values");

    public static Omission Maintenance { get; } = new("maintenance", "the scheduling of maintenance", "keep units available");

    public static Omission Modules { get; } = new("modules", "commitment by modules", "commit each unit as one");

    public static Omission CustomConstraints { get; } = new("custom_constraints", "global constraints of other types", "leave those out");

    /// <summary>Those that are whole tables that are not modelled, named as the table is.</summary>
    public static Omission[] WholeTables { get; } =
    [
        new("processes", "processes", "leave them out"),
        InvestmentPeriods,
    ];

    public static Omission[] All { get; } =
    [
        .. WholeTables, Expansion, Commitment, Ramps, LinkLosses, LinkDelays, MultiPort, QuadraticCosts, EnergyLimits, FixedDispatch,
        StorageTargets, StorageCosts, StorageSigns, StorageSeries, Maintenance, Modules, CustomConstraints,
    ];
}

/// <summary>What a study leaves out knowingly: omissions, or the columns that show them, whole tables, and series.</summary>
internal sealed class Ignored
{
    private readonly HashSet<string> names = [];

    /// <param name="tables">The names of the tables that the network has.</param>
    public Ignored(IEnumerable<(string Name, Place Place)> given, IReadOnlyCollection<string> tables)
    {
        foreach (var (name, place) in given)
        {
            string[] known =
            [
                .. Omission.All.Select(omission => omission.Name),
                .. Components.All.Where(component => component != Components.Buses).Select(component => component.Table),
                .. Components.All.SelectMany(c => c.Columns).Where(column => column.Needs is not null).Select(column => column.Name),
                .. Components.All.SelectMany(c => c.Columns.Where(column => column.Varies).Select(column => $"{c.Table}-{column.Name}")),
                .. tables.Where(table => table is not ("buses" or "snapshots" or "line_types")),
                .. PassedOver.Tables.SelectMany(group => group.Names),
                .. Components.Links.Find(name) is { Needs: not null } port ? [port.Name] : Array.Empty<string>(),
            ];
            var folded = Table.Fold(name.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) ? name[..^4] : name);
            // PyPSA also calls a kind by its class, as in StorageUnit.
            names.Add((Array.Find(known, other => Table.Fold(other) == folded)
                    ?? Array.Find(known, other => Table.Fold(other) == $"{folded}s" || Table.Fold(other) == $"{folded}es"))
                ?? throw new InputException(place, $"{Wording.Quote(name)} is nothing that can be ignored.{Nearest.Hint(name, known)}"));
        }
    }

    /// <summary>Equal for equal sets.</summary>
    public string Identity => string.Join(' ', Names);

    public IEnumerable<string> Names => names.Order(StringComparer.Ordinal);

    public bool IsEmpty => names.Count == 0;

    public bool Has(string name) => names.Contains(name);

    public bool Has(ComponentColumn column) =>
        column.Needs is { } omission && omission != Omission.StorageSeries && (Has(omission.Name) || Has(column.Name));

    /// <summary>Whether the column's series is left out, though its cells may not be.</summary>
    public bool HasSeries(ComponentColumn column) => column.Needs is { } omission && (Has(omission.Name) || Has(column.Name));
}
