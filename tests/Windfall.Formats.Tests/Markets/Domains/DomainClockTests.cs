namespace Windfall.Formats.Tests.Markets.Domains;

/// <summary>Each row's margin tells which it is.</summary>
public sealed class DomainClockTests : DomainTest
{
    private const string Autumn = "2030-10-27", Spring = "2030-03-31";

    [Theory]
    [InlineData(Autumn, "01:00|02:00|02:00|03:00", "2030-10-26 23:00 a 1|00:00 a 2|01:00 a 3|02:00 a 4|03:00 a 5")]
    [InlineData(Spring, "01:00|03:00|04:00|05:00", "2030-03-30 23:00 a 0|00:00 a 1|01:00 a 2|02:00 a 3|03:00 a 4")]
    public void Times_in_UTC_meet_local_snapshots_across_a_clock_change(string day, string snapshots, string rows)
    {
        Given(day, snapshots, rows, "DateTimeUtc");
        Assert.Equal([[1], [2], [3], [4]], Margins("snapshots.time_zone = 'CET'"));
    }

    [Theory]
    [InlineData("01:00 a 1|01:00 b 2|02:00 a 3|02:00 b 4|02:00 a 5|02:00 b 6|03:00 a 7|03:00 b 8")]
    [InlineData("01:00 a 1|02:00 a 3|02:00 a 5|03:00 a 7|01:00 b 2|02:00 b 4|02:00 b 6|03:00 b 8")]
    [InlineData("03:00 a 7|03:00 b 8|02:00 a 5|02:00 b 6|02:00 a 3|02:00 b 4|01:00 a 1|01:00 b 2")]
    [InlineData("01:00 a 1|01:00 b 2|02:00 a 3|02:00 b 4|02:00 a 5|02:00 c 6|03:00 a 7|03:00 b 8")]
    [InlineData("01:00 a 1|01:00 b 2|02:00+02:00 a 3|02:00+02:00 b 4|02:00+01:00 c 5|02:00+01:00 d 6|03:00 a 7|03:00 b 8")]
    public void The_rows_of_the_repeated_hour_are_parted(string rows)
    {
        Given(Autumn, "01:00|02:00|02:00|03:00", rows);
        Assert.Equal([[1, 2], [3, 4], [5, 6], [7, 8]], Margins());
        Table("snapshots", $"snapshot|2030-10-26 23:00Z|{Autumn} 00:00Z|{Autumn} 01:00Z|{Autumn} 02:00Z");
        Assert.Equal([[1, 2], [3, 4], [5, 6], [7, 8]], Margins("domain.time_zone = 'Europe/Berlin'"));
    }

    [Theory]
    [InlineData("01:00 a 1|01:00 b 2|02:00 a 3|02:00 b 4|02:00 c 5|02:00 d 6|03:00 a 7|03:00 b 8",
        "nothing tells the rows of the two apart")]
    [InlineData("01:00 a 1|01:00 a 2|02:00 a 3|02:00 a 4|03:00 a 7|03:00 a 8", "no rows for snapshot '2030-10-27 02:00'")]
    public void They_are_never_guessed(string rows, string words)
    {
        Given(Autumn, "01:00|02:00|02:00|03:00", rows);
        AssertNames(Refusal(Published), words);
    }

    [Fact]
    public void Finer_times_are_parted_by_those_between()
    {
        Given(Autumn, "02:00|02:30|02:00|02:30", "01:30 a 0|02:00 a 1|02:30 b 2|02:00 c 3|02:30 d 4");
        Assert.Equal([[1], [2], [3], [4]], Margins("snapshots.time_zone = 'CET'"));
    }

    [Fact]
    public void A_time_that_the_clock_skips_is_refused()
    {
        Given(Spring, "01:00|03:00", "01:00 a 1|02:00 a 2|03:00 a 3");
        AssertNames(Refusal(Published + "snapshots.time_zone = 'CET'"), "row 3", "does not exist");
    }

    [Fact]
    public void A_missing_hour_is_an_error_unless_the_study_fills_it()
    {
        Given("2030-01-01", "00:00|01:00|02:00", "00:00 a 1|02:00 a 3");
        AssertNames(Refusal(Published), "domain.csv", "no rows for snapshot '2030-01-01 01:00'", "domain.fill");
        Assert.Equal([[1], [1], [3]], Margins("domain.fill = 'previous'"));
        Assert.Single(Load(Published + "domain.fill = 'previous'").Warnings);
        Assert.Equal([[3]], Margins("snapshots.first = 2"));
    }

    [Fact]
    public void An_hours_rows_hold_for_its_quarters_and_a_quarters_for_no_other()
    {
        Given("2030-01-01", "00:30|00:45|01:00|01:15", "00:00 a 1|01:00 a 2");
        Assert.Equal([[1], [1], [2], [2]], Margins());
        Given("2030-01-01", "00:30|00:45|01:00|01:15", "00:15 a 1|00:30 a 2|01:00 a 3|01:15 a 4");
        AssertNames(Refusal(Published), "no rows for snapshot '2030-01-01 00:45'");
    }

    [Theory]
    [InlineData("DateTimeUtc", "00:00|01:00", "snapshots.time_zone")]
    [InlineData("DateTime", "00:00Z|01:00Z", "domain.time_zone")]
    public void A_clock_that_only_one_side_shows_is_warned_of(string heading, string snapshots, string key)
    {
        Given("2030-01-01", snapshots, "00:00 a 1|01:00 a 2", heading);
        Assert.Contains(key, Assert.Single(Load(Published).Warnings));
        Assert.Empty(Load($"{Published}{key} = 'UTC'").Warnings);
    }

    [Fact]
    public void Every_weather_year_gets_the_same_domain()
    {
        Given("2030-01-01", "00:00|01:00", "00:00 a 1|01:00 a 2");
        Table("generators", "name,bus,p_nom,carrier|a,A,600,wind");
        Assert.Equal([[1], [2], [1], [2]], Margins("snapshots.weather_years = 2|[[wind]]|farms = ['a']|weather = 'synthetic'"));
    }

    /// <param name="rows">Each a time, a name and a margin.</param>
    private void Given(string day, string snapshots, string rows, string heading = "DateTime")
    {
        Table("snapshots", string.Join('|', snapshots.Split('|').Select(time => $"{day} {time}").Prepend("snapshot")));
        var lines = rows.Split('|').Select(row => row.Split(' '))
            .Select(cells => $"{(cells.Length > 3 ? cells[0] : day)} {cells[^3]},{cells[^2]},{cells[^1]},1,0,0");
        Domain(string.Join('|', lines.Prepend($"{heading},name,ram,A,B,C")));
    }
}
