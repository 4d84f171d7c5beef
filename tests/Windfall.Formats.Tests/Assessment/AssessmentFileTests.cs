using Windfall.Assessment;
using Windfall.Formats.Assessment;
using Windfall.Formats.Markets;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Assessment;

public sealed class AssessmentFileTests : IDisposable
{
    private const string Projects = """
        [assessment.project.hub]
        generators = ["farm"]
        links = ["home"]
        capex = 10
        paid_by = ["A"]
        [assessment.project.cable]
        links = ["abroad"]
        capex = 5
        paid_by = { A = 0.25, B = 0.75 }

        """;

    private readonly Scratch files = new();

    public AssessmentFileTests()
    {
        files.Write("grid/buses.csv", "name,zone,offshore\nA,A,False\nB,B,False\nhub,A,True\nbare,A,True\n");
        files.Write("grid/snapshots.csv", "snapshot\nwindy\ncalm\n");
        files.Write("grid/generators.csv", "name,bus,p_nom,marginal_cost\na,A,500,10\nb,B,500,50\nfarm,hub,100,0\nold farm,hub,10,0\n");
        files.Write("grid/generators-p_max_pu.csv", "snapshot,farm\nwindy,1\ncalm,0.2\n");
        files.Write("grid/loads.csv", "name,bus,p_set\nA,A,200\nB,B,200\n");
        files.Write("grid/links.csv", "name,bus0,bus1,p_nom,p_min_pu\nhome,hub,A,60,-1\nabroad,hub,B,50,-1\n");
    }

    public void Dispose() => files.Dispose();

    [Theory]
    [InlineData("assessment.project.cable.paid_by.B=0.5", "pay for project 'cable' sum to 0.75: A = 0.25, B = 0.5. Make them sum to 1.")]
    [InlineData("assessment.project.cable.paid_by.C=0", "There is no country 'C'. The network has 'A'")]
    [InlineData("assessment.project.hub.paid_by=['A', 'A']", "'A' is listed twice")]
    [InlineData("assessment.project.hub.paid_by=[]", "No country pays for project 'hub'")]
    [InlineData("assessment.project.cable.links=[]", "Project 'cable' has no component. Name some under links")]
    [InlineData("assessment.project.cable={ links = [], buses = ['bare'] }", "Project 'cable' has no component at its buses")]
    [InlineData("assessment.project.cable.links=['*o*']", "The link 'home' is in both project 'hub' and project 'cable'")]
    [InlineData("assessment.project.cable.links=['abroat']", "There is no link 'abroat'. Did you mean 'abroad'?")]
    [InlineData("assessment.project.cable.lines=['abroad']", "It is a link: list it under links.")]
    [InlineData("assessment.project.new.links=['abroad']", "'assessment.project.new.capex' is missing")]
    [InlineData("assessment.discount_rate=4", "assessment.discount_rate")]
    [InlineData("assessment.methods=[]", "assessment.methods is empty")]
    public void Bad_input_gets_one_clear_error(string change, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Load("", change)).Message);

    [Fact]
    public void Nine_projects_have_no_Shapley_value()
    {
        var more = string.Concat(Enumerable.Range(0, 7).Select(p => $$"""
            [[battery]]
            name = "b{{p}}"
            bus = "A"
            capacity_mw = 1
            hours = 1
            [assessment.project.p{{p}}]
            storage_units = ["b{{p}}"]
            capex = 1
            paid_by = ["A"]

            """));
        var study = Load(more);
        Assert.Contains(study.Warnings, warning => warning.EndsWith("Only TOOT and PINT are given.", StringComparison.Ordinal));
        Assert.Equal(20, study.Cases[0].Assessment!.Grids.Length);
        Assert.Contains("up to 8 projects", Assert.Throws<InputException>(() => Load(more, "assessment.methods=shapley")).Message);
    }

    [Fact]
    public void Cases_that_share_a_grid_clear_it_once_and_get_what_they_get_alone()
    {
        var study = Load("""
            [[case]]
            name = "plain"
            [[case]]
            name = "dearer"
            assessment.project.cable.capex = 50
            [[case]]
            name = "supported"
            contract = [{ type = "two-sided", strike = 70 }]
            congestion_income.owners.abroad = { B = 1 }
            [[case]]
            name = "wider"
            set.links.abroad.p_nom = 80
            [[case]]
            name = "home"
            market.design = "home-market"
            """);
        var pool = Pool(study, study.Cases);
        var together = Array.ConvertAll(study.Cases, loaded => Assess(loaded, pool));

        // Four for the first three cases, two more with the wider cable, and four under the other design.
        Assert.Equal(10, pool.ClearedCount);
        Assert.Equal(study.Cases.Select(loaded => Assess(loaded, Pool(study, [loaded]))), together);
        Assert.Equal(5, together.Select(rows => string.Join(null, rows.AsEnumerable())).Distinct().Count());
    }

    [Theory]
    [InlineData("set.generators.a.marginal_cost=11", 4)]
    [InlineData("set.generators.farm.p_max_pu=0.5", 2)]
    [InlineData("redispatch.markup=1", 4)]
    [InlineData("contract=[{ type = 'two-sided', strike = 70 }]", 4)]
    [InlineData("assessment.years=40", 0)]
    public void A_later_run_clears_only_the_grids_that_have_changed(string change, int cleared)
    {
        Clear(Load(""));
        Assert.Equal(cleared, Clear(Load("", change)));
    }

    [Fact]
    public void A_kept_grid_that_is_damaged_is_cleared_again()
    {
        Clear(Load(""));
        var kept = Directory.GetFiles(files.PathOf($"out/{GridStore.FolderName}"));
        File.WriteAllText(kept[0], File.ReadAllText(kept[0]).Replace("\"Hours\":2", "\"Hours\":3", StringComparison.Ordinal));
        File.WriteAllText(kept[1], "");
        Assert.Equal(2, Clear(Load("")));
    }

    [Theory]
    [InlineData("farms = ['farm']", 0)]
    [InlineData("farms = ['farm', 'old farm']", 1)]
    [InlineData("", 1)]
    public void A_contract_lapses_with_its_last_farm(string farms, int left)
    {
        var study = Load($"[[contract]]\ntype = 'two-sided'\nstrike = 70\n{farms}", "bidding.behaviour=price-taker");
        var loaded = study.Cases[0];
        Assert.Equal(left, loaded.Assessment!.Lacking(ProjectSet.None).TakeFrom(loaded.Case).Contracts.Length);
        var result = AssessmentRun.Assess(loaded, Pool(study, study.Cases), new());
        Assert.True(result.Together.Change.ContractPayments > 0);
    }

    [Fact]
    public void A_reference_farm_that_is_taken_out_is_an_error_naming_the_grid()
    {
        var study = Load("[[contract]]\ntype = 'yardstick'\nstrike = 70\nreference = 'farm'\nreference_farm = 'farm'");
        Assert.Contains(
            "in the grid without any project: There is no farm named 'farm' to serve as the reference.",
            Assert.Throws<InputException>(() => Pool(study, study.Cases)).Message);
    }

    [Theory]
    [InlineData("links = ['charger', 'discharger'], stores = ['cell']")]
    [InlineData("stores = ['cell']")]
    [InlineData("buses = ['inside']")]
    public void A_project_may_hold_converters_and_stores(string parts)
    {
        // 20 MWh move from 10 to 50, in a study of two hours.
        files.Write("sectors/buses.csv", "name,carrier,country\nA,AC,A\ninside,battery,\n");
        files.Write("sectors/snapshots.csv", "snapshot\nnight\npeak\n");
        files.Write("sectors/generators.csv", "name,bus,p_nom,marginal_cost\ncheap,A,100,10\ndear,A,100,50\n");
        files.Write("sectors/loads.csv", "name,bus\nload,A\n");
        files.Write("sectors/loads-p_set.csv", "snapshot,load\nnight,10\npeak,150\n");
        files.Write("sectors/links.csv", "name,bus0,bus1,p_nom\ncharger,A,inside,30\ndischarger,inside,A,30\n");
        files.Write("sectors/stores.csv", "name,bus,e_nom\ncell,inside,20\n");
        Near.Equal(20 * 40 * 8760 / 2, Alone("sectors", parts).YearlyBenefit);
    }

    [Fact]
    public void A_generator_takes_its_least_output_with_it()
    {
        // It must make 30 MWh at 60, in place of power at 10.
        files.Write("bound/buses.csv", "name,zone\nA,A\n");
        files.Write("bound/generators.csv", "name,bus,p_nom,marginal_cost,e_sum_min\ncheap,A,100,10,\nbound,A,50,60,30\n");
        files.Write("bound/loads.csv", "name,bus,p_set\nload,A,80\n");
        Near.Equal(-30 * 50 * 8760, Alone("bound", "generators = ['bound']").YearlyBenefit);
    }

    [Fact]
    public void The_manual_lists_the_columns()
    {
        Reference.AssertInDocs("assessment.md", "figures", Reference.Columns(AssessmentTables.Figures));
        var own = AssessmentTables.Projects.Select(c => (c.Name, c.Unit, c.Meaning))
            .Concat(AssessmentTables.Countries.Select(c => (c.Name, c.Unit, c.Meaning)))
            .Concat(AssessmentTables.Summary.Select(c => (c.Name, c.Unit, c.Meaning)))
            .ExceptBy(AssessmentTables.Figures.Select(c => c.Name), c => c.Name);
        Reference.AssertInDocs("assessment.md", "others", Reference.Table("column", own));
    }

    private static GridPool Pool(LoadedStudy study, LoadedCase[] cases, GridStore? store = null) =>
        AssessmentRun.Prepare(study, cases, store, CancellationToken.None);

    private static CountryWorth[] Assess(LoadedCase loaded, GridPool pool) =>
        [.. AssessmentRun.Assess(loaded, pool, new()).Appraisals.SelectMany(one => one.Countries)];

    private Worth Alone(string network, string parts)
    {
        var study = StudyFile.Load(
            files.Write("alone.toml", $"network = '{network}'\nassessment.project.it = {{ {parts}, capex = 1, paid_by = ['A'] }}"), []);
        var result = AssessmentRun.Assess(study.Cases[0], Pool(study, study.Cases), new());
        Assert.All(result.Grids.Values, grid => Assert.Empty(grid.Warnings));
        return result.Together;
    }

    private int Clear(LoadedStudy study)
    {
        var pool = Pool(study, study.Cases, new GridStore(files.PathOf("out")));
        Assert.Equal(Assess(study.Cases[0], Pool(study, study.Cases)), Assess(study.Cases[0], pool));
        return pool.ClearedCount;
    }

    private LoadedStudy Load(string more, params string[] changes) =>
        StudyFile.Load(files.Write("study.toml", $"network = 'grid'\n{Projects}{more}"), changes);
}
