using Windfall.Tables;
using Windfall.Tables.Workbooks;

namespace Windfall.Formats.Networks;

/// <summary>Opens a network as PyPSA exports it: a folder, a netCDF file, or a workbook with a sheet for each table.</summary>
internal static class NetworkSource
{
    public static ITableSource Open(string path, Place namedAt, InputLog log)
    {
        if (Directory.Exists(path))
            return new TableFolder(path, StrayTables.IsTable, log);
        var bytes = InputBytes.Read(path, log);
        if (bytes.AsSpan().StartsWith(InputBytes.HdfMark) || bytes is [(byte)'C', (byte)'D', (byte)'F', < 10, ..])
            return new NetCdfNetwork(path, bytes);
        if (bytes.AsSpan().StartsWith(InputBytes.ZipMark))
            return new Sheets(path, new Workbook(path, bytes), log);
        throw new InputException(
            namedAt,
            $"{path} is a file, but neither netCDF nor xlsx. Name a folder of tables, or what PyPSA's export_to_netcdf writes. "
            + "'windfall import' converts a MATPOWER case.");
    }

    /// <summary>Results written among a network's tables would be read as part of it.</summary>
    public static void RefuseAsResultsFolder(string path)
    {
        if (File.Exists(Path.Combine(path, "buses.csv")))
            throw new InputException(new Place(path), "this folder holds a network. Choose another --out, to keep the results apart.");
    }

    private sealed class Sheets(string path, Workbook book, InputLog log) : ITableSource
    {
        private readonly Dictionary<string, string> sheets = book.Sheets.GroupBy(sheet => sheet.Trim().ToLowerInvariant()).ToDictionary(
            alike => alike.Key,
            alike => alike.Count() == 1
                ? alike.First()
                : throw new InputException(new Place(path), $"Two sheets are named {Wording.Quote(alike.Key)}. Rename one."));

        public IReadOnlyCollection<string> Names => sheets.Keys;

        public Place PlaceOf(string name) => new($"{path}[{name}]");

        public Table Read(string name, ColumnChoice choose) => book.Read(sheets[name], PlaceOf(name).File, TableRequest.Of(choose), log);
    }
}
