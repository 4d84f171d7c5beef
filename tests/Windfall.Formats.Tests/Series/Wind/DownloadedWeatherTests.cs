namespace Windfall.Formats.Tests.Series.Wind;

public sealed class DownloadedWeatherTests : WindTest
{
    [Fact]
    public void Ninja_gives_its_height_above_the_header()
    {
        Weather(DownloadTests.Ninja);
        Assert.Equal([5, 10, 15], Speeds());
    }

    [Fact]
    public void One_point_is_picked_from_an_ERA5_grid()
    {
        Weather("valid_time,u100,v100,t2m,latitude,longitude|" + string.Join(
            '|',
            Enumerable.Range(0, 3).Select(
                h => $"2030-01-01 0{h}:00:00,0,1,280.5,55.5,7.75|2030-01-01 0{h}:00:00,{3 * h},{4 * h},280,55.5,8.0")));
        Assert.Equal([0, 5, 10], Speeds(Block + "where.longitude = 8"));
        AssertNames(Refusal(Block), "weather.csv, row 3", "where = { \"longitude\"");
    }

    [Theory]
    [InlineData("2030-01-01 01:00,n/e|")]
    [InlineData("2030-01-01 01:00,-999|")]
    [InlineData("")]
    public void A_gap_is_filled_if_asked_and_that_is_reported(string row)
    {
        Weather($"time,speed100|2029-12-31 23:00,1|2030-01-01 00:00,5|{row}2030-01-01 02:00,15|2030-01-01 03:00,1");
        AssertNames(Refusal(Block), "weather.csv, row 4", "gap", "fill = ");
        Assert.Equal([5, 10, 15], Speeds(Block + "fill = 'linear'"));
        Assert.Equal([5, 5, 15], Speeds(Block + "fill = 'previous'"));
        Assert.Contains("Filled 1 h in 1 gap", Assert.Single(Load(Block + "fill = 0").Warnings), StringComparison.Ordinal);
        AssertNames(Refusal(Block + "fill = 0|max_fill_hours = 0.5"), "weather.csv, row 4", "max_fill_hours");
    }

    [Fact]
    public void Snapshots_and_weather_may_each_be_in_local_time()
    {
        const string Local = "snapshots.time_zone = 'Europe/Berlin'|" + Block;
        AssertNames(Refusal(Local), "no weather for snapshot '2030-01-01 00:00'");
        Assert.Equal([5, 5, 10], Speeds(Local + "fill = 'linear'"));
        Assert.Collection(
            Load(Local + "fill = 'linear'").Warnings,
            warning => Assert.Contains("beyond the weather file's ends", warning),
            warning => Assert.Contains("wind.time_zone", warning));
        Assert.Equal([5, 10, 15], Speeds(Local + "time_zone = 'CET'"));
    }

    [Theory]
    [InlineData("", "")]
    [InlineData("", "file.weather.header_row = 4|")]
    [InlineData("0,", "")]
    public void An_Open_Meteo_download_keeps_the_offset_that_it_states_all_year(string place, string keys)
    {
        var id = place == "" ? "" : "location_id,";
        Snapshots("2030-07-01 00:00Z|2030-07-01 01:00Z");
        Weather($"{id}latitude,longitude,elevation,utc_offset_seconds,timezone,timezone_abbreviation|"
            + $"{place}55.5,7.75,0.0,3600,Europe/Berlin,GMT+1|"
            + $"|{id}time,wind_speed_100m (km/h)|"
            + string.Join('|', Enumerable.Range(0, 4).Select(h => $"{place}2030-07-01T0{h}:00,{36 * h}")));
        Assert.Equal([10, 20], Speeds(keys + Block));
        Assert.Empty(Load(keys + Block).Warnings);
    }

    [Fact]
    public void Weather_in_UTC_meets_snapshots_that_show_a_clock_change_even_if_a_part_is_run()
    {
        Snapshots("2030-03-31 00:00|2030-03-31 01:00|2030-03-31 03:00|2030-03-31 04:00");
        Weather("Date;Time (UTC);ws100|" + string.Join('|', Enumerable.Range(0, 5).Select(hour => $"31.03.2030;0{hour}:00;{hour}")));
        Assert.Equal([1, 2], Speeds("snapshots.first = 2|" + Block));
    }
}
