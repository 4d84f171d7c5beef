using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Reads the tables of a PyPSA network, each at most once, and notes those that are not modelled.</summary>
internal sealed class NetworkReader(ITableSource source, InputLog log)
{
    public const string Scenarios =
        "The network has scenarios, and Windfall does not model them. Export one of them as a network of its own.";

    private readonly Dictionary<string, NetworkData> dataByIgnored = [];
    private readonly Dictionary<string, Task<LabelledTable>> seriesTables = [];
    private readonly Dictionary<string, ComponentTable> componentTables = [];
    private readonly Dictionary<string, Table> otherTables = [];
    private SnapshotTable? snapshotTable;

    public IReadOnlyCollection<string> TableNames => source.Names;

    public NetworkData Read(Ignored ignored)
    {
        if (dataByIgnored.TryGetValue(ignored.Identity, out var data))
            return data;
        if (!source.Names.Contains("buses"))
            throw new InputException(source.PlaceOf("buses"), "The network has no buses. Add this file, or check the network's path.");
        if (source.Names.Contains("scenarios") && ReadText("scenarios").Header.Contains("weight") && !ignored.Has("scenarios"))
            throw new InputException(source.PlaceOf("scenarios"), Scenarios);

        // The series are the big files. They are read side by side, while this thread does the rest.
        List<Refusal> refusals = [.. RefusedTables(ignored)];
        var wanted = FindSeries(ignored, refusals);
        foreach (var name in wanted.Select(series => series.Name).Where(name => !seriesTables.ContainsKey(name)))
            seriesTables[name] = Task.Run(() => SeriesLayout.Read(choose => source.Read(name, choose), log));
        var tables = Components.All.ToDictionary(component => component.Table, component => ReadTable(component, ignored));
        if (source.Names.Contains("snapshots") && (snapshotTable ??= SnapshotTable.Read(source, log)).HasPeriods)
        {
            if (!ignored.Has(Omission.InvestmentPeriods.Name))
                refusals.Add(new(Omission.InvestmentPeriods, source.PlaceOf("snapshots"), "The snapshots have periods"));
        }

        wanted.RemoveAll(series => HasNoColumns(Rows(series).Table, tables[series.Component.Table]));
        var owners = wanted.ConvertAll(series => SeriesLayout.FindColumns(Rows(series), tables[series.Component.Table], log));
        var time = snapshotTable ?? SnapshotsFrom(wanted.ConvertAll(Rows));
        var matches = wanted.ConvertAll(series => RowMatch.Find(time.Rows, Rows(series), log));
        var kept = DropSpringHour(time.Rows, wanted.ConvertAll(series => Rows(series).Table), matches);

        Dictionary<string, Dictionary<string, SeriesColumn>> columns = [];
        foreach (var (series, match, indexOfName) in wanted.Zip(matches, owners))
        {
            var (table, rows) = (Rows(series).Table, Array.ConvertAll(kept, snapshot => match[snapshot]));
            var instants = Rows(series).WithOffsets?.Times is { } times ? Array.ConvertAll(rows, row => times[row].Instant) : null;
            var byName = indexOfName.ToDictionary(
                one => one.Key, one => new SeriesColumn(table, one.Value, rows, series.Column) { Instants = instants });
            if (!columns.TryAdd($"{series.Component.Table}-{series.Column.Name}", byName))
                throw new InputException(new Place(table.File), $"Another file already gives {series.Column.Name}. Remove one of the two.");
        }

        return dataByIgnored[ignored.Identity] =
            new NetworkData(time.ToSnapshots(kept, log), tables, columns, ignored, PyPsaVersion()) { Refusals = [.. refusals] };
    }

    private LabelledTable Rows(SeriesFile series) => seriesTables[series.Name].GetAwaiter().GetResult();

    private bool HasNoColumns(Table series, ComponentTable components)
    {
        if (series.Header is not [var only] || components.Contains(only))
            return false;
        log.Guess(new Place(series.File), "Not used, since it has no column beside its labels.");
        return true;
    }

    private ComponentTable ReadTable(Component component, Ignored ignored)
    {
        var name = component.Table;
        if (ignored.Has(name) || !source.Names.Contains(name))
            return new ComponentTable(component, source.PlaceOf(name), null, log);
        return componentTables.GetValueOrDefault(name)
            ?? (componentTables[name] = new ComponentTable(component, source.PlaceOf(name), source, log));
    }

    private Table ReadText(string name) =>
        otherTables.GetValueOrDefault(name) ?? (otherTables[name] = source.Read(name, header => [.. header.Select(_ => CellKind.Text)]));

    private Version? PyPsaVersion() =>
        source.Names.Contains("network")
        && ReadText("network") is { Count: > 0 } table
        && Array.IndexOf(table.Header, "pypsa_version") is >= 0 and var column
        && Version.TryParse(string.Join('.', table.Texts[column]![0].Split('.').Append("0").Take(2)), out var version)
            ? version
            : null;

    private IEnumerable<Refusal> RefusedTables(Ignored ignored) =>
        from omission in Omission.WholeTables
        where source.Names.Contains(omission.Name) && !ignored.Has(omission.Name)
        let table = ReadText(omission.Name)
        where table.Count > 0
        select new Refusal(omission, table.PlaceOf(0, 0), $"There are {omission.Subject} ({Wording.Some(table.Texts[0]!, most: 2)})");

    private List<SeriesFile> FindSeries(Ignored ignored, List<Refusal> refusals)
    {
        List<SeriesFile> found = [];
        StrayTables.NoteFiles(source, log);
        foreach (var name in source.Names)
        {
            var (prefix, attribute) = name.Split('-', 2) is [var before, var after] ? (before, after) : (name, null);
            if (ignored.Has(name) || ignored.Has(prefix))
            {
                log.Guess(source.PlaceOf(name), "Left out, as the study's ignore asks.");
            }
            else if (Array.Find(Components.All, component => component.Table == prefix) is { } component)
            {
                if (attribute is not null && FindColumn(name, component, attribute, refusals) is { } column && !ignored.HasSeries(column))
                    found.Add(new SeriesFile(name, component, column));
            }
            else if (name != "snapshots" && !UnusedInput.IsHarmlessTable(prefix)
                && !Array.Exists(Omission.WholeTables, o => o.Name == prefix))
            {
                StrayTables.Note(name, source, other => ReadTable(other, ignored).Names, log);
            }
        }

        return found;
    }

    private ComponentColumn? FindColumn(string name, Component component, string attribute, List<Refusal> refusals)
    {
        var column = component.Find(attribute);
        if (column is { Varies: true })
            return column;
        if (column is null && UnusedInput.IsHarmless(attribute))
            return null;
        var omission = new Omission(name, $"a series of {Wording.Quote(attribute)} for {component.Table}", "leave it out")
        {
            Hint = column is null ? StrayTables.Hint(component, attribute) : "",
        };
        refusals.Add(new(omission, source.PlaceOf(name), "The network has this table"));
        return null;
    }

    // The longest, so that a series with rows missing is the one that gets the blame.
    private SnapshotTable SnapshotsFrom(List<LabelledTable> series)
    {
        var file = source.PlaceOf("snapshots");
        var longest = series.OrderByDescending(rows => rows.Times is not null).ThenByDescending(rows => rows.Count).FirstOrDefault();
        const string Alone = "Absent, so there is one snapshot, unless a [[series]] gives more.";
        log.Guess(file, longest is null ? Alone : $"Absent, so the rows of {longest.Table.File} stand in.");
        return longest is null ? SnapshotTable.Now(file, log) : new SnapshotTable(longest);
    }

    // Downloads in local time keep an empty row for the hour that clocks skip.
    private int[] DropSpringHour(LabelledTable snapshots, List<Table> series, List<int[]> matches)
    {
        bool IsSkipped(int snapshot) =>
            series.Count > 0
            && snapshots.Times?[snapshot] is { MayBeSkipped: true, Offset: null }
            && series.Zip(matches).All(one => one.First.Numbers.All(cells => cells is null || double.IsNaN(cells[one.Second[snapshot]])));

        List<int> kept = new(snapshots.Count);
        for (var snapshot = 0; snapshot < snapshots.Count; snapshot++)
        {
            if (IsSkipped(snapshot))
                log.Guess(snapshots.PlaceOf(snapshot), "Left out: every series is empty in this hour, which clocks skip in spring.");
            else
                kept.Add(snapshot);
        }

        return kept.Count > 0 ? [.. kept] : throw new InputException(snapshots.PlaceOf(0), "Every series is empty. Fill in the values.");
    }

    private sealed record SeriesFile(string Name, Component Component, ComponentColumn Column);
}
