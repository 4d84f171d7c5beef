using System.IO.Compression;
using System.Text;
using Windfall.Formats.Markets.Domains;
using Windfall.Tables;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Markets.Domains;

public sealed class DomainReadingTests : DomainTest
{
    private const string Csv = """
        Id;DateTimeUtc;Tso;CneName;CneEic;Direction;ContName;Presolved;Ram;Fmax;Ptdf_A;Ptdf_B;Ptdf_C;Ptdf_X_VH
        1;2030-01-01 00:00:00;T;"A; C";10T;OPPOSITE;N-1 A-B;True;240;300;0.6;0.3;0;
        2;2030-01-01 00:00:00;T;redundant;10T;DIRECT;BASECASE;False;1;300;0.6;0.3;0;
        3;2030-01-01 00:00:00;;Equality Constraint;NA;NA;NA;True;0;0;1;1;1;
        """;

    private const string Records = """
        [{ "id": 1, "dateTimeUtc": "2030-01-01T00:00:00Z", "cneName": "A; C", "direction": "OPPOSITE", "contName": "N-1 A-B",
           "contingencies": [{ "number": 1, "branchName": "A-B" }], "presolved": true, "ram": 240,
           "ptdf_A": 0.6, "ptdf_B": 0.3, "ptdf_C": 0, "ptdf_X_VH": null },
         { "presolved": false, "ram": 1, "dateTimeUtc": "2030-01-01T00:00:00Z", "cneName": "redundant", "ptdf_A": 0.6, "new": 1 }]
        """;

    [Theory]
    [InlineData(Csv)]
    [InlineData(Records)]
    [InlineData($$"""{ "data": {{Records}}, "rejected": false, "messages": [{ "ram": 0 }], "totalRowsWithFilter": 2, "skip": 0 }""")]
    public void JAOs_downloads_are_read_without_their_redundant_rows_and_empty_hubs(string text)
    {
        Table("snapshots", "snapshot|2030-01-01 01:00+01:00");
        Write("domain.csv", text);
        var study = Load(Published);
        Assert.Empty(study.Warnings);
        var outcome = study.Cases[0].Case.Run();
        AssertExample(outcome);
        Assert.Equal(("N-1 A-B", -1, 240), (outcome.Limit("A; C").Outage, outcome.Limit("A; C").Direction, outcome.Limit("A; C").MarginMw));
    }

    [Fact]
    public void A_download_that_lacks_pages_or_its_end_is_told_of()
    {
        Table("snapshots", "snapshot|2030-01-01 00:00Z");
        Write("domain.csv", $$"""{ "totalRowsWithFilter": 5000, "data": {{Records}} }""");
        Assert.Contains("2 of the 5000 rows", Assert.Single(Load(Published).Warnings));
        Write("domain.csv", Records[..^20]);
        AssertNames(Refusal(Published), "damaged or cut short after 1 records");
    }

    [Fact]
    public void A_folder_joins_its_files_whatever_the_order_of_their_columns()
    {
        Table("snapshots", "snapshot|one|two");
        Domain($"{Header}|one,r,240,0.6,0.3,0", "days/1.csv");
        Domain("C,B,A,margin,name,time|0,0.3,0.6,120,r,two", "days/2.csv");
        var outcome = Load("market.coupling = 'published'|domain.file = 'days'").Cases[0].Case.Run();
        Assert.Equal([400, 200], [outcome.NetPosition("A", 0), outcome.NetPosition("A", 1)], (a, b) => Math.Abs(a - b) < 1e-6);
        Domain($"{Header}|two,r,240,0.6,0.3,0", "days/3.csv");
        AssertNames(Refusal("market.coupling = 'published'|domain.file = 'days'"), "3.csv, row 2", "also has its rows in");
    }

    [Theory]
    [InlineData($"{Header},DE,FR|now,r,1,0,0,0,0,0", "", "row 1, column 'DE'", "fits no zone", "nor does 'FR'", "domain.ignore")]
    [InlineData($"{Header}|now,r,1,0,0,0", "domain.zones.AA = 'A'", "study.toml", "no column 'AA'", "'A', 'B', 'C'")]
    [InlineData($"{Header},D|now,r,1,0,0,0,0", "domain.zones.D = 'A'", "Zone 'A' has two columns")]
    [InlineData($"{Header},D|now,r,1,0,0,0,0", "domain.zones.D = 'E'", "no zone 'E'")]
    [InlineData($"{Header},D|now,r,1,0,0,0,0", "domain.ignore = ['D']|domain.fixed.D = 1", "already left out")]
    [InlineData($"{Header},D|now,r,1,0,0,0,0", "domain.links.dc = ['D', '']", "no link 'dc'")]
    [InlineData($"{Header}|now,r,1,0,0,0", "domain.fixed.A = 1", "has a bus or zone 'A'")]
    [InlineData($"{Header},A|now,r,1,0,0,0,0", "", "column 'A'", "twice")]
    [InlineData("DateTime,name,A,B|now,r,0,0", "", "no column for the margin")]
    [InlineData($"{Header}|now,r,,0,0,0", "", "row 2, column 'ram'", "no margin")]
    [InlineData($"{Header}|now,r,1,60,30,0", "", "row 2, column 'A'", "60 cannot be a PTDF")]
    [InlineData($"{Header}|now,r,1,0,x,0", "", "row 2, column 'B'", "not a number")]
    [InlineData($"{Header},Presolved|now,r,1,0,0,0,false|then,r,1,0,0,0,true", "", "no presolved rows for snapshot 'now'")]
    [InlineData($"{Header},Presolved|now,r,1,0,0,0,false", "", "No row of the domain is presolved")]
    [InlineData($"{Header},Presolved|now,r,1,0,0,0,perhaps", "", "row 2, column 'Presolved'")]
    [InlineData(Header, "", "no rows")]
    public void A_fault_is_named(string rows, string more, params string[] words)
    {
        Domain(rows);
        AssertNames(Refusal(Published + more), words);
    }

    [Theory]
    [InlineData("csv", "")]
    [InlineData("csv", "gz")]
    [InlineData("csv", "zip")]
    [InlineData("json", "")]
    public void A_large_file_is_the_same_in_pieces_as_whole(string format, string archive)
    {
        var path = Large(format, archive, faultyRow: -1);
        InputLog wholeLog = new(), pieceLog = new();
        var (whole, pieces) = (new DomainFiles([path], null, wholeLog).Files[0], new DomainFiles([path], null, pieceLog, 400).Files[0]);
        Assert.Equal(500, pieces.Times.Sum(time => time.Rows.Count));
        Assert.Equal(wholeLog.Inputs, pieceLog.Inputs);
        Assert.All(whole.Times.Zip(pieces.Times, (one, other) => (one.Rows, Other: other.Rows)), pair =>
        {
            Assert.Equal(pair.Rows.Place, pair.Other.Place);
            Assert.Equal(pair.Rows.Limits, pair.Other.Limits);
            Assert.Equal([.. pair.Rows.MarginMw, .. pair.Rows.Ptdfs], (double[])[.. pair.Other.MarginMw, .. pair.Other.Ptdfs]);
        });
    }

    [Fact]
    public void A_fault_in_a_late_piece_has_its_line()
    {
        var path = Large("csv", "", faultyRow: 400);
        var error = Assert.Throws<InputException>(() => new DomainFiles([path], null, new InputLog(), 400));
        Assert.Equal(Array.FindIndex(File.ReadAllLines(path), line => line.Contains("oops")) + 1, error.Row);
    }

    private string Large(string format, string archive, int faultyRow)
    {
        var random = new Random(1);
        var rows = Enumerable.Range(0, 500).Select(row =>
            (Time: $"2030-01-01T{row / 25:00}:00Z", Name: row % 7 == 0 ? "Süd;\\n2" : $"r{row % 25}",
                Ram: row == faultyRow ? "oops" : $"{row}",
                Ptdf: $"0.{random.Next()}"));
        var text = format == "csv"
            ? "time;name;ram;A\r\n" + string.Join("\r\n", rows.Select(r => $"{r.Time};\"{r.Name.Replace("\\n", "\n")}\";{r.Ram};{r.Ptdf}"))
            : $"[{string.Join(",\n", rows.Select(r => $$"""{"time":"{{r.Time}}","name":"{{r.Name}}","ram":{{r.Ram}},"A":{{r.Ptdf}}}"""))}]";
        using var file = File.Create(PathOf("large"));
        using var zip = archive == "zip" ? new ZipArchive(file, ZipArchiveMode.Create) : null;
        using var stream = zip?.CreateEntry("large.csv").Open()
            ?? (archive == "gz" ? new GZipStream(file, CompressionLevel.Fastest) : file);
        stream.Write([.. Encoding.UTF8.Preamble, .. Encoding.UTF8.GetBytes(text)]);
        return file.Name;
    }
}
