using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Looks at what stands among a network's tables under another name, since a table that drops out changes every result.</summary>
internal static class StrayTables
{
    // Availability comes first, so that it wins a tie with p_min_pu.
    private static readonly string[] Names =
    [
        .. Components.All.Select(component => component.Table).Concat(Omission.WholeTables.Select(omission => omission.Name)).Distinct(),
        "snapshots",
        .. Components.All.SelectMany(c => c.Columns.Where(column => column.Varies).Select(column => $"{c}-{column.Name}"))
            .OrderByDescending(name => name.EndsWith("p_max_pu", StringComparison.Ordinal)),
    ];

    public static bool IsTable(string name) => Names.Contains(name);

    /// <summary>A sentence, led by a space, that names the series which a table of this component is likely meant to be.</summary>
    public static string Hint(Component component, string attribute) => Synonyms.Meant(component, attribute) is { Varies: true } column
        ? $" Did you mean '{component}-{column.Name}'?"
        : Nearest.Hint($"{component}-{attribute}", Names.Where(name => name.StartsWith($"{component}-", StringComparison.Ordinal)));

    /// <summary>Refuses a name that is a slip for a missing table's, and warns of any other table that holds part of a network.</summary>
    /// <param name="namesOf">The names in a component's table.</param>
    public static void Note(string name, ITableSource source, Func<Component, string[]> namesOf, InputLog log)
    {
        var (place, advice) = (source.PlaceOf(name), $"Rename it, or add ignore = [\"{name}\"] to the study.");
        if (Slip(name) is { } meant && !source.Names.Contains(meant))
            throw new InputException(place, $"No table has this name. Did you mean '{meant}'? {advice}");
        if (Kind(Header(choose => source.Peek(name, choose)), namesOf) is { } kind)
            log.WarnUnlessRead(place, $"Not read, since no table of a network has this name, though it seems to hold {kind}. {advice}");
        log.Guess(place, "Not read, since no table of a network has this name.");
    }

    /// <summary>Warns of other files that are named like a missing table, are in another format, or hold components.</summary>
    public static void NoteFiles(ITableSource source, InputLog log)
    {
        foreach (var path in source.OtherFiles)
        {
            var (stem, extension) = (Path.GetFileName(path).Split('.')[0].ToLowerInvariant(), Path.GetExtension(path).ToUpperInvariant());
            var isBeside = Path.GetDirectoryName(path) == Path.GetDirectoryName(source.PlaceOf("buses").File);
            if (Slip(stem) is { } meant && !source.Names.Contains(meant))
            {
                log.WarnUnlessRead(new Place(path), $"Not read. If it is a table of the network, save it as {meant}.csv beside the buses.");
            }
            else if (isBeside && !source.Names.Contains(stem) && (extension is ".XLS" or ".ODS" or ".GZ" or ".PARQUET"
                || (extension == ".TXT" && HasBus(Header(choose => TableFile.Read(path, choose, new InputLog()))))))
            {
                log.WarnUnlessRead(new Place(path), "Not read. If it is a table of the network, give it a table's name, as CSV or xlsx.");
            }
        }
    }

    private static bool HasBus(string[] header) => Array.Exists(header, heading => Table.Fold(heading) is "bus" or "bus0");

    private static string? Slip(string name)
    {
        var folded = Table.Fold(name);
        var nearest = Nearest.Of(folded, Names.Select(Table.Fold))!;
        return Nearest.IsSlip(folded, nearest) ? Array.Find(Names, other => Table.Fold(other) == nearest) : null;
    }

    private static string? Kind(string[] header, Func<Component, string[]> namesOf) =>
        HasBus(header) ? "components"
        : Array.Find(Components.All, component => component != Components.Buses && Array.Exists(component.Columns, column => column.Varies)
            && header.Skip(1).Intersect(namesOf(component), StringComparer.OrdinalIgnoreCase).Any()) is { } owner ? $"series of {owner}"
        : null;

    private static string[] Header(Func<ColumnChoice, Table> read)
    {
        string[] found = [];
        try
        {
            read(header => new CellKind[(found = header).Length]);
        }
        catch (InputException)
        {
            // Notes need not be a sound table.
        }

        return found;
    }
}
