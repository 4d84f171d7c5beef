namespace Windfall.Reports.Tests;

public sealed class PublishedPageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task The_plot_has_the_files_rows_and_marks_only_the_one_of_a_name_that_binds()
    {
        Tool.Files.Write("own/buses.csv", "name,zone\nA,A\nB,B\nC,C\n");
        Tool.Files.Write("own/generators.csv", "name,bus,p_nom,marginal_cost\na,A,600,10\nb,B,600,50\nc,C,600,70\n");
        Tool.Files.Write("own/loads.csv", "name,bus,p_set\ntown,C,600\n");
        Tool.Files.Write("own/days/domain.csv", """
            time,name,ram,A,B,C
            now,A-C,240,-0.6,-0.3,0
            now,A-C,240,0.6,0.3,0
            now,B,100,0,1,0
            now,B,100,0,-1,0
            """);
        var study = Tool.Files.Write("own/study.toml", "network = '.'\nmarket.coupling = 'published'\ndomain.file = 'days'\n");
        await using var report = await Open(["run", study]);
        foreach (var (control, zone) in new[] { ("Across", "A"), ("Up", "B") })
            await report.Choose("#domain", control, zone);
        Assert.Equal(["A-C", "A-C (row 2)", "B", "B (row 2)"], (await report.Texts("#domain .edges li")).Order(StringComparer.Ordinal));
        Assert.Equal(["A-C (row 2)"], await report.Texts("#domain .binds"));
    }
}
