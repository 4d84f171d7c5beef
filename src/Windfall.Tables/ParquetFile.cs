using System.Globalization;
using System.Numerics;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Parquet;
using Parquet.Schema;

namespace Windfall.Tables;

/// <summary>Reads a Parquet file as the table that pandas would show: with its index first. Rows are counted from 1.</summary>
internal static partial class ParquetFile
{
    public static Table Read(string path, byte[] bytes, TableRequest request)
    {
        var file = new Place(path);
        var reader = Guard(file, () => ParquetReader.CreateAsync(new MemoryStream(bytes, writable: false)));
        var fields = Guard(file, () => Task.FromResult(IndexFirst(reader)));
        var rows = Guard(file, () => Task.FromResult(reader.RowGroups.Sum(group => group.RowCount)));
        if (fields is [] || rows < 0)
            throw new InputException(file, "The file is empty. Export it again, or remove it.");
        Limits.CheckTable(file, rows, fields.Length);

        // A column is decoded whole, so one that was looked at is kept.
        var columns = new Array?[fields.Length];
        Array Column(int at) => columns[at] ??= Guard(file, () => ReadColumn(reader, fields[at], (int)rows));
        var header = Array.ConvertAll(fields, field => Heading(field.Name));
        string[][] sample = [.. Enumerable.Range(0, request.IsTimed ? (int)Math.Min(rows, request.RowsToLookAt) : 0)
            .Select(row => fields.Select((_, at) => Text(Column(at), row)).ToArray())];
        var table = new Table(
            path, 0, header, [.. Enumerable.Range(1, (int)rows)], new string[header.Length][], new double[header.Length][]);
        foreach (var (at, kind) in request.Choose(new(header, sample, [])).Index().Where(column => column.Item != CellKind.Skip))
        {
            if (kind == CellKind.Text)
                table.Texts[at] = Array.ConvertAll(table.Lines, line => Text(Column(at), line - 1));
            else
                table.Numbers[at] = Column(at) as double[] ?? Parse((string[])Column(at), table, at, kind);
        }

        return table;
    }

    private static DataField[] IndexFirst(ParquetReader reader)
    {
        var pandas = reader.CustomMetadata.TryGetValue("pandas", out var json) ? JsonNode.Parse(json)?["index_columns"] as JsonArray : null;
        var index = pandas?.OfType<JsonValue>().Select(name => name.ToString()).ToList() ?? [];
        return [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)
            .OrderBy(field => index.IndexOf(field.Name) is >= 0 and var at ? at : index.Count)];
    }

    // pandas writes an index with no name as __index_level_0__, and a heading of two rows as ('upper', 'lower').
    private static string Heading(string name) => name.StartsWith("__index_level_", StringComparison.Ordinal) ? ""
        : Levels().Match(name) is { Success: true } levels ? string.Join(' ', levels.Groups[1].Captures).Trim()
        : name.Trim();

    private static string Text(Array column, int row) => column is string[] texts ? texts[row]
        : ((double[])column)[row] is var number && double.IsNaN(number) ? ""
        : number.ToString(CultureInfo.InvariantCulture);

    private static double[] Parse(string[] cells, Table table, int column, CellKind kind)
    {
        try
        {
            var withGaps = Array.ConvertAll(cells, cell => kind != CellKind.Number && NumberReader.IsGap(cell) ? "" : cell);
            return MemoryTables.Parse(withGaps, table, column);
        }
        catch (InputException fault) when (kind == CellKind.NumberOrText)
        {
            table.Faults[column] = fault;
            return Array.ConvertAll(cells, cell => double.TryParse(cell, CultureInfo.InvariantCulture, out var one) ? one : double.NaN);
        }
    }

    /// <returns>A <c>double[]</c> or a <c>string[]</c>.</returns>
    private static async Task<Array> ReadColumn(ParquetReader reader, DataField field, int rows)
    {
        async Task<TOut[]> All<TCell, TOut>(Func<ParquetRowGroupReader, Memory<TCell>, ValueTask> read, Converter<TCell, TOut> convert)
        {
            var cells = new TCell[rows];
            for (int index = 0, start = 0; index < reader.RowGroupCount; index++)
            {
                using var group = reader.OpenRowGroupReader(index);
                if (group.RowCount > 0)
                    await read(group, cells.AsMemory(start, (int)group.RowCount));
                start += (int)group.RowCount;
            }

            return Array.ConvertAll(cells, convert);
        }

        Task<TOut[]> Values<T, TOut>(Converter<T, TOut> convert, TOut missing)
            where T : struct => field.IsNullable
                ? All<T?, TOut>((group, cells) => group.ReadAsync(field, cells), cell => cell is { } value ? convert(value) : missing)
                : All<T, TOut>((group, cells) => group.ReadAsync(field, cells), convert);
        Task<double[]> Numbers<T>()
            where T : struct, INumberBase<T> => Values<T, double>(double.CreateSaturating, double.NaN);

        var format = field is DateTimeDataField { DateTimeFormat: DateTimeFormat.Date } ? "yyyy-MM-dd"
            : field.SchemaElement?.LogicalType?.TIMESTAMP?.IsAdjustedToUTC == true ? "yyyy-MM-dd HH:mm:ss'+00:00'"
            : "yyyy-MM-dd HH:mm:ss";
        return Type.GetTypeCode(field.ClrType) switch
        {
            TypeCode.Double => await Numbers<double>(),
            TypeCode.Single => await Numbers<float>(),
            TypeCode.Decimal => await Numbers<decimal>(),
            _ when field is TimeDataField time => field.ClrType == typeof(int)
                ? await Values<int, string>(count => Clock(count, time), "")
                : await Values<long, string>(count => Clock(count, time), ""),
            TypeCode.Int64 => await Numbers<long>(),
            TypeCode.Int32 => await Numbers<int>(),
            TypeCode.Int16 => await Numbers<short>(),
            TypeCode.SByte => await Numbers<sbyte>(),
            TypeCode.UInt64 => await Numbers<ulong>(),
            TypeCode.UInt32 => await Numbers<uint>(),
            TypeCode.UInt16 => await Numbers<ushort>(),
            TypeCode.Byte => await Numbers<byte>(),
            TypeCode.Boolean => await Values<bool, string>(flag => flag ? "True" : "False", ""),
            TypeCode.DateTime => await Values<DateTime, string>(time => time.ToString(format, CultureInfo.InvariantCulture), ""),
            _ when field.ClrType == typeof(string) || field.ClrType == typeof(ReadOnlyMemory<char>) =>
                await All<string?, string>((group, cells) => group.ReadAsync(field, cells), text => text?.Trim() ?? ""),
            // Such as a geometry. Whatever needs the column will say that this is no number, name or time.
            _ => Enumerable.Repeat("(binary)", rows).ToArray(),
        };
    }

    private static string Clock(long count, TimeDataField field)
    {
        var perSecond = field.Precision switch { TimeUnitPrecision.Millis => 1e3, TimeUnitPrecision.Micros => 1e6, _ => 1e9 };
        return TimeSpan.FromSeconds(Math.Round(count / perSecond)).ToString("c", CultureInfo.InvariantCulture);
    }

    // The library reports a damaged file with exceptions of many types.
    private static T Guard<T>(Place file, Func<Task<T>> read)
    {
        try
        {
            return read().GetAwaiter().GetResult();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw new InputException(
                file, $"The Parquet file is damaged or of an unusual kind. Export it again, or as CSV. ({Wording.OneLine(error.Message)})");
        }
    }

    [GeneratedRegex(@"^\((?:'([^']*)'(?:, )?){2,}\)$")]
    private static partial Regex Levels();
}
