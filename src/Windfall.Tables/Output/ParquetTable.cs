using System.Buffers;
using Parquet;
using Parquet.Schema;

namespace Windfall.Tables.Output;

/// <summary>
/// Writes a table in row groups of one size, so that memory does not grow with the run and the file does not depend on the threads.
/// A column holds text or doubles, as the first rows show.
/// </summary>
internal sealed class ParquetTable : ITableWriter
{
    private const int CellsPerGroup = 1 << 18;

    // The file's footer is kept in memory and has an entry for each column in each group.
    private const int LeastRowsPerGroup = 1024;

    private readonly FileStream file;
    private readonly string[] names;
    private readonly int rowsPerGroup;
    private bool[]? isText;
    private string?[]?[] texts = [];
    private double[]?[] numbers = [];
    private double?[] optional = [];
    private int count;
    private ParquetWriter? writer;
    private DataField[] fields = [];
    private bool hasFailed;

    public ParquetTable(string path, string[] names)
    {
        // Unlike CSV, Parquet cannot hold a generator named "snapshot" beside the labels.
        HashSet<string> taken = [];
        for (var column = names.Length - 1; column >= 0; column--)
        {
            while (!taken.Add(names[column]))
                names[column] += "_";
        }

        (this.names, rowsPerGroup) = (names, Math.Max(LeastRowsPerGroup, CellsPerGroup / names.Length));
        file = new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
    }

    public ITableRows BeginRows() => new Rows(this);

    public void Dispose()
    {
        using (file)
        {
            // The fault that stopped the run is the one to report.
            if (!hasFailed)
                Write(isLast: true);
        }
    }

    private void Append(ReadOnlySpan<double> cells, List<(int At, string? Text)> words)
    {
        if (cells.IsEmpty)
            return;
        if (isText is null)
        {
            (isText, texts, numbers) = (new bool[names.Length], new string[names.Length][], new double[names.Length][]);
            words.ForEach(word => isText[word.At % names.Length] = true);
        }

        for (int start = 0, next = 0; start < cells.Length; start += names.Length)
        {
            Reserve(isText);
            for (var column = 0; column < names.Length; column++)
            {
                var text = next < words.Count && words[next].At == start + column ? words[next++].Text : null;
                var number = cells[start + column];
                if (texts[column] is { } own)
                    own[count] = text ?? (double.IsNaN(number) ? null : ParquetRows.TextOf(number));
                else
                    numbers[column]![count] = text is null ? number : throw new InvalidOperationException($"Text under {names[column]}.");
            }

            if (++count == rowsPerGroup)
                Write(isLast: false);
        }
    }

    private void Reserve(bool[] isText)
    {
        if (count < optional.Length)
            return;
        optional = new double?[Math.Min(rowsPerGroup, Math.Max(LeastRowsPerGroup, 8 * count))];
        for (var column = 0; column < names.Length; column++)
        {
            if (isText[column])
                Array.Resize(ref texts[column], optional.Length);
            else
                Array.Resize(ref numbers[column], optional.Length);
        }
    }

    private void Write(bool isLast)
    {
        hasFailed = true;
        try
        {
            WriteGroup(isLast).GetAwaiter().GetResult();
        }
        catch (ArgumentOutOfRangeException error) when (error.ParamName == "value")
        {
            throw CsvFormat.TooLarge(file.Name, error);
        }

        (hasFailed, count) = (false, 0);
    }

    private async Task WriteGroup(bool isLast)
    {
        if (writer is null)
        {
            Type TypeOf(int column) => isText?[column] == false ? typeof(double) : typeof(string);
            fields = [.. names.Select((name, column) => new DataField(name, TypeOf(column), isNullable: true))];
            writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), file);
        }

        if (count > 0)
        {
            using var group = writer.CreateRowGroup();
            for (var column = 0; column < names.Length; column++)
            {
                await (texts[column] is { } own
                    ? group.WriteAsync(fields[column], new ArraySegment<string?>(own, 0, count))
                    : group.WriteAsync<double>(fields[column], Optional(numbers[column]!)));
            }
        }

        if (isLast)
            await writer.DisposeAsync();
    }

    private ReadOnlyMemory<double?> Optional(double[] values)
    {
        for (var row = 0; row < count; row++)
            optional[row] = double.IsNaN(values[row]) ? null : values[row];
        return optional.AsMemory(0, count);
    }

    private sealed class Rows(ParquetTable table) : ITableRows
    {
        private readonly List<(int At, string? Text)> words = [];
        private double[] cells = ArrayPool<double>.Shared.Rent(1024);
        private int length;

        public void Add(Cell cell)
        {
            if (cell.IsText)
                words.Add((length, cell.Text));
            Add([cell.Number]);
        }

        public void Add(ReadOnlySpan<double> numbers)
        {
            if (length + numbers.Length > cells.Length)
            {
                var larger = ArrayPool<double>.Shared.Rent(2 * (length + numbers.Length));
                cells.AsSpan(0, length).CopyTo(larger);
                ArrayPool<double>.Shared.Return(cells);
                cells = larger;
            }

            foreach (var number in numbers)
                cells[length++] = FixedPoint.Round(number);
        }

        public void AddPrecise(ReadOnlySpan<double> numbers, int decimals)
        {
            Add(numbers);
            for (var i = 0; i < numbers.Length; i++)
                cells[length - numbers.Length + i] = Math.Round(numbers[i], decimals) + 0.0;
        }

        public void EndRow()
        {
            if (length % table.names.Length != 0)
                throw new InvalidOperationException("The row does not fill the table's columns.");
        }

        public void Commit()
        {
            table.Append(cells.AsSpan(0, length), words);
            ArrayPool<double>.Shared.Return(cells);
            cells = [];
        }
    }
}
