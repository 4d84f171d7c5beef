using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>What the rows of one case are read with.</summary>
internal sealed record RowScope(NetworkData Data, NetworkOptions Options, CellEdits Edits, InputLog Log)
{
    private readonly Dictionary<ComponentTable, ComponentColumn[]> columns = [];

    public ComponentColumn[] ColumnsOf(ComponentTable table)
    {
        if (columns.TryGetValue(table, out var known))
            return known;
        var prefix = $"{table.Component.Table}-";
        var series =
            Data.Series.Keys.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).Select(name => name[prefix.Length..]);
        return columns[table] =
            [.. table.Columns.Union(series).Union(Edits.ColumnsOf(table.Component.Table)).Select(name => table.Component.Find(name)!)];
    }
}

/// <summary>One component as a case sees it. A value comes from an edit, else a series, else the table, else the default.</summary>
internal sealed class ComponentRow(ComponentTable table, int row, RowScope scope)
{
    /// <summary>No market comes near this, and a solver keeps its precision with it.</summary>
    public const double UnlimitedMw = 1e7;

    // PyPSA-Eur writes this or more for a unit without a limit.
    private const double NoLimit = 1e9;

    // Solvers leave traces around zero.
    private const double SolverTrace = 1e-3;

    public string Name => table.Names[row];

    /// <summary>The columns that the file, a series or an edit gives for some row.</summary>
    public ComponentColumn[] Columns => scope.ColumnsOf(table);

    /// <summary>For a link, the highest number that a port may have.</summary>
    public int LastPort => Columns.Select(column => Component.PortOf(column.Name)).Append(1).Max();

    public string File => table.File;

    /// <summary>The start of a sentence on this component.</summary>
    public string Title => $"{char.ToUpperInvariant(table.Component.Noun[0])}{table.Component.Noun[1..]} {Wording.Quote(Name)}";

    public static IEnumerable<ComponentRow> All(Component component, RowScope scope)
    {
        var table = scope.Data.Tables[component.Table];
        return table.Names.Select((_, row) => new ComponentRow(table, row, scope));
    }

    public static string Some(List<ComponentRow> rows) => Wording.Some(rows.ConvertAll(one => one.Name));

    /// <summary>Whether its kind of component has such a column.</summary>
    public bool Has(string column) => table.Component.Find(column) is not null;

    public bool IsInFile(string column) => table.Has(column);

    public bool IsEdited(string column) => Edit(column) is not null;

    /// <summary>A value that stands in for a column, times the factor that the case has for that column.</summary>
    public Grid.Series Scaled(string column, Grid.Series value) =>
        Scaling(column, isUsed: !value.IsZero) is var (factor, _) ? value.Select(one => one * factor) : value;

    /// <summary>Whether the column has a value here that is not just its default.</summary>
    public bool States(string column) => SeriesOf(column) is not null || !double.IsNaN(Cell(column));

    public bool HasSeries(string column) => FileSeries(column) is not null;

    /// <summary>How directly the case states a column: 3 by an edit, 2 by a series, 1 in the table, and 0 not at all.</summary>
    public int Precedence(string column) => !States(column) ? 0 : IsEdited(column) ? 3 : SeriesOf(column) is not null ? 2 : 1;

    /// <summary>A column that has no default, and so no value in a gap. Null if the row does not state it.</summary>
    public Grid.Series? Whole(string column)
    {
        if (!States(column))
            return null;
        var series = Series(column);
        return !double.IsNaN(series.Min) ? series : throw new InputException(
            PlaceOf(column, Enumerable.Range(0, scope.Options.Count).First(t => double.IsNaN(series[t]))),
            "The series has a gap here: the value is missing. Fill it in, or read it with [[series]] and fill.");
    }

    /// <summary>Whether the cell holds a number above 0. It checks no bounds.</summary>
    public bool IsPositive(string column) => Cell(column) > 0;

    public string Text(string column) => IsIgnored(column) ? "" : Edit(column)?.Text ?? table.Text(row, column);

    public bool Flag(string column) => Text(column) is { Length: > 0 } text
        ? Flags.Parse(text) ?? throw Error(column, $"{column} must be true or false, but is {Wording.Quote(text)}.")
        : ColumnOf(column).Default == 1;

    /// <summary>NaN if the cell is empty and has no default.</summary>
    public double Number(string column)
    {
        var (value, known) = (Cell(column), ColumnOf(column));
        if (double.IsNaN(value))
            return known.Default;
        return known.Bounds.Contains(value) ? value : throw Error(column, $"{Title}: {known.Bounds.Complaint(column, value)}");
    }

    /// <summary>A number of snapshots.</summary>
    public int Count(string column) => Number(column) is var count && double.IsInteger(count)
        ? (int)Math.Min(count, int.MaxValue / 2)
        : throw Error(column, $"{Title}: {column} counts snapshots, so it must be whole, but is {Wording.Number(count)}.");

    /// <summary>A number that is modelled only while it is fixed. A series of it has been refused unless it says nothing.</summary>
    public double Fixed(string column) => SeriesOf(column) is not null ? ColumnOf(column).Default : Number(column);

    /// <summary>The column over the case's snapshots, times a factor.</summary>
    public Grid.Series Series(string column, double factor = 1)
    {
        if (Edit(column) is { } edit && FileSeries(column) is { } replaced)
            scope.Log.Guess(edit.Place, $"{edit.Text} takes the place of the series for {Wording.Quote(Name)} in {replaced.File}.");
        return SeriesOf(column) is { } series
            ? series.Values(scope.Options.First, scope.Options.Count, factor)
            : SeriesColumn.Scale(Number(column), factor);
    }

    /// <summary>Two columns of which the first must not exceed the second. A file in single precision may do so by a trace.</summary>
    public (Grid.Series Min, Grid.Series Max) Range(string least, string most)
    {
        var (min, max) = (Series(least), Series(most));
        if (min.Max <= max.Min)
            return (min, max);
        var isTouching = false;
        for (var snapshot = 0; snapshot < scope.Options.Count; snapshot++)
        {
            isTouching |= min[snapshot] > max[snapshot];
            if (min[snapshot] <= max[snapshot] + Tolerances.OfInput(max[snapshot]))
                continue;
            var blameMax = !IsEdited(least) && (IsEdited(most) || (max.Varies && !min.Varies) || !States(least));
            throw new InputException(
                PlaceOf(blameMax ? most : least, snapshot),
                $"{Title} has {least} {Wording.Number(min[snapshot])} above {most} {Wording.Number(max[snapshot])}. Change one.");
        }

        return (isTouching ? min.With(max, Math.Min) : min, max);
    }

    /// <summary>
    /// A column that fixes a value, as a share of a capacity within a range, and NaN where it is free. Null if it fixes none.
    /// </summary>
    public Grid.Series? SetPoint(string column, double capacity, Grid.Series min, Grid.Series max)
    {
        if (FirstStated(column, seriesOnly: false) is null)
            return null;
        if (column == "p_set" && SeriesOf(column) is null && !IsEdited(column) && scope.Data.Version is not { Major: >= 1 })
        {
            // Until then 0 was the default, and the optimiser heeded only a series.
            if (Cell(column) != 0 && scope.Data.Version is not null)
                scope.Log.Warn(new Place(File), "Before PyPSA 1.0 only a series of p_set fixed anything, so this one is not read.");
            if (Cell(column) == 0 || scope.Data.Version is not null)
                return null;
        }

        var (given, shares) = (Series(column), new double[scope.Options.Count]);
        for (var t = 0; t < shares.Length; t++)
        {
            var (least, most) = (capacity * min[t], capacity * max[t]);
            if (given[t] < least - Tolerances.OfInput(least) || given[t] > most + Tolerances.OfInput(most))
            {
                throw new InputException(PlaceOf(column, t), $"{Title} has {column} = {Wording.Number(given[t])}, outside its range of "
                    + $"{Wording.Number(least)} to {Wording.Number(most)}. Change one of them.");
            }

            shares[t] = double.IsNaN(given[t]) ? double.NaN : capacity == 0 ? 0 : Math.Clamp(given[t] / capacity, min[t], max[t]);
        }

        return given.Varies || min.Varies || max.Varies ? shares : shares[0];
    }

    /// <summary>The nominal power, or what a solved network made of an extendable component's.</summary>
    public double Capacity(string column) => Directed is { } directed ? directed.CapacityMw : NominalCapacity(column);

    /// <summary>The same, whatever capacities a link has by direction.</summary>
    public double NominalCapacity(string column) =>
        StatedCapacity(column) is var value && column == "p_nom" && double.IsInfinity(value) ? NoLimit : value;

    public bool IsUnlimited(string column) => Capacity(column) >= NoLimit;

    /// <summary>Null unless it is a link with a capacity in MW for a direction.</summary>
    public DirectedCapacity? Directed =>
        table.Component == Components.Links ? field ??= DirectedCapacity.Of(this, scope.Options.Count) : null;

    /// <summary>The column of its capacity, if that is extendable and no solve or study has given it a value.</summary>
    public string? UnsolvedCapacity() => CapacityColumn is { } column && !IsEdited(column) && Flag($"{column}_extendable")
        && !States($"{column}_opt") && !States($"{column}_set") ? column : null;

    /// <summary>The column of its capacity, if that is fixed and a solve has left another value beside it.</summary>
    public string? StaleCapacity() => CapacityColumn is { } column && !IsEdited(column) && !IsEdited($"{column}_opt")
        && !Flag($"{column}_extendable") && Number($"{column}_opt") is > SolverTrace and var solved
        && Math.Abs(solved - Number(column)) > Tolerances.OfInput(solved) && !(Has("tap_ratio") && Text("type") != "") ? column : null;

    /// <summary>The first snapshot in which a number is not its default, with that number.</summary>
    public (int Snapshot, double Value)? FirstStated(string column, bool seriesOnly)
    {
        var (series, known) = (SeriesOf(column), ColumnOf(column));
        for (var snapshot = 0; snapshot < (series is not null ? scope.Options.Count : seriesOnly ? 0 : 1); snapshot++)
        {
            var value = series?.Raw(scope.Options.First + snapshot) ?? Cell(column);
            if (!double.IsNaN(value) && value != known.Default && !(known.Needs == Omission.Ramps && double.IsPositiveInfinity(value)))
                return (snapshot, value);
        }

        return null;
    }

    /// <param name="snapshot">Counted from the case's first.</param>
    public Place PlaceOf(string column, int snapshot = 0) =>
        Scaling(column, isUsed: false)?.Place ?? Edit(column)?.Place ?? SeriesOf(column)?.PlaceOf(scope.Options.First + snapshot)
        ?? table.PlaceOf(row, column);

    public InputException Error(string column, string problem) => new(PlaceOf(column), problem);

    private string? CapacityColumn => Array.Find(["p_nom_opt", "s_nom_opt", "e_nom_opt"], Has)?[..^"_opt".Length];

    private double StatedCapacity(string column)
    {
        var (optimum, nominal) = ($"{column}_opt", Number(column));
        if (IsEdited(column) || !(Flag($"{column}_extendable") || IsEdited(optimum)))
            return nominal;
        var source = States(optimum) ? optimum : $"{column}_set";
        if (Number(source) is var solved && (double.IsNaN(solved) || solved == nominal))
            return nominal;
        scope.Log.Guess(new Place(table.File), $"The network is solved, so {source} is taken as the capacity of what is extendable.");
        solved = Math.Abs(solved) < SolverTrace ? 0 : solved;
        var bounds = ColumnOf(column).Bounds;
        return bounds.Contains(solved) ? solved : throw Error(source, $"{Title}: {bounds.Complaint(source, solved)}");
    }

    private ComponentColumn ColumnOf(string name) => table.Component.Find(name)!;

    private bool IsIgnored(string column) => !scope.Data.Ignored.IsEmpty && scope.Data.Ignored.Has(ColumnOf(column));

    private CellEdit? Edit(string column) => scope.Edits.Find(table.Component.Table, Name, column);

    // What a solve made of a capacity is scaled with it.
    private (double Value, Place Place)? Scaling(string column, bool isUsed) =>
        scope.Edits.Factor(table.Component.Table, Name, column, isUsed)
        ?? (column is [_, '_', 'n', 'o', 'm', '_', _, _, _] ? scope.Edits.Factor(table.Component.Table, Name, column[..^4], isUsed) : null);

    private double Cell(string column)
    {
        if (IsIgnored(column))
            return double.NaN;
        var value = Edit(column) is { } edit ? edit.Number ?? double.NaN : table.Number(row, column);
        if (Scaling(column, isUsed: false) is not var (factor, _))
            return value;
        if (double.IsNaN(value) && ColumnOf(column).Default is not 0 and var usual && double.IsFinite(usual))
            value = usual;
        Scaling(column, isUsed: value is not (0 or double.NaN));
        return SeriesColumn.Product(value, factor);
    }

    private SeriesColumn? SeriesOf(string column) =>
        IsEdited(column) || FileSeries(column) is not { } series ? null
        : Scaling(column, isUsed: true) is var (factor, place) ? series.Times(factor, place)
        : series;

    private SeriesColumn? FileSeries(string column) =>
        scope.Data.Series.GetValueOrDefault($"{table.Component.Table}-{column}")?.GetValueOrDefault(Name);
}
