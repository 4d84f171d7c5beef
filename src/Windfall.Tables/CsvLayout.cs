using System.Text;

namespace Windfall.Tables;

/// <summary>How a CSV file is laid out, as its first lines show.</summary>
/// <param name="Rows">The first that hold anything, each up to its last value.</param>
/// <param name="HeaderLine">Counted from 1.</param>
/// <param name="Start">The offset in the file's bytes of the header if it is one row, and else of the data.</param>
/// <param name="Line">The line at that offset.</param>
internal sealed record CsvLayout(char Separator, List<List<string>> Rows, HeaderRows Header, int HeaderLine, int Start, int Line)
{
    public const int LinesToLookAt = 30;
    private const string Separators = "\t;,|";

    /// <summary>Null if the file holds nothing but blanks.</summary>
    public static CsvLayout? Find(ReadOnlySpan<byte> text, Place file, TableRequest request, InputLog log)
    {
        var settings = log.Settings.For(file.File);
        var lines = FirstLines(text, settings.HeaderRow ?? 1, request.RowsToLookAt, file);
        if (settings.HeaderRow is { } row && !lines.Exists(line => line.Number == row))
            throw new InputException(file with { Line = row }, "The file has nothing in this line. Correct header_row.");
        char? declared = null;
        if (lines.Count > 0 && lines[0].Text.Trim('"') is ['s', 'e', 'p', '=', var mark] && Separators.Contains(mark))
        {
            declared = mark;
            lines.RemoveAt(0);
        }

        if (request.IsTimed)
            lines.RemoveAll(line => line.Text.All(c => c == '"' || char.IsWhiteSpace(c) || Separators.Contains(c)));
        var from = lines.FindIndex(line => !(line.Number < settings.HeaderRow));
        if (from < 0)
            return null;
        var separator = settings.Separator ?? declared ?? FindSeparator(lines[from..]);
        if (separator != ',' && settings.Separator is null)
            log.Guess(file, $"Columns are separated by {separator switch { ';' => "semicolons", '\t' => "tabs", _ => "bars" }}.");
        var rows = lines.ConvertAll(line => Cells(line.Text, separator));
        var header = HeaderRows.Find(rows, settings.HeaderRow is null ? null : from, request.IsTimed);
        if (settings.HeaderRow is null)
            header.Note(file with { Line = lines[header.First].Number }, log);
        var start = lines[header.Count == 1 ? header.First : header.Data];
        return new CsvLayout(separator, rows, header, lines[header.First].Number, start.Start, start.Number);
    }

    // As many from that line on, and at most as many before it.
    private static List<SourceLine> FirstLines(ReadOnlySpan<byte> text, int from, int count, Place file)
    {
        List<SourceLine> lines = [];
        for (int start = 0, number = 1, left = count; start < text.Length && left > 0; number++)
        {
            var (length, breaks) = number < from ? (LineLength(text[start..]), 0) : RowLength(text[start..]);
            foreach (var separator in length > Limits.Columns ? Separators : "")
                Limits.CheckTable(file with { Line = number }, 0, text.Slice(start, length).Count((byte)separator) + 1);
            var line = number < from && number > count ? "" : Encoding.UTF8.GetString(text.Slice(start, length));
            if (line.Any(c => !char.IsWhiteSpace(c) && !Separators.Contains(c)))
            {
                lines.Add(new SourceLine(line, start, number));
                left -= number < from ? 0 : 1;
            }

            (start, number) = (start + length + BreakLength(text[(start + length)..]), number + breaks);
        }

        return lines;
    }

    private static int LineLength(ReadOnlySpan<byte> text) => text.IndexOfAny("\r\n"u8) is >= 0 and var end ? end : text.Length;

    private static int BreakLength(ReadOnlySpan<byte> text) => text.StartsWith("\r\n"u8) ? 2 : 1;

    // A quoted heading may run over a few lines.
    private static (int Length, int Breaks) RowLength(ReadOnlySpan<byte> text)
    {
        var line = LineLength(text);
        var opening = text[..line].LastIndexOf((byte)'"');
        if (text[..line].Count((byte)'"') % 2 == 0 || (opening > 0 && !Separators.Contains((char)text[opening - 1])))
            return (line, 0);
        for (int length = line, breaks = 1; breaks < LinesToLookAt && length < text.Length; breaks++)
        {
            length += BreakLength(text[length..]);
            length += LineLength(text[length..]);
            if (text[..length].Count((byte)'"') % 2 == 0)
                return (length, breaks);
        }

        return (line, 0);
    }

    // The separator cuts the most lines into the same number of cells. Commas lose a tie, since they may be decimal ones.
    private static char FindSeparator(List<SourceLine> lines)
    {
        var (best, mostLines) = (',', 0);
        foreach (var separator in Separators)
        {
            Dictionary<int, int> linesByWidth = [];
            foreach (var line in lines)
            {
                var width = Split(line.Text, separator).Count;
                if (width > 1 && (linesByWidth[width] = linesByWidth.GetValueOrDefault(width) + 1) > mostLines)
                    (best, mostLines) = (separator, linesByWidth[width]);
            }
        }

        return best;
    }

    /// <summary>The position of the header among the first rows that hold anything, each up to its last value.</summary>
    public static int FindHeader(List<List<string>> rows)
    {
        if (rows.TrueForAll(row => row.Count <= 1))
            return Math.Max(0, rows.FindIndex(row => row is [var only] && IsLabelHeading(only)));
        for (var i = 0; i < rows.Count - 1; i++)
        {
            var (row, next) = (rows[i], rows[i + 1]);
            var isTitle = row.Count <= 1
                || (row[0] != "" && !IsLabelHeading(row[0]) && next.Count >= row.Count && IsLabelHeading(next[0]) && !HasNumber(row))
                || (row[0].StartsWith('#') && row[0].Length > 1 && !HasNumber(next))
                || (row[0] != "" && Table.Fold(row[0]) != "name" && row.Count < next.Count && !HasNumber(next));
            // Group headings stand above a header of words, and that above nothing but numbers.
            isTitle |= !IsLabelHeading(row[0]) && !HasNumber(row) && next.TrueForAll(IsWord) && next.Count >= row.Count
                && i + 2 < rows.Count && rows[(i + 2)..].TrueForAll(cells => cells.TrueForAll(HeaderRows.IsNumber));
            if (!isTitle)
                return i;
        }

        return rows.Count - 1;
    }

    private static bool IsLabelHeading(string cell) => Table.Fold(cell) is "name" or "snapshot";

    private static bool IsWord(string cell) => cell is [var first, _, _, ..] && char.IsLetter(first) && !HeaderRows.IsUnit(cell);

    private static bool HasNumber(List<string> row) => row.Exists(cell => cell is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..]);

    private static List<string> Cells(string line, char separator)
    {
        var cells = Split(line, separator).ConvertAll(cell => cell.Trim().Trim('"').Trim());
        return cells[..(cells.FindLastIndex(cell => cell != "") + 1)];
    }

    private static List<string> Split(string line, char separator)
    {
        List<string> cells = [];
        var (start, quoted) = (0, false);
        for (var i = 0; i < line.Length; i++)
        {
            quoted ^= line[i] == '"';
            if (line[i] != separator || quoted)
                continue;
            cells.Add(line[start..i]);
            start = i + 1;
        }

        cells.Add(line[start..]);
        return cells;
    }

    private sealed record SourceLine(string Text, int Start, int Number);
}
