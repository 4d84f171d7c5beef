using Windfall.Formats.Series;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Domains;

/// <summary>The rows of one file that share a label.</summary>
/// <param name="Rows">Only the presolved ones, so perhaps none.</param>
/// <param name="SecondRun">If they stand in just two runs with other labels between, the first of the second; else 0.</param>
internal sealed record DomainTime(string Label, DomainRows Rows, int SecondRun);

/// <param name="Labels">By time; null if the labels are no timestamps.</param>
internal sealed record DomainFile(string Path, DomainTime[] Times, TimeLabels? Labels);

/// <summary>The files of a published domain, read once for all cases. A year has a million rows, so only their numbers are kept.</summary>
internal sealed class DomainFiles
{
    // A PTDF is a share of a MW. One far above that is a percentage, or has lost its decimal mark.
    private const double LargestPtdf = 10;
    private static readonly string[] NoOutage = ["", "na", "basecase", "n0", "n", "nstate", "none", "nan", "null"];

    private readonly InputLog log;
    private readonly Dictionary<(string, string, string), DomainLimit> limits = [];
    private readonly OrderedDictionary<string, Gathered> times = [];
    private DomainHeadings headings = null!;
    private string[] header = [];
    private string? lastLabel;
    private (long Kept, long Redundant, long Blank, Place? FirstBlank) count;

    public DomainFiles(IReadOnlyList<string> paths, string? sheet, InputLog log, int pieceBytes = 1 << 19)
    {
        this.log = log;
        JsonPage all = new(0, 0);
        Files = [.. paths.Select(path =>
        {
            var request = new TableRequest(top => Choose(top.Header, path), IsTimed: false);
            if (new TablePieces(path, request, log, Add, pieceBytes).Read(sheet) is { } page)
                all = new(all.Count + page.Count, all.Total + page.Total);
            return Finish(path);
        })];
        var first = new Place(paths[0]);
        if (count.Kept == 0)
            throw new InputException(first, "No row of the domain is presolved, so it limits nothing. Download it again.");
        if (all.Count < all.Total)
            log.Warn(first, $"The download has {all.Count} of the {all.Total} rows that it speaks of, so limits may be missing. "
                + "Add its other pages.");
        if (count.Redundant > 0)
            log.Guess(first, $"{count.Redundant} rows are not presolved, and are left out as the market leaves them out.");
        if (EmptyColumns.Count > 0)
            log.Guess(first, $"These columns are empty, and are left out: {Wording.Some(EmptyColumns, 12)}.");
        if (count.FirstBlank is { } blank)
            log.Warn(blank, $"An empty PTDF counts as 0. There {(count.Blank == 1 ? "is one" : $"are {count.Blank}, from here on")}.");
    }

    public DomainFile[] Files { get; }

    /// <summary>Those that have a value somewhere, each with the place of its heading.</summary>
    public OrderedDictionary<string, Place> Columns { get; } = [];

    /// <summary>The others. JAO keeps columns for hubs that are not coupled yet.</summary>
    public SortedSet<string> EmptyColumns { get; } = new(StringComparer.Ordinal);

    public static DomainRows Join(IReadOnlyList<DomainRows> parts) =>
        parts is [var only] ? only
            : Gather([.. parts.SelectMany(part => Enumerable.Range(0, part.Count), (part, row) => (part, row))], parts[0]);

    public static DomainRows Pick(DomainRows rows, IEnumerable<int> picked) => Gather([.. picked.Select(row => (rows, row))], rows);

    private static DomainRows Gather((DomainRows From, int Row)[] rows, DomainRows first)
    {
        var width = rows.Aggregate(0, (most, row) => Math.Max(most, row.From.Width));
        var ptdfs = new double[rows.Length * width];
        foreach (var (at, (from, row)) in rows.Index())
            from.PtdfsOf(row).CopyTo(ptdfs.AsSpan(at * width));
        return new(
            first.Place, Array.ConvertAll(rows, r => r.From.Limits[r.Row]),
                Array.ConvertAll(rows, r => r.From.MarginMw[r.Row]), ptdfs, width);
    }

    private CellKind[] Choose(string[] names, string path)
    {
        if (!names.SequenceEqual(header) || names is [])
            (headings, header) = (new DomainHeadings(names, path), names);
        return headings.Kinds;
    }

    private void Add(Table table)
    {
        OrderedDictionary<string, List<int>> byLabel = [];
        for (var row = 0; row < table.Count; row++)
        {
            var label = table.Texts[headings.Time]![row];
            if (label == "")
                throw new InputException(table.PlaceOf(row, headings.Time), "The row has no time. Give each row its own.");
            if (!times.TryGetValue(label, out var time))
                times[label] = time = new(table.PlaceOf(row, headings.Time));
            if (label != lastLabel && ++time.Runs == 2)
                time.SecondRun = time.Count;
            lastLabel = label;
            if (!IsPresolved(table, row))
                continue;
            time.Count++;
            (byLabel.GetValueOrDefault(label) ?? (byLabel[label] = [])).Add(row);
            if (++count.Kept > Limits.Rows)
                Limits.CheckTable(new Place(table.File), count.Kept, 1);
        }

        List<(int At, int Column)> used = [];
        foreach (var (at, name) in headings.Ptdfs)
        {
            if (byLabel.Values.Any(rows => rows.Exists(row => !double.IsNaN(table.Numbers[at]![row]))))
                Columns.TryAdd(name, table.PlaceOfHeader(at));
            EmptyColumns.Add(name);
            if (Columns.IndexOf(name) is >= 0 and var column)
                used.Add((at, column));
        }

        EmptyColumns.ExceptWith(Columns.Keys);
        foreach (var (label, rows) in byLabel)
            times[label].Parts.Add(Read(table, rows, used, times[label].Place));
    }

    private bool IsPresolved(Table table, int row)
    {
        var cell = headings.Presolved < 0 ? "true" : table.Texts[headings.Presolved]![row];
        var flag = Flags.Parse(cell) ?? throw new InputException(
            table.PlaceOf(row, headings.Presolved),
                $"{Wording.Quote(cell)} does not say whether the row is presolved. Write true or false.");
        count.Redundant += flag ? 0 : 1;
        return flag;
    }

    private DomainRows Read(Table table, List<int> rows, List<(int At, int Column)> used, Place place)
    {
        var read = new DomainRows(
            place, new DomainLimit[rows.Count], new double[rows.Count], new double[rows.Count * Columns.Count], Columns.Count);
        foreach (var (i, row) in rows.Index())
        {
            read.Limits[i] = LimitOf(table, row);
            read.MarginMw[i] = table.Numbers[headings.Margin]![row] is var mw && mw > double.NegativeInfinity
                ? mw
                : throw new InputException(table.PlaceOf(row, headings.Margin), "The row has no margin. Give it in MW, or remove the row.");
            foreach (var (at, column) in used)
            {
                var ptdf = table.Numbers[at]![row];
                if (double.IsNaN(ptdf))
                    (ptdf, count.Blank, count.FirstBlank) = (0, count.Blank + 1, count.FirstBlank ?? table.PlaceOf(row, at));
                read.Ptdfs[(i * read.Width) + column] = Math.Abs(ptdf) <= LargestPtdf ? ptdf : throw new InputException(
                    table.PlaceOf(row, at),
                    $"{Wording.Number(ptdf)} cannot be a PTDF, which is MW of flow per MW and lies about between -1 and 1. "
                    + "If the column holds none, remove it, or head those that do like 'Ptdf_AT'.");
            }
        }

        return read;
    }

    private DomainLimit LimitOf(Table table, int row)
    {
        string Cell(int column) => column < 0 ? "" : table.Texts[column]![row];
        var key =
            (Name: Cell(headings.Name) is "" ? Cell(headings.Eic) : Cell(headings.Name), Cell(headings.Outage), Cell(headings.Direction));
        if (limits.TryGetValue(key, out var known))
            return known;

        // Rows that stand for no line, such as a zone's own limit, have no direction.
        var direction = Table.Fold(key.Item3) switch
        {
            _ when key.Item3 == "-1" => -1,
            "opposite" => -1,
            _ => 1,
        };
        return limits[key] =
            new(key.Name is "" ? "(no name)" : key.Name, NoOutage.Contains(Table.Fold(key.Item2)) ? null : key.Item2, direction);
    }

    private DomainFile Finish(string path)
    {
        if (times.Count == 0)
            throw new InputException(new Place(path), "The domain has no rows. Download it again, or add them.");

        // In a file that is sorted by name, runs say nothing of time.
        var isByTime = times.GetAt(0).Value.Runs == 1 || times.GetAt(times.Count - 1).Value.Runs == 1;
        int SecondRun(Gathered time) => isByTime && time.Runs == 2 ? time.SecondRun : 0;
        DomainTime[] all = [.. times.Select(time => new DomainTime(time.Key, time.Value.Take(), SecondRun(time.Value)))];
        int[] lines = [.. all.Select(time => time.Rows.Place.Line)];
        var labels = new Table(path, 0, [header[headings.Time]], lines, [[.. times.Keys]], [null]);
        times.Clear();
        lastLabel = null;
        return new(path, all, TimeLabels.Read(labels, 0, null, log));
    }

    private sealed class Gathered(Place place)
    {
        public Place Place => place;

        public List<DomainRows> Parts { get; private set; } = [];

        public int Count { get; set; }

        public int Runs { get; set; }

        public int SecondRun { get; set; }

        public DomainRows Take()
        {
            (var parts, Parts) = (Parts, []);
            return parts is [] ? new(place, [], [], [], 0) : Join(parts);
        }
    }
}
