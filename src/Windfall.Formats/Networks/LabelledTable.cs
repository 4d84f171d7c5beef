using NodaTime;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>A table with a row for each snapshot, and the column that says which.</summary>
internal sealed class LabelledTable
{
    private readonly int labelColumn;

    public LabelledTable(Table table, int labelColumn, InputLog log)
    {
        (Table, this.labelColumn) = (table, labelColumn);
        Labels = table.Count == 0 ? [] : table.Texts[labelColumn]!;
        RefuseDayNumbers(table, labelColumn);
        Times = table.Count == 0 ? null : TimeColumn.Read(table, labelColumn, log);
        var odd = Times is null ? -1 : Array.FindIndex(Times, time => time.Offset.HasValue != HasOffsets);
        if (odd >= 0)
            throw new InputException(PlaceOf(odd), "Some timestamps have an offset from UTC and some not. Give it on all or on none.");
    }

    private LabelledTable(LabelledTable rows, Timestamp[] times) =>
        (Table, labelColumn, Labels, Times) = (rows.Table, rows.labelColumn, rows.Labels, times);

    public Table Table { get; }

    public string[] Labels { get; }

    /// <summary>Null if the labels are not timestamps.</summary>
    public Timestamp[]? Times { get; }

    public int Count => Labels.Length;

    public bool HasOffsets => Times?[0].Offset is not null;

    /// <summary>The clock that the heading names, for times that have no offsets.</summary>
    public DateTimeZone? Zone => Times is null || HasOffsets ? null : TimeZones.InHeading(Table.Header[labelColumn]);

    /// <summary>The same rows with offsets; null if nothing tells them.</summary>
    public LabelledTable? WithOffsets => field ??= HasOffsets ? this : Zone is not { } zone ? null : new(
        // A time that the clock skips is put a moment off, where it meets no other.
        this, [.. zone.Resolve(Times!).Select((time, row) => time ?? Times![row] with { Offset = TimeSpan.FromTicks(2) })]);

    public static void RefuseDayNumbers(Table table, int column)
    {
        if (table.Count > 0 && Array.FindIndex(table.Texts[column]!, IsDayNumber) is >= 0 and var row)
            throw new InputException(table.PlaceOf(row, column), "This looks like a spreadsheet's day number. Format the column as dates.");
    }

    public Place PlaceOf(int row) => Table.PlaceOf(row, labelColumn);

    /// <summary>A key for each row's time, which also tells the two showings of the autumn hour apart.</summary>
    /// <param name="byClock">Whether to leave the offsets aside.</param>
    public long[] TimeKeys(bool byClock)
    {
        var keys = new long[Count];
        var rowOfKey = new Dictionary<long, int>(Count);
        for (var row = 0; row < keys.Length; row++)
        {
            var time = byClock ? Times![row] with { Offset = null } : Times![row];
            // Times are whole seconds, so the next tick is free.
            keys[row] = time.Instant + (time.MayRepeat && rowOfKey.ContainsKey(time.Instant) ? 1 : 0);
            if (!rowOfKey.TryAdd(keys[row], row))
                throw Duplicate(row, rowOfKey[keys[row]]);
        }

        return keys;
    }

    public Dictionary<string, int> RowsByLabel()
    {
        var rows = new Dictionary<string, int>(Count);
        for (var row = 0; row < Count; row++)
        {
            if (Labels[row] == "")
                throw new InputException(PlaceOf(row), "The row has no label. Give its snapshot's timestamp or number.");
            if (!rows.TryAdd(Labels[row], row))
                throw Duplicate(row, rows[Labels[row]]);
        }

        return rows;
    }

    private static bool IsDayNumber(string label) =>
        label is [>= '2' and <= '7', _, _, _, _, '.' or ',', _, _, ..] && label.Count(char.IsAsciiDigit) == label.Length - 1;

    private InputException Duplicate(int row, int first) =>
        new(PlaceOf(row), $"Duplicate snapshot: row {Table.Lines[first]} already has {Wording.Quote(Labels[row])}. Remove one.");
}
