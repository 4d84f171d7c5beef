using System.Text;
using Parquet;
using Parquet.Schema;

namespace Windfall.Tables.Output;

/// <summary>Reads a result table back, a row group at a time.</summary>
internal static class ParquetRows
{
    /// <summary>The header and then the rows, with the text that the CSV file would have.</summary>
    public static IEnumerable<string[]> Read(Stream file, string path)
    {
        var reader = Guard(path, () => ParquetReader.CreateAsync(file));
        var fields = reader.Schema.GetDataFields();
        yield return Array.ConvertAll(fields, field => field.Name);
        for (var group = 0; group < reader.RowGroupCount; group++)
        {
            var (count, columns) = Guard(path, () => ReadGroup(reader, group, fields, path));
            for (var row = 0; row < count; row++)
                yield return Array.ConvertAll(columns, column => column(row));
        }
    }

    public static string TextOf(double number)
    {
        Span<byte> digits = stackalloc byte[FixedPoint.MaxLength];
        return Encoding.ASCII.GetString(digits[..FixedPoint.Write(number, digits)]);
    }

    // A domain's margins and PTDFs keep more than six decimals.
    private static string StoredText(double number)
    {
        if (FixedPoint.Round(number).Equals(number))
            return TextOf(number);
        Span<byte> digits = stackalloc byte[FixedPoint.MaxLength];
        return Encoding.ASCII.GetString(digits[..FixedPoint.WritePrecise(number, 12, digits)]);
    }

    private static async Task<(int Count, Func<int, string>[] Columns)> ReadGroup(
        ParquetReader reader, int index, DataField[] fields, string path)
    {
        using var group = reader.OpenRowGroupReader(index);
        Limits.CheckTable(new Place(path), group.RowCount, fields.Length);
        var columns = new Func<int, string>[fields.Length];
        foreach (var (at, field) in fields.Index())
        {
            if (field.ClrType == typeof(double))
            {
                var numbers = new double?[group.RowCount];
                await group.ReadAsync<double>(field, numbers.AsMemory());
                columns[at] = row => StoredText(numbers[row] ?? double.NaN);
            }
            else
            {
                var texts = new string?[group.RowCount];
                await group.ReadAsync(field, texts.AsMemory());
                columns[at] = row => texts[row] ?? "";
            }
        }

        return ((int)group.RowCount, columns);
    }

    // The library reports a damaged file with exceptions of many types.
    private static T Guard<T>(string path, Func<Task<T>> read)
    {
        try
        {
            return read().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(new Place(path), "this file is damaged, or is not as Windfall wrote it. Run the case again.");
        }
    }
}
