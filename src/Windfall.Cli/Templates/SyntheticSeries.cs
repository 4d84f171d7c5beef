using System.Globalization;
using nietras.SeparatedValues;
using Windfall.Tables.Output;
using Windfall.Wind;

namespace Windfall.Cli.Templates;

/// <summary>Adds a synthetic year to a network folder: wind and sun by each generator's carrier, and load around each p_set.</summary>
internal static class SyntheticSeries
{
    private const int Seed = 2030;
    private const int Hours = 8760;

    private static readonly DateTime Start = new(2030, 1, 1);

    private static readonly string[] Labels =
        [.. Enumerable.Range(0, Hours).Select(hour => Start.AddHours(hour).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture))];

    public static void Write(string folder)
    {
        var sites = Sites(folder);
        var generators = Read(folder, "generators", "name", "bus", "carrier");
        var wind = generators.FindAll(unit => unit[2].EndsWith("wind", StringComparison.Ordinal));
        var solar = generators.FindAll(unit => unit[2] == "solar");
        var loads = Read(folder, "loads", "name", "bus", "p_set");

        WriteSeries(folder, "snapshots", ["objective"], [[.. Labels.Select(_ => 1.0)]], decimals: 0);

        var windPu = SyntheticYear.Wind([.. wind.Select(unit => (sites[unit[1]], unit[2] == "offshore wind"))], Start.Year, Hours);
        var solarPu = SyntheticYear.Sun([.. solar.Select(unit => sites[unit[1]])], Hours, Seed + 1);
        var names = wind.Concat(solar).Select(unit => unit[0]);
        WriteSeries(folder, "generators-p_max_pu", names, [.. windPu, .. solarPu], decimals: 3);

        var loadMw = SyntheticYear.Load([.. loads.Select(load => (sites[load[1]], Number(load[2])))], Start.DayOfWeek, Hours, Seed + 2);
        WriteSeries(folder, "loads-p_set", loads.Select(load => load[0]), loadMw, decimals: 0);
    }

    /// <summary>Adds inflow around each storage unit's mean.</summary>
    public static void WriteInflow(string folder)
    {
        var (sites, units) = (Sites(folder), Read(folder, "storage_units", "name", "bus", "inflow"));
        var inflowMw = SyntheticYear.Inflow([.. units.Select(unit => (sites[unit[1]], Number(unit[2])))], Hours, Seed + 3);
        WriteSeries(folder, "storage_units-inflow", units.Select(unit => unit[0]), inflowMw, decimals: 0);
    }

    private static Dictionary<string, Site> Sites(string folder) =>
        Read(folder, "buses", "name", "x", "y").ToDictionary(bus => bus[0], bus => new Site(Number(bus[1]), Number(bus[2])));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static List<string[]> Read(string folder, string table, params string[] columns)
    {
        using var reader = Sep.New(',').Reader().FromFile(Path.Combine(folder, table + ".csv"));
        List<string[]> rows = [];
        foreach (var row in reader)
            rows.Add(row[columns].ToStringsArray());
        return rows;
    }

    private static void WriteSeries(string folder, string table, IEnumerable<string> names, double[][] series, int decimals)
    {
        using var writer = CsvFormat.Instance.Create(Path.Combine(folder, table + ".csv"), ["snapshot", .. names]);
        var rows = writer.BeginRows();
        var values = new double[series.Length];
        var scale = Math.Pow(10, decimals);
        for (var hour = 0; hour < Hours; hour++)
        {
            for (var i = 0; i < values.Length; i++)
                values[i] = Math.Round(series[i][hour] * scale) / scale;
            rows.Add(Labels[hour]);
            rows.Add(values);
            rows.EndRow();
        }

        rows.Commit();
    }
}
