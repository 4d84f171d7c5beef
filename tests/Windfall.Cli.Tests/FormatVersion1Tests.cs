using System.Globalization;
using Windfall.Formats;
using Windfall.Reports.Data;
using Windfall.Tables.Output;
using Windfall.Tests;

namespace Windfall.Cli.Tests;

/// <summary>A study and its results as the first version wrote them must keep working. Each test takes a copy.</summary>
public sealed class FormatVersion1Tests : IDisposable
{
    private static readonly string Stored = Path.Combine(Repository.Root, "tests", "fixtures", "version-1");
    private readonly Scratch copy = new();

    public FormatVersion1Tests()
    {
        foreach (var file in Directory.GetFiles(Stored, "*", SearchOption.AllDirectories))
        {
            var target = copy.PathOf(Path.GetRelativePath(Stored, file));
            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            File.Copy(file, target);
        }
    }

    private string Results => copy.PathOf("results");

    public void Dispose() => copy.Dispose();

    [Fact]
    public void The_study_gives_the_stored_numbers_without_a_warning()
    {
        Assert.Equal(new(0, "", ""), Tool.Invoke("run", copy.Root, "--out", copy.PathOf("fresh"), "--quiet"));
        AssertHoldsStoredTables(copy.PathOf("fresh"));
    }

    [Theory]
    [InlineData("--resume")]
    [InlineData("--case", "nodal")]
    public void The_study_runs_into_the_stored_results(params string[] options)
    {
        Succeed(["run", copy.Root, "--out", Results, .. options]);
        AssertHoldsStoredTables(Results);
    }

    [Fact]
    public void The_stored_results_explain_a_price()
    {
        var text = Succeed("explain", Results, "--case", "nodal", "--zone", "A2", "--snapshot", "2030-01-01 02:00");
        Assert.Contains("the price in A2 is 50.00 per MWh", text);
        Assert.Contains("gas sells 700.0 of 3,000.0 MW", text);
    }

    [Fact]
    public void The_stored_results_merge_into_a_summary_and_a_report()
    {
        Succeed("merge", Results, "--out", copy.PathOf("merged"));
        AssertHoldsStoredTables(copy.PathOf("merged"));
        var page = File.ReadAllText(copy.PathOf("merged/report.html"));
        foreach (var file in new[] { "report-market.bin", "report-tables.bin" })
        {
            var parts = PartFile.Read(Path.Combine(Results, "offshore-zone", file));
            Assert.NotEmpty(parts);
            Assert.All(parts, part => Assert.Contains(Convert.ToBase64String(part.Read()!.Single()), page));
        }
    }

    [Fact]
    public void The_library_reads_the_stored_results()
    {
        var results = StudyResults.Open(Results);
        Assert.Equal(["nodal", "offshore-zone", "home-market"], results.Cases.Select(one => one.Name));
        Assert.Equal([35, 20, 20, 0], results["nodal"].ReadTable("zones-price").Numbers("hub"));
        Assert.Equal(170 * 35 + 550 * 20 + 925 * 20, results["nodal"].Summary["offshore_market_revenue"]);
        Assert.All(results.Cases, one => Assert.All(one.Tables, table => Assert.NotEmpty(one.ReadTable(table).Columns)));
    }

    private static string Succeed(params string[] args)
    {
        var outcome = Tool.Invoke(args);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome.Out;
    }

    // Later versions may add files and columns. Files round to six decimals, so the last may differ by one.
    private static void AssertHoldsStoredTables(string folder)
    {
        var stored = Path.Combine(Stored, "results");
        var tables = Directory.GetFiles(stored, "*.csv", SearchOption.AllDirectories);
        Assert.NotEmpty(tables);
        foreach (var table in tables.Select(path => Path.GetRelativePath(stored, path)))
        {
            string[][] was = [.. CsvFormat.Instance.Read(Path.Combine(stored, table))];
            string[][] now = [.. CsvFormat.Instance.Read(Path.Combine(folder, table))];
            Assert.True(was.Length == now.Length, $"{table} had {was.Length} rows, and has {now.Length}.");
            foreach (var (column, heading) in was[0].Index())
            {
                var place = Array.IndexOf(now[0], heading);
                Assert.True(place >= 0, $"{table} has lost the column {heading}.");
                foreach (var (before, after) in was.Zip(now, (old, fresh) => (old[column], fresh[place])))
                {
                    var isSame = before == after || Math.Abs(Number(before) - Number(after)) < 1.5e-6;
                    Assert.True(isSame, $"In {table}, {heading} was {before}, and is {after}.");
                }
            }
        }
    }

    private static double Number(string cell) => double.TryParse(cell, CultureInfo.InvariantCulture, out var number) ? number : double.NaN;
}
