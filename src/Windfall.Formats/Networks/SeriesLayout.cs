using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>The layout of a series: a column of labels, and a column of numbers for each component that varies.</summary>
internal static class SeriesLayout
{
    public static LabelledTable Read(Func<ColumnChoice, Table> read, InputLog log)
    {
        var (label, timeOfDay) = (0, -1);
        var table = read(header =>
        {
            label = Math.Max(0, Array.FindIndex(header, heading => Table.Fold(heading) is "snapshot" or "timestamp" or "datetime"));
            timeOfDay = header is [var first, var second, _, ..] && Table.Fold(first) == "date" && Table.Fold(second) == "time" ? 1 : -1;
            CellKind[] kinds = [.. header.Select((_, at) => at == timeOfDay ? CellKind.Text : CellKind.NumberOrText)];
            // pandas puts its row numbers before a column of timestamps.
            kinds[0] = header[0] == "" ? CellKind.Skip : kinds[0];
            kinds[label] = CellKind.Text;
            return kinds;
        });
        if (HeaderRows.IsDate(table.Header[label]))
            throw new InputException(table.PlaceOfHeader(label), "The header is missing. Start the file with a line like 'snapshot,NAME'.");
        if (timeOfDay >= 0)
            table.Texts[label] = [.. table.Texts[label]!.Zip(table.Texts[timeOfDay]!, (date, time) => $"{date} {time}")];
        return new LabelledTable(table, label, log);
    }

    /// <summary>By component, the position of its column.</summary>
    public static Dictionary<string, int> FindColumns(LabelledTable series, ComponentTable components, InputLog log)
    {
        var table = series.Table;
        if (table.Count == 0)
            throw new InputException(new Place(table.File, table.HeaderLine), "The series has no rows. Add one for each snapshot.");
        if (series.Times is null && table.Numbers[0] is null && components.Contains(table.Header[0]))
            throw new InputException(table.PlaceOfHeader(0), "The first column must hold timestamps or row numbers. Add one before this.");
        Dictionary<string, int> columns = [];
        for (var index = 0; index < table.Header.Length; index++)
        {
            if (table.Numbers[index] is not { } cells || (table.Header[index] == "" && Array.TrueForAll(cells, double.IsNaN)))
                continue;
            var place = table.PlaceOfHeader(index);
            if (IsRemark(table, index, components))
            {
                log.Guess(place, $"Not read: it holds no number, and is no {components.Component.Noun}'s name.");
                continue;
            }

            var name = components.NameFor(table.Header[index], place);
            if (table.Faults.TryGetValue(index, out var fault))
                throw fault;
            if (name != table.Header[index])
                log.Guess(place, $"Taken as the series of {Wording.Quote(name)}.");
            if (!columns.TryAdd(name, index))
                throw new InputException(place, $"Duplicate name: the series has {Wording.Quote(name)} twice. Remove one column.");
        }

        return columns;
    }

    // A misspelt name above numbers with units must not pass for one.
    private static bool IsRemark(Table table, int index, ComponentTable components) =>
        Array.TrueForAll(table.Numbers[index]!, double.IsNaN)
        && !Array.Exists(components.Names, name => Nearest.IsSlip(name, table.Header[index]));
}
