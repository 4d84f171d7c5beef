using System.IO.Compression;

namespace Windfall.Formats.Tests.Networks;

/// <summary>What is left unread or to a default, and would change the result, is read after all, refused or warned of.</summary>
public sealed class UnreadInputTests : StudyTest
{
    private const string Wind = "snapshot,wind\n0,0.25\n1,0.5\n";

    public UnreadInputTests()
    {
        WarnsOfDefaults = true;
        Table("snapshots", "snapshot|0|1");
        Table("generators", "name,bus,p_nom,marginal_cost|gas,A,200,50|wind,hub,80,0");
    }

    [Theory]
    [InlineData("generators-p_max_pu.txt")]
    [InlineData("generators-p_max_pu.csv.txt")]
    [InlineData("Generators-p_max_pu.CSV.csv")]
    [InlineData("generators-p_max_pu")]
    [InlineData("generators-p_max_pu.csv.gz")]
    [InlineData("generators-p_max_pu.zip")]
    public void A_table_is_read_under_any_suffix_that_is_added_on_the_way(string name)
    {
        Write("network/notes.txt", "Nothing of the grid.");
        using (var file = File.Create(PathOf($"network/{name}")))
        using (var zip = name.EndsWith(".zip", StringComparison.Ordinal) ? new ZipArchive(file, ZipArchiveMode.Create) : null)
        using (var text = new StreamWriter(zip?.CreateEntry("wind.csv").Open()
            ?? (name.EndsWith(".gz", StringComparison.Ordinal) ? new GZipStream(file, CompressionLevel.Fastest) : file)))
        {
            text.Write(Wind);
        }

        Assert.Equal([0.25, 0.5], Values(Network().Generators[1].MaxPu, 2));
        Assert.Empty(Load().Warnings);
        Write("network/generators-p_max_pu.csv", Wind);
        Assert.Contains("is the same table", Assert.Single(Load().Warnings));
    }

    [Theory]
    [InlineData("generators_p_max_pu", "generators-p_max_pu")]
    [InlineData("generators_p_min_pu", "generators-p_min_pu")]
    [InlineData("generators_t.p_max_pu", "generators-p_max_pu")]
    [InlineData("generators-availability", "generators-p_max_pu")]
    [InlineData("links_p_max_pu", "links-p_max_pu")]
    public void A_misnamed_table_is_told_the_nearest_name(string name, string meant)
    {
        Write($"network/{name}.csv", Wind);
        AssertNames(Refusal(), $"Did you mean '{meant}'?");
    }

    [Theory]
    [InlineData("generators_p_max_pu.csv", Wind, "series of generators")]
    [InlineData("demand.csv", "time,town\n0,1\n1,2\n", "series of loads")]
    [InlineData("batteries.csv", "name,bus,p_nom\nb,A,5\n", "components")]
    [InlineData("demand.txt", "name,bus,p_set\nd,A,5\n", "a table's name")]
    [InlineData("series/loads-p_set.csv", "", "beside the buses")]
    [InlineData("loads-p_set.csv.bak", "", "loads-p_set.csv")]
    [InlineData("loads_p_set.ods", "", "loads-p_set.csv")]
    public void A_file_that_seems_to_belong_to_the_network_is_warned_of(string name, string text, string words)
    {
        Write("network/generators-p_max_pu.csv", Wind);
        Write("network/generators-p_max_pu.csv.bak", Wind);
        Write("network/sources.csv", "what,from\nwind,guessed\n");
        Write($"network/{name}", text);
        Assert.Contains(words, Assert.Single(Load().Warnings));
    }

    [Fact]
    public void A_file_in_the_folder_that_a_series_reads_is_no_stray()
    {
        Write("network/wind.csv", Wind);
        Assert.Empty(Load("[[series]]|file = 'network/wind.csv'|component = 'generators'").Warnings);
    }

    [Fact]
    public void A_farm_with_no_series_is_warned_of_until_something_gives_it_one()
    {
        Assert.Contains("100% in every snapshot: 'wind'", Assert.Single(Load().Warnings));
        Assert.Empty(Load("set.generators.wind.p_max_pu = 1").Warnings);
        Assert.DoesNotContain("100%", string.Concat(Load("[[wind]]|weather = 'synthetic'").Warnings));
        Write("network/generators-p_max_pu.csv", Wind);
        Table("generators", "name,bus,p_nom,carrier|gas,A,200,gas|wind,hub,80,|new,hub,80,|roof,B,9,solar");
        Assert.Contains("'new', 'roof'.", Assert.Single(Load().Warnings));
    }

    [Theory]
    [InlineData("generators", "name,bus,p_nom,price|gas,A,200,50", "'marginal_cost'")]
    [InlineData("generators", "name,bus,p_nom,Bid Price (EUR/MWh)|gas,A,200,50", "'marginal_cost'")]
    [InlineData("generators", "name,bus,p_nom,srmc_eur_mwh|gas,A,200,50", "'marginal_cost'")]
    [InlineData("generators", "name,bus,p_nom,marginal_price|gas,A,200,50", "'marginal_cost'")]
    [InlineData("generators", "name,bus,p_nom,hinta|gas,A,200,50", "bid 0: 'gas'. Not read: 'hinta'")]
    [InlineData("generators", "name,bus,p_nom,marginal_cost,capacity factor|gas,A,200,50,0.5", "'p_max_pu'")]
    [InlineData("generators", "name,bus,p_nom,marginal_cost,p_mai_pu|gas,A,200,50,0.5", "'p_max_pu'")]
    [InlineData("generators", "name,bus,InstalledMW,marginal_cost|gas,A,200,50", "'p_nom'")]
    [InlineData("generators", "name,bus,p_nom,marginal_cost|gas,A,,50", "no capacity: 'gas'")]
    [InlineData("buses", "name,bidding_zone|A,Z1|B,Z2|hub,Z1", "'zone'")]
    [InlineData("buses", "name,country,PriceArea|A,DK,DK1|B,DK,DK2|hub,DK,DK1", "'zone'")]
    [InlineData("buses", "name,alue|A,Z1|B,Z2|hub,Z1", "all in one")]
    [InlineData("buses", "name,zone,is_offshore|A,Z1,0|B,Z2,0|hub,Z1,1", "'offshore'")]
    [InlineData("links", "name,bus0,bus1,p_nom,losses|cable,hub,A,50,0.03", "'efficiency'")]
    [InlineData("links", "name,bus0,bus1,p_nom|cable,B,A,50", "one way only")]
    [InlineData("loads", "name,bus,p|town,B,60", "'p_set'")]
    [InlineData("storage_units", "name,bus,p_nom,capacity_mwh|b,A,5,20", "'max_hours'")]
    public void A_column_under_another_name_is_warned_of(string table, string rows, string words)
    {
        Table(table, rows);
        Assert.Contains(words, string.Concat(Load().Warnings));
    }

    [Fact]
    public void A_grid_as_PyPSA_Eur_publishes_it_is_read_and_told_what_to_rename()
    {
        Table("buses", "bus_id,voltage,x,y,country,geometry|A,380,8,53,DE,POINT (8 53)|B,380,9,53,DE,POINT (9 53)|hub,380,7,54,DE,");
        Table("lines", "line_id,bus0,bus1,s_nom,x,geometry|AB,A,B,1790,2.5,'LINESTRING (8 53, 8.5 53.1, 9 53)'");
        Assert.Equal(1790, Network().Lines[0].RatingMw[0]);
        Assert.Contains("'v_nom'", Assert.Single(Load().Warnings));
    }

    [Fact]
    public void A_column_that_the_study_reads_or_that_stands_beside_the_real_one_is_no_slip()
    {
        Table("generators", "name,bus,p_nom,marginal_cost,price,comment|gas,A,200,50,3,old");
        Table("buses", "name,bidding_zone|A,Z1|B,Z2|hub,Z1");
        Table("links", "name,bus0,bus1,p_nom,p_min_pu|cable,hub,A,50,0");
        Assert.Empty(Load("buses.zone_column = 'bidding_zone'").Warnings);
    }
}
