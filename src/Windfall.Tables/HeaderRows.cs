using System.Text.RegularExpressions;

namespace Windfall.Tables;

/// <summary>Which of a table's first rows are its header. A download may have several, or none.</summary>
internal sealed partial record HeaderRows(int First, int Count)
{
    private const int Most = 8;

    public int Data => First + Count;

    /// <param name="rows">The first that hold anything, each up to its last value.</param>
    /// <param name="stated">The position of the row that the study names.</param>
    public static HeaderRows Find(List<List<string>> rows, int? stated, bool isTimed)
    {
        var plain = new HeaderRows(stated ?? CsvLayout.FindHeader(rows), 1);
        if (!isTimed)
            return plain;
        var (data, column) = FindData(rows, stated + 1 ?? 0);
        if (data < 0)
            return stated is null && IsBareNumbers(rows[plain.First..]) ? plain with { Count = 0 } : plain;
        if (stated is { } row)
            return data - row <= Most && !rows[(row + 1)..data].Exists(HasNumber) ? new(row, data - row) : plain;
        if (data == 0)
            return new(0, 0);

        var (first, last) = (data - 1, rows[data - 1]);
        if (last[0].StartsWith('#') && plain.First < first && !rows[plain.First][0].StartsWith('#'))
            return plain;
        // pandas puts the name of the index in a row of its own.
        var isIndexName = last.Count == 1 && first > 0 && rows[first - 1].Count > 1;
        bool IsPart(int row) => isIndexName ? rows[row].Count > 1 : Continues(rows[row], rows[row + 1], column);
        while (first > 0 && data - first < Most && IsPart(first - 1))
            first--;
        if (first == data - 1 && last.Count == 1 && rows[data].Count > 1)
            return new(data, 0);
        // A first row of data with a bad date must not pass for the header.
        return HasNumber(last) && plain.First < first && !HasNumber(rows[plain.First]) && rows[plain.First].Count >= last.Count
            && !last.Exists(cell => TimeWord().IsMatch(cell)) ? plain : new(first, data - first);
    }

    public static bool IsNumber(string cell) => Number().IsMatch(cell);

    public static bool IsUnit(string cell) => Unit().IsMatch(cell);

    /// <summary>Whether a cell starts with a date.</summary>
    public static bool IsDate(string cell) => DateStart().IsMatch(cell);

    /// <summary>Whether a cell could be a time in digits alone: <c>20300131</c>, with or without the hour, or seconds since 1970.</summary>
    public static bool IsDateInDigits(string cell) => cell is ['1' or '2', ..] && cell.Length is 8 or 10 or 12 or 13 or 14
        && !cell.AsSpan().ContainsAnyExceptInRange('0', '9');

    /// <param name="header">As the format's own reader has it, if it is one row.</param>
    public TableTop Top(List<List<string>> rows, string[]? header = null)
    {
        var width = header?.Length ?? (Count == 0 ? rows[Data..] : rows[First..Data]).Max(row => row.Count);
        string[] Padded(List<string> row) => [.. row.Take(width), .. Enumerable.Repeat("", Math.Max(0, width - row.Count))];
        string[][] data = [.. rows[Data..].Select(Padded)], title = [.. rows[..First].Select(row => row.ToArray())];
        if (Count == 0)
            return new([.. Enumerable.Range(1, width).Select(at => $"column {at}")], data, title);
        if (Count == 1)
            return new(header ?? Padded(rows[First]), data, title);

        var levels = rows[First..Data].ConvertAll(Padded);
        // A heading that is merged over several columns stands in the first of them.
        for (var at = 2; at < width; at++)
        {
            if (levels[0][at] == "" && levels[1][at] != "" && !(data is [var row, ..] && IsDate(row[at - 1])))
                levels[0][at] = levels[0][at - 1];
        }

        string Joined(int at) => string.Join(' ', levels.Select(level => level[at]).Where(part => part is not ("" or "-"))
            .Select((part, level) => level > 0 && part[0] is not ('[' or '(') && Unit().IsMatch(part) ? $"[{part}]" : part));
        return new([.. Enumerable.Range(0, width).Select(Joined)], data, title) { Names = levels[0] };
    }

    public void Note(Place header, InputLog log)
    {
        if (First > 0 && Count > 0)
            log.Guess(header, "Taken as the header, and the text above it as a title.");
        if (Count != 1)
            log.Guess(header, Count == 0 ? "The data starts here, with no header." : $"The header has {Count} rows, which are joined.");
    }

    // A title may hold a date too, but has no dates all the way below it, and seldom a number beside it.
    private static (int Row, int Column) FindData(List<List<string>> rows, int from)
    {
        static bool HasDate(List<string> row, int at) => at < row.Count && (IsDate(row[at]) || (at < 2 && IsDateInDigits(row[at])));
        for (var row = from; row < rows.Count; row++)
        {
            var cells = rows[row];
            var column = Enumerable.Range(0, cells.Count).FirstOrDefault(at => HasDate(cells, at), -1);
            if (column < 0 || cells[0].StartsWith('#'))
                continue;
            var below = rows.Skip(row + 1).Take(Most).ToList();
            var hasValue = cells.Where((_, at) => at != column).Any(IsNumber);
            var dated = below.Count(other => HasDate(other, column));
            if (dated == below.Count || (hasValue && (dated > 0 || below.Count == 1)))
                return (row, column);
        }

        return (-1, -1);
    }

    // A further row of a header says nothing new above the dates, or gives units. A title is narrower, or has a full header below it.
    private static bool Continues(List<string> upper, List<string> lower, int dates)
    {
        if (upper.Count <= 1 || upper[0].StartsWith('#') || HasNumber(lower) || upper.Exists(IsDate))
            return false;
        if (upper[0] == "")
            return upper.Count >= lower.Count || upper.Count(cell => cell != "") > 1;
        if (upper.Count < lower.Count - 1 || HasNumber(upper))
            return false;
        var (above, below) = (upper.ElementAtOrDefault(dates) ?? "", lower.ElementAtOrDefault(dates) ?? "");
        return below == ""
            ? upper.Count >= lower.Count || TimeWord().IsMatch(above)
            : TimeWord().IsMatch(above) && (above == below || lower.Skip(dates + 1).Any(IsUnit));
    }

    // Components may be numbered, and pandas heads a nameless column 0, so whole numbers alone prove nothing.
    private static bool IsBareNumbers(List<List<string>> rows) => rows[0].TrueForAll(IsNumber)
        && (rows[0].Exists(cell => cell.AsSpan().ContainsAny('.', ',')) || (rows[0] is [not "0"] && rows.TrueForAll(row => row.Count == 1))
            || (rows is [[var one, _], [var two, _], ..] && (one, two) is ("0", "1") or ("1", "2")));

    private static bool HasNumber(List<string> row) => row.Exists(IsNumber);

    [GeneratedRegex(@"^[-+−]?[.,]?[0-9][0-9.,'’ \u00A0\u202F]*(?:[eE][-+]?[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex(@"^(?:[0-9]{4}([-/.])[0-9]{1,2}\1[0-9]{1,2}|[0-9]{1,2}([-/.])[0-9]{1,2}\2(?:[0-9]{4}|[0-9]{2})|[0-9]{8}T[0-9]{4,6}"
        + @"|[0-9]{1,2}[- ][A-Za-z]{3,9}[- ](?:[0-9]{4}|[0-9]{2})|[A-Za-z]{3,9} [0-9]{1,2},? [0-9]{4})(?![0-9])")]
    private static partial Regex DateStart();

    [GeneratedRegex("date|datum|dato|time|zeit|tijd|mtu|snapshot|hour|start|utc|day", RegexOptions.IgnoreCase)]
    private static partial Regex TimeWord();

    [GeneratedRegex(@"^[\[(]?(?:[kMG]Wh?|%|p\.?u\.?|m/s|km/h|kn|mph|°C?|EUR|GBP|[\p{L}€£$]{1,4} ?/ ?[kM]Wh)[\])]?$",
        RegexOptions.IgnoreCase)]
    private static partial Regex Unit();
}
