using NodaTime;
using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>The columns of one file that a <c>[[series]]</c> block uses, and the time of each row.</summary>
internal sealed class SeriesFile
{
    private SeriesHeadings headings = null!;
    private int[] dayParts = [];
    private readonly Func<string, bool>? isName;

    /// <param name="isComponent">Whether a heading names a component; null if the block says itself which it is for.</param>
    /// <param name="snapshotZone">The clock to assume if neither block nor file names one.</param>
    /// <param name="years">Those in which a file of months with no year is repeated; null if the snapshots have no times.</param>
    public SeriesFile(string path, Node block, Func<string, bool>? isComponent, DateTimeZone? snapshotZone, Range? years, InputLog log)
    {
        (var filter, isName) = (new RowFilter(block), isComponent);
        isComponent = isName is null ? null : heading => isName(NameIn(heading));
        var request = new TableRequest(top => Choose(top, path, block, filter, isComponent), IsTimed: true)
        {
            DecimalMark = () => headings.Time.Publisher?.DecimalMark,
        };
        Table = filter.Apply(TableFile.Read(path, request, log, block.Find("sheet")?.Text));
        if (Table.Count == 0)
            throw new InputException(new Place(path, Table.HeaderLine), "The series has no rows. Download it again, or add them.");
        if (Table.Header is ["0"])
            throw new InputException(Table.PlaceOfHeader(0), "This 0 could be a heading or a value. Put a line like 'value' first.");

        var time = headings.Time;
        if (dayParts is not [])
        {
            log.Guess(new Place(path), "Each row is a day, with a column for each of its periods.");
            ((Table, time), Columns) = (DayTable.Stack(Table, Top, time, dayParts), [2]);
        }

        if (years is { } span && Months.HasNoYear(time))
        {
            log.Guess(new Place(path), "Its months have no year, so they hold in every year.");
            ((Table, time), Years) = (Months.Repeat(Table, time, span), span);
        }

        var stated = TimeZones.Read(block.Find("time_zone"));
        var times = new RowTimes(Table, time, stated, log);
        TimeColumn = times.Column;
        if (times.Labels is not { } labels)
            return;
        Timeline = Timeline.Read(Table, TimeColumn, labels, stated, snapshotZone, () => filter.Advice(Table, time), log)
            .WithoutFillers(Table, log);
    }

    public Table Table { get; }

    /// <summary>Null unless its rows were repeated for these years.</summary>
    public Range? Years { get; }

    public TableTop Top { get; private set; } = null!;

    /// <summary>One, unless <see cref="IsByName"/>.</summary>
    public int[] Columns { get; private set; } = [];

    /// <summary>Whether each column is the series of the component that its heading names.</summary>
    public bool IsByName { get; private set; }

    /// <summary>The column that labels the rows, or −1.</summary>
    public int TimeColumn { get; }

    /// <summary>Null if the rows have no times.</summary>
    public Timeline? Timeline { get; }

    public NinjaHeader? Ninja => NinjaHeader.Of(Top);

    public bool IsFromNinja => Ninja is not null || Table.Header.Select(Table.Fold).Contains("localtime");

    /// <summary>Refuses labels that say the rows are not the snapshots in order, as times in an unknown form would.</summary>
    public void CheckOrder(Snapshot[] snapshots)
    {
        if (Timeline is not null || TimeColumn < 0 || Table.Texts[TimeColumn]!.SequenceEqual(snapshots.Select(snapshot => snapshot.Label)))
            return;
        var labels = Table.Texts[TimeColumn]!;
        if (RowMatch.FirstOutOfTurn(labels) is >= 0 and var row)
        {
            LabelledTable.RefuseDayNumbers(Table, TimeColumn);
            throw new InputException(
                Table.PlaceOf(row, TimeColumn),
                $"{Wording.Quote(labels[row])} is neither a timestamp nor the next row number. Write times like 2030-01-31 18:00.");
        }
    }

    /// <summary>The name that heads a column, less a unit in brackets that is no part of it.</summary>
    public string NameOf(int column) => NameIn(Top.Names[column]);

    public string LabelOf(Slot slot) => Table.Texts[TimeColumn]![slot.Row];

    private string NameIn(string heading) =>
        heading is [.., ')' or ']'] && heading.AsSpan().LastIndexOfAny('(', '[') is > 0 and var at && !isName!(heading)
        && heading[..at].TrimEnd() is var name && isName(name) ? name : heading;

    private CellKind[] Choose(TableTop top, string path, Node block, RowFilter filter, Func<string, bool>? isComponent)
    {
        var name = block.Find("column");
        (Top, headings) = (top, new SeriesHeadings(top, filter, name?.Text, name is null ? isComponent : null));
        IsByName = name is null && isComponent is not null && Array.Exists(headings.Values, at => isComponent(top.Names[at]));
        dayParts = name is null && !IsByName ? DayTable.Columns(top, headings.Time) : [];
        Columns = name is not null ? [headings.Named(name, path)]
            : IsByName ? headings.Values
            : dayParts is [] ? [headings.Obvious(block, path)]
            : dayParts;
        return [.. top.Header.Select((_, at) => Columns.Contains(at) ? CellKind.NumberOrGap
            : headings.Time.Uses(at) || filter.Needs(top, at) ? CellKind.Text
            : CellKind.Skip)];
    }
}
