using System.Globalization;

namespace Windfall.Formats.Tests.Networks;

public sealed class TimeTests : StudyTest
{
    private const string ThreeHours = ",snapshot,objective|0,2030-01-01 00:00:00,1|1,2030-01-01 01:00:00,1|2,2030-01-01 02:00:00,1";

    [Fact]
    public void With_no_time_there_is_one_snapshot() => Assert.Equal([new("now")], Network().Snapshots);

    [Theory]
    [InlineData("name,weightings|a,2|b,3", "a", 2, 3)]
    [InlineData(",snapshot,generators,stores,objective|0,2030-01-01,9,9,2|1,2030-01-05,9,9,3", "2030-01-01", 2, 3)]
    [InlineData("snapshot|7|8", "7", 1, 1)]
    [InlineData("snapshot|2030-01-01T00:00Z|2030-01-01T00:15Z", "2030-01-01T00:00Z", 0.25, 0.25)]
    [InlineData("snapshot|1/1/30 11:00 PM|1/2/30 2:00 AM", "1/1/30 11:00 PM", 3, 3)]
    public void Snapshots_come_in_any_layout(string rows, string label, double first, double second)
    {
        Table("snapshots", rows);
        var snapshots = Network().Snapshots;
        Assert.Equal((label, first, second), (snapshots[0].Label, snapshots[0].Hours, snapshots[1].Hours));
    }

    [Theory]
    [InlineData("snapshot,objective|a,0", 2, "weighs 0")]
    [InlineData("snapshot,objective|a,-1", 2, "0 or more")]
    [InlineData("snapshot|a|a", 3, "Duplicate")]
    [InlineData("snapshot|2030-01-01 02:00|2030-01-01 02:00", 3, "Duplicate")]
    [InlineData("snapshot|2030-02-28|2030-02-29", 3, "not a valid timestamp")]
    [InlineData("snapshot|01/02/2030|01/03/2030", 2, "ambiguous")]
    [InlineData("snapshot|2030-01-01 00:00|2030-01-01 01:00|2030-01-01 03:00", 4, "missing rows")]
    [InlineData("snapshot|2030-01-01 00:00Z|2030-01-01 01:00", 3, "offset")]
    [InlineData("2030-01-01 00:00|2030-01-01 01:00", 1, "header is missing")]
    [InlineData("snapshot|47496.9166666667", 2, "day number")]
    public void A_fault_in_the_snapshots_names_its_row(string rows, int row, string problem)
    {
        Table("snapshots", rows);
        AssertNames(Refusal(), $"snapshots.csv, row {row}, ", problem);
    }

    [Theory]
    [InlineData(",town|0,1|1,2|2,3")]
    [InlineData("hour,TOWN|1,1|2,2|3,3")]
    [InlineData("time;town|01.01.2030 02:00;3|01.01.2030 00:00;1|01.01.2030 01:00;2,0")]
    [InlineData(",town,snapshot|0,9,2029-12-31 23:00|1,1,2030-01-01 00:00|2,2,2030-01-01 01:00|3,3,2030-01-01 02:00")]
    [InlineData(",town|2030-01-01 01:00+01:00,1|2030-01-01 02:00+01:00,2|2030-01-01 03:00+01:00,3")]
    public void A_series_is_matched_by_time_or_else_by_position(string rows)
    {
        Table("snapshots", ThreeHours);
        Table("loads-p_set", rows);
        Assert.Equal([1, 2, 3], Values(Network().Loads[0].DemandMw, 3));
    }

    [Theory]
    [InlineData(",wind|2029-01-01 00:00,1|2029-01-01 01:00,1|2029-01-01 02:00,1", 2, "#1", "check its year")]
    [InlineData(",wind|2030-01-01 00:00,1|2030-01-01 02:00,1", 3, "#1", "no row for snapshot '2030-01-01 01:00:00'")]
    [InlineData(",wind|0,1|1,1", 3, "#1", "too short")]
    [InlineData(",wind|0,1|1,1|2,1|3,1", 5, "#1", "too long")]
    [InlineData(",wind|0,1|2,1|1,1", 3, "#1", "out of order")]
    [InlineData(",wind|0,1|1,n/e|2,1", 3, "wind", "gap")]
    [InlineData(",wind|0,1|1,N/A|2,1", 3, "wind", "gap")]
    [InlineData(",wind|0,1|1,-|2,1", 3, "wind", "gap")]
    [InlineData(",wind|0,1|1,|2,1", 3, "wind", "gap")]
    [InlineData(",wind|0,0|1,45|2,100", 3, "wind", "for 45 percent write 0.45")]
    [InlineData(",wind|0,0|1,-0.1|2,1", 3, "wind", "above p_max_pu")]
    [InlineData(",wnid|0,1|1,1|2,1", 1, "wnid", "Did you mean 'wind'?")]
    [InlineData(",wind,wind|0,1,1|1,1,1|2,1,1", 1, "wind", "twice")]
    [InlineData("wind,gas|0,1|1,1|2,1", 1, "wind", "first column")]
    [InlineData("wind|0.1|0.2|0.3", 1, "wind", "first column")]
    public void A_fault_in_a_series_names_its_row_and_column(string rows, int row, string column, string problem)
    {
        Table("snapshots", ThreeHours);
        Table("generators-p_max_pu", rows);
        AssertNames(Refusal(), $"generators-p_max_pu.csv, row {row}, column '{column}': ", problem);
    }

    [Fact]
    public void Every_series_reaches_its_component()
    {
        Table("transformers", "name,bus0,bus1,x,s_nom|T,A,B,0.1,10");
        string[] files =
        [
            "generators-p_min_pu gas", "generators-p_max_pu gas", "generators-marginal_cost gas", "links-p_min_pu cable",
            "links-p_max_pu cable", "links-marginal_cost cable", "loads-p_set town", "lines-s_max_pu AB", "transformers-s_max_pu T",
        ];
        foreach (var (index, file) in files.Select(file => file.Split(' ')).Index())
            Table(file[0], $",{file[1]}|0,0|1,0.{index + 1}");
        var network = Network();
        var (gas, cable) = (network.Generators[0], network.Links[0]);
        Assert.Equal([0.1, 0.2, 0.3], [gas.MinPu[1], gas.MaxPu[1], gas.MarginalCost[1]]);
        Assert.Equal([0.4, 0.5, 0.6], [cable.MinPu[1], cable.MaxPu[1], cable.MarginalCost[1]]);
        Assert.Equal([0.7, 80, 9], [network.Loads[0].DemandMw[1], network.Lines[0].RatingMw[1], network.Lines[1].RatingMw[1]]);
    }

    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(false, 4)]
    [InlineData(true, 4)]
    public void The_autumn_clock_change_has_25_hours(bool withOffsets, int perHour)
    {
        var start = new DateTimeOffset(2024, 10, 26, 22, 0, 0, TimeSpan.Zero);
        var labels = Enumerable.Range(0, 25 * perHour)
            .Select(i => start.AddHours((double)i / perHour).ToOffset(TimeSpan.FromHours(i < 3 * perHour ? 2 : 1)))
            .Select(time => time.ToString(withOffsets ? "yyyy-MM-dd HH:mmzzz" : "yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture))
            .ToArray();
        Table("snapshots", "snapshot|" + string.Join('|', labels));
        Table("loads-p_set", ",town|" + string.Join('|', labels.Select((label, i) => $"{label},{i}")));
        var network = Network();
        Assert.Equal(25, network.Snapshots.Sum(snapshot => snapshot.Hours));
        Assert.Equal(labels.Select((_, i) => (double)i), Values(network.Loads[0].DemandMw, labels.Length));
    }

    [Fact]
    public void The_empty_spring_row_leaves_23_hours()
    {
        Table("loads-p_set", ",town|" + string.Join('|', Enumerable.Range(0, 24).Select(h => $"2024-03-31 {h:00}:00,{(h == 2 ? "" : h)}")));
        var network = Network();
        Assert.Equal(23, network.Snapshots.Sum(snapshot => snapshot.Hours));
        Assert.Equal([0, 1, 3], Values(network.Loads[0].DemandMw, 3));
    }

    [Fact]
    public void One_megawatt_through_2024_is_8784_megawatt_hours()
    {
        var hours = Enumerable.Range(0, 366 * 24).Select(hour => new DateTime(2024, 1, 1).AddHours(hour));
        Table("loads-p_set", ",town|" + string.Join('|', hours.Select(time => $"{time:dd/MM/yyyy HH:mm},1")));
        var network = Network();
        Assert.Equal(8784, network.Snapshots.Select((snapshot, t) => snapshot.Hours * network.Loads[0].DemandMw[t]).Sum());
        Assert.Equal(new DateTime(2024, 1, 2), network.Snapshots[24].Start);
    }

    [Fact]
    public void A_finer_series_than_the_snapshots_is_warned_of()
    {
        Table("snapshots", "snapshot|2030-01-01 00:00|2030-01-01 01:00");
        Table("loads-p_set", ",town|2030-01-01 00:00,1|2030-01-01 00:30,2|2030-01-01 01:00,3");
        Assert.Contains("neither used nor averaged", Assert.Single(Load().Warnings));
    }
}
