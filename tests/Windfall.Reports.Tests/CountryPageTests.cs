using static Windfall.Reports.Tests.Csv;

namespace Windfall.Reports.Tests;

public sealed class CountryPageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task Countries_and_carriers_are_those_of_the_files_and_operators_pay_the_bill()
    {
        await using var report = await Open(["run", "--set", "snapshots.count=48", "--set", "redispatch.down_compensation=5"]);
        await report.Choose(".toolbar", "Case", "home-market");
        var changes = Result("country-comparison.csv").Where(row => row["case"] == "home-market")
            .OrderByDescending(row => Number(row["welfare_change"])).ToList();
        var parts = await report.Download("country-parts");
        AssertClose(changes.Column("welfare_change"), parts.Column("Welfare (EUR)"), 1e-3);
        AssertClose(changes.Column("redispatch_payments_change").Select(x => -x), parts.Column("Paying for redispatch (EUR)"), 1e-3);
        Assert.Equal(6, (await report.Texts("#country-map text")).Length);
        Assert.Equal(7, (await report.Texts("#country-map .land")).Length);

        await report.Choose("#carriers", "Country", "DE");
        var carriers = Result("home-market/carriers.csv").Where(row => row["country"] == "DE").Column("output_mwh").OrderDescending();
        AssertClose(carriers, (await report.Download("carriers")).Column("Output (MWh)"));

        // No money is left over for "Others", and the farms have what redispatch pays them.
        var (summary, split) = (Result("summary.csv"), await report.Download("welfare-split"));
        double[] Sum(string a, int sign, string b) => [.. summary.Column(a).Zip(summary.Column(b), (x, y) => x + (sign * y))];
        Assert.DoesNotContain("Others (EUR)", split[0].Keys);
        Assert.Contains(summary.Column("offshore_redispatch_surplus"), surplus => surplus > 1000);
        AssertClose(Sum("congestion_rent", -1, "redispatch_payments"), split.Column("Grid operators (EUR)"), 1e-3);
        AssertClose(Sum("offshore_total_revenue", 1, "offshore_redispatch_surplus"), split.Column("Offshore farms (EUR)"), 1e-3);
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task The_built_in_study_says_what_it_assumes_and_what_perfect_redispatch_would_give()
    {
        await using var report = await Open(["run", "--set", "snapshots.count=48"], width: 400);
        var findings = await report.Text("#findings");
        Assert.Contains("rest on assumptions: redispatch, except in", findings);
        Assert.Matches("offshore-zone and home-market are then .* apart; with perfect redispatch they are level", findings);
        var welfare = Result("summary.csv").Column("welfare");
        var lost = (await report.Download("against-perfect")).Column("Welfare lost (EUR)");
        AssertClose([welfare[4] - welfare[2], welfare[5] - welfare[3]], lost, 1e-3);
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task An_assessment_shows_each_countrys_net_benefit_and_the_transfers()
    {
        await using var report = await Open(["assess", "--set", "snapshots.count=24"]);
        Assert.Contains("Less than a year is scaled up", await report.Text("#findings"));
        var worth = await report.Download("project-worth");
        AssertClose(Result("projects.csv").Column("npv"), worth.Column("Net present value (EUR)"), 1e-3);
        await report.Choose(".toolbar", "Case", "offshore-zone");
        await report.Choose(".toolbar", "Project", "Dogger Bank cable");
        await report.Choose(".toolbar", "Method", "TOOT");
        static bool Chosen(Dictionary<string, string> row) => (row["project"], row["method"]) is ("Dogger Bank cable", "toot");
        var rows = Result("offshore-zone/project-countries.csv").Where(Chosen).OrderBy(row => row["country"]).ToList();
        async Task<double[]> Shown(string figure, string column) =>
            (await report.Download(figure)).OrderBy(row => row["Country"]).Column(column);
        AssertClose(rows.Column("npv"), await Shown("net-benefit", "Dogger Bank cable (EUR)"), 1e-3);
        AssertClose(rows.Column("yearly_benefit"), await Shown("benefit-parts", "Benefit (EUR)"), 1e-3);
        AssertClose(rows.Column("transfer"), await Shown("cost-sharing", "Transfer (EUR)"), 1e-3);
        var payers = Result("offshore-zone/transfers.csv").Where(Chosen).Select(row => row["from"]).Distinct().ToList();
        Assert.NotEmpty(payers);
        Assert.Equal(payers, await report.Texts("#cost-sharing .findings strong"));
        Assert.Equal(["Dogger Bank-IJmuiden Ver"], await report.Texts("#project-map path[stroke-width='4.5'] title"));
        await report.UseEveryControl();
    }

    [BrowserFact]
    public async Task An_assessment_on_a_grid_with_no_place_keeps_names_as_text()
    {
        const string Name = "<b>=1+1";
        Tool.Files.Write("grid/buses.csv", $"name,zone\nA,{Name}\nB,B\n");
        Tool.Files.Write("grid/generators.csv", "name,bus,p_nom,marginal_cost\na,A,100,10\nb,B,100,50\n");
        Tool.Files.Write("grid/loads.csv", "name,bus,p_set\nload,B,80\n");
        Tool.Files.Write("grid/links.csv", "name,bus0,bus1,p_nom\ncable,A,B,50\n");
        var study = Tool.Files.Write("study.toml", $$"""
            network = "grid"
            assessment.project."{{Name}}" = { links = ["cable"], capex = 1000, paid_by = ["B"] }
            """);
        await using var report = await Open(["assess", study], width: 400);
        Assert.Contains($"{Name} does not pay", await report.Text("#findings"));
        Assert.Contains("cannot cover the losses", await report.Text("#cost-sharing .says"));
        Assert.Empty(await report.Texts("main b"));
        await report.UseEveryControl();
    }
}
