using System.Globalization;
using System.Text;

namespace Windfall.Benchmarks;

/// <summary>A synthetic year of presolved domains in JAO's layout: twelve zones, one link, and a million rows.</summary>
internal static class PublishedSuite
{
    private const int Hours = 8760, RowsPerHour = 116, Elements = 600, Steps = 15;
    private static readonly string[] Zones = ["AT", "BE", "CZ", "DE", "FR", "HR", "HU", "NL", "PL", "RO", "SI", "SK"];
    private static readonly string[] Columns = ["ALBE", "ALDE", .. Zones];

    public static void Run(Bench bench)
    {
        var study = bench.Write("study.toml", """
            network = "network"
            market.coupling = "published"
            domain = { file = "domain.csv", links = { ALEGrO = ["ALBE", "ALDE"] } }
            """);
        var folder = Path.GetDirectoryName(study)!;
        WriteNetwork(Directory.CreateDirectory(Path.Combine(folder, "network")).FullName);
        WriteDomain(Path.Combine(folder, "domain.csv"));
        var year = bench.Tool(["run", study], repeats: 1);
        var size = new FileInfo(Path.Combine(folder, "domain.csv")).Length / 1e6;
        bench.Report($"a year of {Hours * RowsPerHour:N0} rows, {size:0} MB of CSV: time", year.Seconds, "s", atMost: 60);
        bench.Report("that year: memory", year.Megabytes, "MB", atMost: 500);
        var binding = File.ReadLines(Path.Combine(year.Output, "base", "constraints.csv")).Count() - 1.0;
        bench.Report("that year: limits that bind in an hour", binding / Hours, "");
        var stored = bench.Tool(["run", study, "--set", "battery=[{ name = 'b', bus = 'DE', capacity_mw = 2000, hours = 4 }]"], repeats: 1);
        bench.Report("with a battery, in windows: time against that", stored.Seconds / year.Seconds, "times");
        bench.Report("with a battery: memory", stored.Megabytes, "MB");
    }

    private static string Label(int hour) =>
        new DateTime(2030, 1, 1).AddHours(hour).ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    private static void WriteNetwork(string folder)
    {
        var random = new Random(1);
        void Write(string name, string header, IEnumerable<string> rows) =>
            File.WriteAllLines(Path.Combine(folder, $"{name}.csv"), rows.Prepend(header));
        Write("buses", "name,zone", Zones.Select(zone => $"{zone},{zone}"));
        Write("links", "name,bus0,bus1,p_nom,p_min_pu", ["ALEGrO,BE,DE,1000,-1"]);
        Write("loads", "name,bus", Zones.Select(zone => $"{zone},{zone}"));
        Write("generators", "name,bus,p_nom,marginal_cost",
            Zones.SelectMany(zone => Enumerable.Range(0, Steps).Select(k => $"{zone} {k},{zone},1000,{(10 * k) + random.Next(10)}")));
        var phase = Array.ConvertAll(Zones, _ => 7 * random.NextDouble());
        int Load(int hour, int z) =>
            (int)(7500 + (1500 * Math.Sin(hour * Math.PI / 12)) + (3000 * Math.Sin((hour / (20.0 + z)) + phase[z])));
        Write("loads-p_set", $"snapshot,{string.Join(',', Zones)}",
            Enumerable.Range(0, Hours)
                .Select(t => $"{Label(t)},{string.Join(',', Zones.Select((_, z) => Load(t, z) + random.Next(500)))}"));
    }

    /// <summary>Each hour has its own PTDFs and margins, and a tenth of the last hour's elements give way to others.</summary>
    private static void WriteDomain(string path)
    {
        var random = new Random(2);
        var usual = Enumerable.Range(0, Elements)
            .Select(_ => Array.ConvertAll(Columns, _ => 0.4 * Math.Pow((2 * random.NextDouble()) - 1, 3))).ToArray();
        int[] order = [.. Enumerable.Range(0, Elements)];
        using var file = new StreamWriter(path);
        file.WriteLine("Id;DateTimeUtc;Tso;CneName;CneEic;Direction;HubFrom;HubTo;ElementType;ContName;Presolved;Ram;Imax;U;Fmax;Frm;Fref;"
            + string.Join(';', Columns.Select(column => $"Ptdf_{column}")));
        var (row, culture) = (new StringBuilder(), CultureInfo.InvariantCulture);
        for (var (t, id) = (0, 0); t < Hours; t++)
        {
            for (var swap = 0; swap < RowsPerHour / 10; swap++)
            {
                var (a, b) = (random.Next(RowsPerHour), random.Next(Elements));
                (order[a], order[b]) = (order[b], order[a]);
            }

            var label = Label(t);
            foreach (var e in order[..RowsPerHour])
            {
                row.Clear().Append(culture, $"{++id};{label};TSO {e % 16};Substation {e / 2} - Substation {e / 2 + 7} 380.1;")
                    .Append(culture, $"10T-XX-YY-{e / 2:00000}X;{(e % 2 == 0 ? "DIRECT" : "OPPOSITE")};DE;FR;Line;")
                    .Append(culture, $"N-1 Substation {e % 97} - Substation {e % 89};True;{600 + random.Next(900)};2720;400;1884;188;311");
                foreach (var ptdf in usual[e])
                    row.Append(culture, $";{Math.Round(ptdf * (0.95 + (0.1 * random.NextDouble())), 5):0.#####}");
                file.WriteLine(row);
            }
        }
    }
}
