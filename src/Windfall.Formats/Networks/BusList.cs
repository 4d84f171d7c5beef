using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>The active buses of a case with their zones, and the lookup of a bus by its name.</summary>
internal sealed class BusList
{
    public const string OnlyOffshoreZone = "OBZ";

    private const string OnlyZone = "ALL";
    private const string NoCountry = "(none)";

    private readonly Dictionary<string, int> positions = [];
    private readonly ComponentTable table;
    private readonly double[] kilovolts;
    private readonly bool[] isDc;

    /// <param name="others">The names of those that are not electric.</param>
    public BusList(List<ComponentRow> rows, ComponentTable table, HashSet<string> others, InputLog log)
    {
        this.table = table;
        if (rows.Count == 0)
            throw new InputException(new Place(table.File), "The network has no buses. Add a row for each below the header.");
        rows.ForEach(row => positions[row.Name] = positions.Count);
        kilovolts = [.. rows.Select(row => row.Number("v_nom"))];
        isDc = [.. rows.Select(row => row.Text("carrier").Equals("DC", StringComparison.OrdinalIgnoreCase))];
        if (rows.TrueForAll(row => others.Contains(row.Name)))
            throw rows[0].Error("carrier", "No bus is electric. Give the electric ones the carrier AC, or list them in buses.electric.");
        Buses = [.. rows.Select(row => others.Contains(row.Name) ? ReadOther(row, rows) : Read(row, log))];
        NoteZones(rows.FindAll(row => !others.Contains(row.Name)), log);
        BusCarriers.WarnOfUnknown(rows.FindAll(row => others.Contains(row.Name)), log);
    }

    public Bus[] Buses { get; }

    public static string ZoneOf(ComponentRow row) => StatedZone(row) is { Length: > 0 } zone ? zone : OnlyZone;

    public double Kilovolts(int bus) => kilovolts[bus];

    public bool IsDc(int bus) => isDc[bus];

    public int Find(ComponentRow row, string column)
    {
        var name = table.Spelling(row.Text(column));
        if (positions.TryGetValue(name, out var bus))
            return bus;
        throw row.Error(column, name switch
        {
            "" => $"{row.Title} has no {column}. Name a bus.",
            _ when table.Contains(name) => $"{row.Title} stands at bus {Wording.Quote(name)}, which is inactive. Deactivate both.",
            _ => $"{row.Title}: {table.NoSuch(name)}",
        });
    }

    public (int From, int To) Ends(ComponentRow row)
    {
        var (from, to) = (Find(row, "bus0"), Find(row, "bus1"));
        return from != to
            ? (from, to)
            : throw row.Error("bus1", $"{row.Title} runs from bus {Wording.Quote(Buses[from].Name)} to itself. Change one end.");
    }

    private static string StatedZone(ComponentRow row) => row.Text("zone") is { Length: > 0 } zone ? zone : row.Text("country");

    private Bus ReadOther(ComponentRow row, List<ComponentRow> rows)
    {
        static string CountryOf(ComponentRow bus) => bus.Text("country") is { Length: > 0 } country ? country : bus.Text("zone");
        var near = positions.TryGetValue(table.Spelling(row.Text("location")), out var at) ? CountryOf(rows[at]) : "";
        var country = CountryOf(row) is { Length: > 0 } own ? own : near is "" ? NoCountry : near;
        return Placed(new Bus(row.Name, country) { IsElectric = false, Carrier = row.Text("carrier") }, row);
    }

    private static Bus Placed(Bus bus, ComponentRow row)
    {
        // PyPSA puts a bus with no place at 0, 0, and other coordinates than degrees cannot be drawn.
        var (x, y) = (row.Number("x"), row.Number("y"));
        return Math.Abs(x) <= 180 && Math.Abs(y) <= 90 && (x != 0 || y != 0) ? bus with { Longitude = x, Latitude = y } : bus;
    }

    private Bus Read(ComponentRow row, InputLog log)
    {
        var isOffshore = row.Flag("offshore");
        var isStated = table.Has("offshore_zone") || row.IsEdited("offshore_zone") || table.Given(row.Name, "offshore_zone") is not null;
        var offshoreZone = isStated ? row.Text("offshore_zone") : null;
        if (!isOffshore && offshoreZone is { Length: > 0 })
            log.Warn(new Place(table.File), "A bus with an offshore_zone is not marked offshore, so it stays in its zone on land.");
        var bus = new Bus(row.Name, ZoneOf(row))
        {
            Country = row.Text("country"),
            Offshore = isOffshore,
            OffshoreZone = isOffshore && offshoreZone != "" ? offshoreZone ?? OnlyOffshoreZone : null,
            Carrier = row.Text("carrier"),
        };
        return Placed(bus, row);
    }

    private void NoteZones(List<ComponentRow> rows, InputLog log)
    {
        var file = new Place(table.File);
        var without = rows.FindAll(row => StatedZone(row) == "");
        if (without.Count == rows.Count)
            log.Guess(file, $"No bus has a zone or a country, so all are in one zone, {OnlyZone}.");
        else if (without.Count > 0)
            log.Warn(without[0].PlaceOf("zone"), $"Buses with no zone form a zone of their own, {OnlyZone}: {ComponentRow.Some(without)}.");
        if (rows.Exists(row => row.Text("zone") == "" && row.Text("country") != ""))
            log.Guess(file, "Where a bus has no zone, its country is its zone.");
        var zones = Buses.Where(bus => bus.IsElectric).Select(bus => bus.Zone).Distinct();
        foreach (var alike in zones.GroupBy(zone => zone.ToUpperInvariant()).Where(group => group.Count() > 1))
            log.Warn(file, $"The zones {Wording.Some([.. alike])} differ only in case, and count as different zones.");
    }
}
