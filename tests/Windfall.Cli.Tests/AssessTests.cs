using System.Globalization;
using Windfall.Cli.Tests.Manual;
using Windfall.Cli.Tests.Sweeps;
using Windfall.Tests;

namespace Windfall.Cli.Tests;

public sealed class AssessTests : IDisposable
{
    private static readonly string[] Short = ["--set", "snapshots.count=6"];
    private static readonly string[] RunFiles = ["summary.csv", "projects.csv", "project-countries.csv", "home-market/transfers.csv"];
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void One_cable_between_two_zones_comes_out_as_the_manual_works_it_on_paper()
    {
        var outcome = Tool.Invoke("assess", OnPaper(), "--out", tool.Results);
        Assert.Equal(0, outcome.Code);
        Assert.Contains("covers 1 h, and its figures are multiplied by 8,760", outcome.Error);
        const string Countries = "project-countries.csv";
        Near.Equal([-1000 * 8760, 0], Column(Countries, "consumer_surplus_change"));
        Near.Equal([1500 * 8760, 0], Column(Countries, "producer_surplus_change"));
        Near.Equal([1500 * 8760, 1500 * 8760], Column(Countries, "congestion_income_change"));
        Near.Equal([0, -36 * 8760], Column(Countries, "co2_tonnes_change"));
        Near.Equal([-44.8e6, 210.24e6], Column(Countries, "npv"));
        Near.Equal([0, 165.44e6], Column(Countries, "npv_after_transfer"));
        Assert.Equal("project,method,from,to,amount\ncable,toot,B,A,44800000\n", tool.Read("base/transfers.csv"));
        Near.Equal([385.44 / 220], Column("projects.csv", "benefit_cost_ratio"));
    }

    [Fact]
    public void Years_are_discounted_and_only_the_excess_of_the_societal_price_counts()
    {
        string[] terms = ["assessment.years=2", "assessment.discount_rate=0.25", "market.co2_price=15"];
        var outcome = Tool.Invoke(["assess", OnPaper(), "--out", tool.Results, .. terms.SelectMany(term => new[] { "--set", term })]);

        // Two years at 25% are worth 0.8 + 0.64. B's 1,860 an hour can give 90%, which is less than A's loss.
        Near.Equal([(1.44 * 8760 * (3500 + 360)) - 202.88e6], Column("projects.csv", "npv"));
        Near.Equal([202.88e6 - (1.44 * 8760 * (2000 + (0.9 * 1860)))], Column("projects.csv", "uncovered_loss"));
        Assert.Contains("Cost sharing cannot make the losers of 'cable' whole", outcome.Error);
        Assert.Contains("Loss not", outcome.Out);
    }

    [Theory]
    [InlineData("csv")]
    [InlineData("parquet")]
    public void Shards_merge_into_what_one_run_writes_and_prints(string format)
    {
        var study = tool.New("assessment", withSuggestions: true);
        string[] run = ["assess", study, .. Short, "--format", format, "--set", "assessment.methods=pint"];
        var whole = Tool.Invoke([.. run, "--out", tool.Results]);
        string[] parts = [tool.Files.PathOf("1"), tool.Files.PathOf("2")];
        Assert.All([0, 1], i => Assert.Equal(0, Tool.Invoke([.. run, "--out", parts[i], "--shard", $"{i + 1}/2"]).Code));
        var merged = Tool.Invoke(["merge", .. parts, "--out", tool.Files.PathOf("merged")]);
        Assert.Equal((0, 0, whole.Out), (whole.Code, merged.Code, merged.Out));
        Assert.Contains("Danish hub, pint", merged.Out);
        Assert.All(RunFiles[..3], file => Assert.Equal(tool.Read(file), File.ReadAllText(tool.Files.PathOf($"merged/{file}"))));
        Assert.Contains("Skipped 2 finished cases", Tool.Invoke([.. run, "--out", tool.Results, "--resume"]).Error);
    }

    [UnixFact]
    public void It_runs_on_Slurm()
    {
        using var slurm = new FakeSlurm();
        var local = Tool.Invoke(["assess", .. Short, "--out", tool.Files.PathOf("local")]);
        var remote = slurm.Run(["assess", .. Short, "--out", tool.Results, "--executor", "slurm"]);
        Assert.Equal((0, local.Out), (remote.Code, remote.Out));
        Assert.All(RunFiles, file => Assert.Equal(File.ReadAllText(tool.Files.PathOf($"local/{file}")), tool.Read(file)));
    }

    [Fact]
    public void Check_lists_the_projects_and_counts_the_grids()
    {
        var outcome = Tool.Invoke(["check", tool.New("assessment", withSuggestions: true), .. Short]);
        Assert.Contains("Danish hub: 3 links (", outcome.Out);
        Assert.Contains("1 generator ('Jutland West'); 12,000 million, and 240 a year, paid by DK 100%", outcome.Out);
        Assert.Contains("clears 10 distinct grids", outcome.Out);
    }

    [Fact]
    public void A_study_without_projects_is_refused_and_nothing_is_written()
    {
        var outcome = Tool.Invoke("assess", tool.Study, "--out", tool.Results);
        Assert.Equal(2, outcome.Code);
        Assert.Contains("There is no [assessment] table", outcome.Error);
        Assert.False(Directory.Exists(tool.Results));
    }

    private string OnPaper()
    {
        foreach (var block in new Page("docs/assessment.md").Blocks)
            block.Marks["save"].ToList().ForEach(path => tool.Files.Write(path, block.Text));
        return tool.Files.PathOf("cable");
    }

    private IEnumerable<double> Column(string file, string name)
    {
        var rows = Array.ConvertAll(tool.Read(file).Trim().Split('\n'), row => row.Split(','));
        return rows[1..].Select(row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture));
    }
}
