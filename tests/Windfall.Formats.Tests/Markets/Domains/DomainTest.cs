using Windfall.Tests;

namespace Windfall.Formats.Tests.Markets.Domains;

/// <summary>The example of docs/published.md: three zones with no line, and one row that holds A's exports to 400 MW.</summary>
public abstract class DomainTest : StudyTest
{
    protected const string Published = "market.coupling = 'published'|domain.file = 'domain.csv'|";
    protected const string Header = "DateTime,name,ram,A,B,C";

    protected DomainTest()
    {
        File.Delete(PathOf("network/lines.csv"));
        File.Delete(PathOf("network/links.csv"));
        Table("buses", "name,zone|A,A|B,B|C,C");
        Table("generators", "name,bus,p_nom,marginal_cost|a,A,600,10|b,B,600,50|c,C,600,70");
        Table("loads", "name,bus,p_set|town,C,600");
        Domain($"{Header}|now,A-C,240,0.6,0.3,0");
    }

    protected void Domain(string rows, string name = "domain.csv") => Write(name, rows.Replace('|', '\n') + "\n");

    private protected Outcome Run(string more = "") => Load(Published + more).Cases[0].Case.Run();

    private protected static void AssertExample(Outcome outcome) => Near.Equal([10, 40, 70], outcome.Snapshots[0].ZonePrice[..3]);

    /// <summary>By snapshot, the margins of its rows.</summary>
    protected double[][] Margins(string more = "") => [.. Network(Published + more).Published!.Rows.Select(rows => rows.MarginMw)];
}
