using Windfall.Tables.Workbooks;

namespace Windfall.Tables;

/// <summary>Where every table is read. A file's first bytes say what it is, since its name often does not.</summary>
internal static class TableFile
{
    /// <param name="sheet">The sheet to take if the file is a workbook. It wins over the study's settings for the file.</param>
    public static Table Read(string path, ColumnChoice choose, InputLog log, string? sheet = null) =>
        Read(path, TableRequest.Of(choose), log, sheet);

    public static Table Read(string path, TableRequest request, InputLog log, string? sheet = null) =>
        Read(path, Archive.Unpack(InputBytes.Read(path, log), path), request, log, sheet);

    /// <param name="bytes">The file's, out of any archive.</param>
    public static Table Read(string path, byte[] bytes, TableRequest request, InputLog log, string? sheet)
    {
        if (bytes.AsSpan().StartsWith(InputBytes.ZipMark))
        {
            var book = new Workbook(path, bytes);
            return book.Read(book.Choose(sheet ?? log.Settings.For(path).Sheet, log), path, request, log);
        }

        if (bytes.AsSpan().StartsWith("PAR1"u8) && (bytes.AsSpan().EndsWith("PAR1"u8) || bytes.Contains((byte)0)))
            return ParquetFile.Read(path, bytes, request);
        if (bytes.AsSpan().StartsWith(InputBytes.HdfMark) || bytes is [(byte)'C', (byte)'D', (byte)'F', < 9, ..])
            throw new InputException(new Place(path), "This is netCDF, which is read only as a whole network. Save the table as CSV.");
        var text = TextFile.Decode(bytes, path, log);
        return OtherFormat(text.AsSpan().TrimStart(" \t\r\n"u8)) is { } format
            ? throw new InputException(new Place(path), $"This is {format}, not a table. Download or save it as CSV or xlsx.")
            : CsvFile.Read(path, text, request, log);
    }

    private static string? OtherFormat(ReadOnlySpan<byte> text)
    {
        var start = string.Concat(System.Text.Encoding.UTF8.GetString(text[..Math.Min(text.Length, 40)]).Where(c => !char.IsWhiteSpace(c)));
        bool Has(params string[] marks) => Array.Exists(marks, mark => start.StartsWith(mark, StringComparison.OrdinalIgnoreCase));
        return Has("<!doctype", "<html", "<table", "<meta") ? "a web page" : Has("<?xml") ? "XML" : Has("{\"", "[{", "[[") ? "JSON" : null;
    }
}
