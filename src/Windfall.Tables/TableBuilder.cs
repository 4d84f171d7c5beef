namespace Windfall.Tables;

/// <summary>Gathers the rows of a text file or a sheet into columns. What a cell means is decided here, alike for both.</summary>
internal sealed class TableBuilder
{
    // Such a row is never skipped, since it may say that the values are in kW.
    public const string UnitsAdvice = " If the row holds units, remove it.";

    private const int LongColumn = 2000;

    private static readonly string[] TotalWords =
    [
        "total", "totals", "subtotal", "grandtotal", "sum", "summe", "gesamt", "gesamtergebnis", "insgesamt", "totaal", "eindtotaal",
        "somme", "ialt", "totalt", "summa",
    ];

    private static readonly string[] Statistics = ["min", "minimum", "max", "maximum", "average", "mean"];

    private static readonly string[] NoteStarts = ["#", "*", "source:", "sources:", "note:", "notes:", "quelle:", "bron:", "kilde:"];

    private readonly Place file;
    private readonly NumberReader numberReader;
    private readonly InputLog log;
    private readonly int? lastRow;
    private readonly int readColumns;
    private readonly bool isTimed;
    private readonly int unitColumn;
    private readonly Dictionary<int, InputException> faults = [];
    private int[] lines = [];

    /// <param name="file">With the header's line.</param>
    /// <param name="expectedRows">If exact, the columns are never copied.</param>
    public TableBuilder(Place file, TableTop top, TableRequest request, int expectedRows, NumberReader numberReader, InputLog log)
    {
        var header = top.Header;
        isTimed = request.IsTimed;
        (this.file, Header, this.numberReader, this.log) = (file, header, numberReader, log);
        lastRow = log.Settings.For(file.File).LastRow;
        Limits.CheckTable(file, 0, header.Length);
        Kinds = request.Choose(top);
        unitColumn = top.Rows is [var first, ..] && !Array.Exists(first, cell => HeaderRows.IsNumber(cell) || HeaderRows.IsDate(cell))
            ? Enumerable.Range(0, header.Length).FirstOrDefault(at => Kinds[at] > CellKind.Text && HeaderRows.IsUnit(first[at]), -1)
            : -1;
        readColumns = Kinds.Count(kind => kind != CellKind.Skip);
        (Texts, Numbers) = (new string[header.Length][], new double[header.Length][]);
        expectedRows = Math.Min(expectedRows, lastRow ?? int.MaxValue);
        Limits.CheckTable(new Place(file.File), expectedRows, readColumns);
        Resize(expectedRows);
    }

    /// <summary>Says whether a row has anything in a column.</summary>
    public delegate bool HasValue<TRow>(TRow row, int column)
        where TRow : allows ref struct;

    public string[] Header { get; }

    public CellKind[] Kinds { get; }

    public string[]?[] Texts { get; }

    public double[]?[] Numbers { get; }

    public int Count { get; private set; }

    /// <summary>Of the row added last, or of the header.</summary>
    public int Line => Count == 0 ? file.Line : lines[Count - 1];

    public bool IsPastEnd(int line) => line > lastRow;

    /// <summary>Whether a row is a total or a note under the data, which is then told of.</summary>
    /// <param name="first">The row's first cell.</param>
    public bool IsFooter<TRow>(ReadOnlySpan<char> first, int line, TRow row, HasValue<TRow> hasValue)
        where TRow : allows ref struct
    {
        if (Count == 0 || lastRow is not null || first.IsEmpty || char.IsAsciiDigit(first[0]))
            return false;
        var text = first.ToString();
        var isNote = Header.Length > 1 && Array.Exists(NoteStarts, start => text.StartsWith(start, StringComparison.OrdinalIgnoreCase));
        // A download may end in a disclaimer.
        isNote |= isTimed && Header.Length > 1 && text.Count(char.IsWhiteSpace) >= 3 && !HeaderRows.IsDate(text);
        if (!isNote && !TotalWords.Contains(Table.Fold(text)) && !(isTimed && Statistics.Contains(Table.Fold(text))))
            return false;
        // A real component of such a name has a bus or a zone. Among dates there is no such doubt.
        var isAmongDates = isTimed && !isNote && HeaderRows.IsDate(Texts[0]?[Count - 1] ?? "");
        for (var column = 1; column < Header.Length && !isAmongDates; column++)
        {
            if ((isNote || Kinds[column] == CellKind.Text) && hasValue(row, column))
                return false;
        }

        log.Warn(
            file with { Line = line },
            $"{Wording.Quote(text)} is taken for a {(isNote ? "note" : "total")} and left out. If it is data, rename it."
            + log.Settings.Advice(file.File, "last_row"));
        return true;
    }

    /// <summary>Returns the new row's position.</summary>
    public int AddRow(int line)
    {
        if (unitColumn >= 0)
        {
            throw new InputException(
                Table.PlaceOf(file.File, line, Header, unitColumn), "The row holds units. Check them against the manual's, and remove it.");
        }

        if (Count == lines.Length)
        {
            Limits.CheckTable(file with { Line = line }, Count + 1, readColumns);
            Resize((int)Math.Min(2L * Count + 16, Math.Min(Limits.Rows, Limits.Cells / Math.Max(1, readColumns))));
        }

        lines[Count] = line;
        return Count++;
    }

    /// <summary>The value of a cell of text in a column of numbers, in the row added last.</summary>
    public double NumberOf(ReadOnlySpan<char> cell, int column)
    {
        if (cell.IsEmpty || (Kinds[column] != CellKind.Number && NumberReader.IsGap(cell)))
            return double.NaN;
        var place = new CellPlace(file.File, Line, Header, column);
        if (numberReader.TryRead(cell, place, out var value))
            return value;
        var mayBeUnits = Count == 1 && !cell.ContainsAnyInRange('0', '9');
        return faults.ContainsKey(column) ? double.NaN : Refuse(column, NumberReader.Complaint(cell) + (mayBeUnits ? UnitsAdvice : ""));
    }

    /// <summary>Refuses a cell of the row added last, at once unless its column may be text.</summary>
    public double Refuse(int column, string problem)
    {
        var fault = new InputException(Table.PlaceOf(file.File, Line, Header, column), problem);
        faults.TryAdd(column, Kinds[column] == CellKind.NumberOrText ? fault : throw fault);
        return double.NaN;
    }

    public Table ToTable()
    {
        Resize(Count);
        return new Table(file.File, file.Line, Header, lines, Texts, Numbers) { Faults = faults };
    }

    private void Resize(int rows)
    {
        Array.Resize(ref lines, rows);
        for (var column = 0; column < Kinds.Length; column++)
        {
            if (Kinds[column] == CellKind.Text)
                Array.Resize(ref Texts[column], rows);
            else if (Kinds[column] != CellKind.Skip)
                Numbers[column] = Resized(Numbers[column] ?? [], rows);
        }
    }

    // A long column lasts the whole run. Unless it is pinned, the collector would copy it twice.
    private static double[] Resized(double[] numbers, int rows)
    {
        if (numbers.Length == rows)
            return numbers;
        var resized = GC.AllocateArray<double>(rows, pinned: rows >= LongColumn);
        Array.Copy(numbers, resized, Math.Min(numbers.Length, rows));
        return resized;
    }
}

/// <summary>A cell's place, made only when a message needs it.</summary>
internal readonly record struct CellPlace(string File, int Line, string[] Header, int Column)
{
    public Place ToPlace() => Table.PlaceOf(File, Line, Header, Column);
}
