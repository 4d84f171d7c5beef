namespace Windfall.Tables.Output;

/// <summary>How result tables are encoded on disk.</summary>
internal interface ITableFormat
{
    /// <summary>With its dot.</summary>
    string Extension { get; }

    /// <summary>Starts a table in a file that must not exist yet.</summary>
    ITableWriter Create(string path, IEnumerable<string> columns);

    /// <summary>Reads a table back: its header and then its rows, as text.</summary>
    IEnumerable<string[]> Read(string path);
}

/// <summary>A table being written. Disposing it ends the file.</summary>
internal interface ITableWriter : IDisposable
{
    /// <summary>Starts a run of rows. Several threads may each fill one at once.</summary>
    ITableRows BeginRows();
}

internal interface ITableRows
{
    void Add(Cell cell);

    void Add(ReadOnlySpan<double> numbers);

    /// <summary>For numbers that are read again as input, and so keep more than the usual six decimals.</summary>
    /// <param name="decimals">At most 12.</param>
    void AddPrecise(ReadOnlySpan<double> numbers, int decimals) => Add(numbers);

    void EndRow();

    /// <summary>Appends the rows to the table, after which they cannot be used. One thread at a time.</summary>
    void Commit();
}
