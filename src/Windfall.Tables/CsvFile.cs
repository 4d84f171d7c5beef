using System.Runtime.CompilerServices;
using System.Text;
using nietras.SeparatedValues;

namespace Windfall.Tables;

/// <summary>Reads a CSV file as people and spreadsheets save it. Numbers go straight from the text into their columns.</summary>
internal sealed class CsvFile
{
    private readonly string path;
    private readonly CsvLayout layout;
    private readonly NumberReader numberReader;
    private readonly InputLog log;
    private string[] header = [];

    private CsvFile(string path, CsvLayout layout, NumberReader numberReader, InputLog log) =>
        (this.path, this.layout, this.numberReader, this.log) = (path, layout, numberReader, log);

    /// <param name="text">In UTF-8.</param>
    public static Table Read(string path, ArraySegment<byte> text, TableRequest request, InputLog log)
    {
        if (SingleQuotes.Convert(text, log.Settings.For(path).Separator) is { } converted)
        {
            log.Guess(new Place(path), "Cells are quoted with single quotes.");
            text = converted;
        }

        if (CsvLayout.Find(text, new Place(path), request, log) is not { } layout)
            throw new InputException(new Place(path), "The file is empty. Export it again, or remove it.");
        return Read(path, text, layout, request, log);
    }

    /// <summary>For text whose layout is known.</summary>
    public static Table Read(string path, ArraySegment<byte> text, CsvLayout layout, TableRequest request, InputLog log) =>
        NumberReader.ReadUntilSettled(
            new Place(path),
            pointIsUsual: layout.Separator == ',',
            request,
            log,
            numbers => new CsvFile(path, layout, numbers, log).Read(text[layout.Start..], request));

    private Table Read(ArraySegment<byte> text, TableRequest request)
    {
        using var stream = new StreamReader(new MemoryStream(text.Array!, text.Offset, text.Count), Encoding.UTF8, false, 1 << 16);
        var options = new SepReaderOptions(new Sep(layout.Separator)) { HasHeader = false, DisableColCountCheck = true };
        TableBuilder? table = null;
        try
        {
            using var reader = options.From(stream);
            var top = layout.Header.Top(layout.Rows, layout.Header.Count == 1 && reader.MoveNext() ? ReadHeader(reader.Current) : null);
            header = top.Header;
            var rows = Math.Min(text.AsSpan().TrimEnd("\r\n"u8).Count((byte)'\n'), text.Count / header.Length);
            table = new TableBuilder(new Place(path, layout.HeaderLine), top, request, rows, numberReader, log);
            while (reader.MoveNext() && !table.IsPastEnd(LineOf(reader.Current)))
                ReadRow(reader.Current, table);
            return table.ToTable();
        }
        catch (NotSupportedException)
        {
            var line = table is null ? layout.Line : table.Line + 1;
            throw new InputException(new Place(path, line), "The row is too long to read. Look for a quote (\") that is not closed.");
        }
    }

    private string[] ReadHeader(SepReader.Row row)
    {
        var names = new string[row.ColCount];
        for (var column = 0; column < names.Length; column++)
            names[column] = Unescape(Cell(row, column));
        names = names[..Math.Max(1, Array.FindLastIndex(names, name => name != "") + 1)];
        // ENTSO-E's old price files end their header in the area's name, which has no cells below it.
        var isBare = layout.Rows.Skip(layout.Header.Data).All(cells => cells.Count < names.Length);
        return isBare && names is [_, _, .., [_, _, _, '|', ..]] ? names[..^1] : names;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadRow(SepReader.Row row, TableBuilder table)
    {
        if (IsBlankOrComment(row) || table.IsFooter(Cell(row, 0), LineOf(row), row, HasValue))
            return;
        if (row.ColCount != header.Length || row.Span.Contains('"'))
            CheckShape(row);
        var (at, texts, numbers) = (table.AddRow(LineOf(row)), table.Texts, table.Numbers);
        for (var column = 0; column < numbers.Length; column++)
        {
            if (numbers[column] is { } values)
                values[at] = numberReader.TryReadPlain(row[column].Span, out var value) ? value : table.NumberOf(Cell(row, column), column);
            else if (texts[column] is { } cells)
                cells[at] = Unescape(Cell(row, column));
        }
    }

    private static bool HasValue(SepReader.Row row, int column) => column < row.ColCount && !row[column].Span.Trim(" \t\"").IsEmpty;

    private bool IsBlankOrComment(SepReader.Row row)
    {
        var isComment = header.Length > 1 && row.ColCount < header.Length && row.Span.StartsWith('#') && !row.Span.Contains('\n');
        for (var column = 0; column < row.ColCount && !isComment; column++)
        {
            if (!Cell(row, column).IsEmpty)
                return false;
        }

        return true;
    }

    // A cell too many or too few would move values into the wrong columns.
    private void CheckShape(SepReader.Row row)
    {
        for (var column = 0; column < row.ColCount; column++)
        {
            if (!Cell(row, column).IsEmpty && column >= header.Length)
            {
                throw new InputException(
                    PlaceOf(row, column),
                    $"The row has {row.ColCount} cells, but the header names {header.Length}. Name the column, "
                    + $"or put quotes around a cell that holds {(layout.Separator == '\t' ? "a tab" : $"'{layout.Separator}'")}.");
            }
        }

        if (row.ColCount < header.Length)
        {
            throw new InputException(
                PlaceOf(row, row.ColCount),
                $"The row ends after {row.ColCount} of the header's {header.Length} cells. Complete it, if need be with empty cells.");
        }
    }

    // Sep pairs quotes wherever they stand, so a stray one would swallow the rows below it.
    private ReadOnlySpan<char> Cell(SepReader.Row row, int column)
    {
        var cell = row[column].Span.Trim();
        if (!cell.Contains('"'))
            return cell;
        if (cell is ['"', .. var inner, '"'] && !inner.ToString().Replace("\"\"", "", StringComparison.Ordinal).Contains('"'))
            return inner.Trim();
        if (cell.Count('"') % 2 == 0 && !cell.ContainsAny('\r', '\n', layout.Separator))
            return cell;
        throw new InputException(PlaceOf(row, column), "A quote (\") is not closed. Close it, or double it inside a quoted cell.");
    }

    private static string Unescape(ReadOnlySpan<char> cell) => cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal);

    private int LineOf(SepReader.Row row) => layout.Line + row.LineNumberFrom - 1;

    private Place PlaceOf(SepReader.Row row, int column) => Table.PlaceOf(path, LineOf(row), header, column);
}
