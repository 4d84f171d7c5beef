namespace Windfall.Tables;

/// <summary>What a table's first rows show, before the rest is read.</summary>
/// <param name="Header">A heading for each column, joined from all the header's rows.</param>
/// <param name="Rows">The first rows of data as text, each as wide as the header.</param>
/// <param name="Title">The rows above the header.</param>
internal sealed record TableTop(string[] Header, string[][] Rows, string[][] Title)
{
    /// <summary>The headings of the header's first row alone.</summary>
    public string[] Names { get; init; } = Header;

    public IEnumerable<string> Cells(int column) => Rows.Select(row => row[column]).Where(cell => cell != "");
}

/// <summary>How a caller wants a table read.</summary>
/// <param name="IsTimed">Whether its rows are times, so that their dates show where the data starts, whatever stands above it.</param>
internal sealed record TableRequest(Func<TableTop, CellKind[]> Choose, bool IsTimed)
{
    /// <summary>Once the top is seen: the decimal mark that its publisher is known to use, for numbers that leave it open.</summary>
    public Func<char?> DecimalMark { get; init; } = () => null;

    public int RowsToLookAt => IsTimed ? 300 : CsvLayout.LinesToLookAt;

    public static TableRequest Of(ColumnChoice choose) => new(top => choose(top.Header), IsTimed: false);
}
