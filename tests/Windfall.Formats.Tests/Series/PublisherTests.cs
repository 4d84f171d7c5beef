using Windfall.Tests;

namespace Windfall.Formats.Tests.Series;

/// <summary>Made-up numbers in publishers' layouts. Each row's value is its hour in UTC, so a clock that is misread shows.</summary>
public sealed class PublisherTests : SeriesTest
{
    private const string Price = "[[series]]|file = 'load.csv'|component = 'generators'|names = ['gas']|attribute = 'marginal_cost'|";

    public PublisherTests() => Snapshots("2023-07-03 10:00Z|2023-07-03 11:00Z");

    /// <summary>In a row, 0 is the start on the file's clock, 1 the end, 2 the start in UTC, and 3 the value.</summary>
    [Theory]
    [InlineData("Datum von;Datum bis;Netzlast [MWh] Originalauflösungen;Netzlast inkl. Pumpspeicher [MWh] Originalauflösungen",
        "{0:dd.MM.yyyy HH:mm};{1:dd.MM.yyyy HH:mm};{3},00;1.000,25", 2, "column = 'Netzlast'")]
    [InlineData("Datum;Anfang;Ende;Gesamt (Netzlast) [MWh] Berechnete Auflösungen", "{0:dd.MM.yyyy};{0:HH:mm};{1:HH:mm};{3}", 2, "")]
    [InlineData("Datum;Uhrzeit;Gesamt[MWh]", "{0:dd.MM.yyyy};{0:HH:mm};{3}", 2, "")]
    [InlineData("Start date;End date;grid load [MWh] Original resolutions",
        "{0:MMM d, yyyy h:mm tt};{1:MMM d, yyyy h:mm tt};{3}.00", 2, "")]
    [InlineData("Date;Start;End;Total (grid load) [MWh] Original resolutions", "{0:MMM d, yyyy};{0:h:mm tt};{1:h:mm tt};{3}", 2, "")]
    [InlineData("\"For private use, with credit\"|Date (GMT+1),Residual load,Load|,Power (GW),Power (GW)",
        "{0:yyyy-MM-ddTHH:mm}+02:00,1,0.0{3:00}", 2, "column = 'Load'")]
    [InlineData("Datum (MEZ);\"Last|Leistung (MW)\"", "{0:dd.MM.yyyy HH:mm};{3}", 2, "")]
    [InlineData("HourUTC;HourDK;PriceArea;GrossConsumptionMWh",
        "{2:yyyy-MM-dd HH:mm};{0:yyyy-MM-dd HH:mm};DK1;{3}|{2:yyyy-MM-dd HH:mm};;DK2;0", 2,
        "where = { PriceArea = 'DK1' }")]
    [InlineData("HourDK;load", "{0:s};{3}", 2, "")]
    [InlineData("Datetime;Resolution code;Total Load;Most recent forecast", "{0:s}+02:00;PT60M;{3};0", 2, "")]
    [InlineData("DateTime,Most recent forecast [MW],Measured & upscaled [MW]", "{0:dd/MM/yyyy HH:mm},0,{3}", 2, "column = 'Measured'")]
    [InlineData("Timeinterval Start Loc;Timeinterval End Loc;Isp;Quantity Measurement Unit Name;Measured Infeed",
        "{0:s};{1:s};{3};kWh;{3}000", 2, "")]
    [InlineData("Delivery Start (CET);Delivery End (CET);DK1 Consumption (MW)",
        "{0:dd.MM.yyyy HH:mm:ss};{1:dd.MM.yyyy HH:mm:ss};{3}", 2, "")]
    [InlineData("Consumption in MWh;;|Data was last updated 01-01-2024;;|;Hours;DK1",
        "{0:dd-MM-yyyy};{0:HH}\u00A0-\u00A0{1:HH};{3}", 2, "")]
    [InlineData("Datum;von;Zeitzone von;bis;Zeitzone bis;50Hertz (MW)", "{0:dd.MM.yyyy};{0:HH:mm};CEST;{1:HH:mm};CEST;{3}", 2, "")]
    [InlineData("Datum;von;Zeitzone von;bis;Zeitzone bis;50Hertz (MW)", "{0:yyyy-MM-dd};{0:HH:mm};UTC;{1:HH:mm};UTC;{3}", 0, "")]
    [InlineData("Périmètre\tNature\tDate\tHeures\tConsommation\tPrévision J-1",
        "France\tDéfinitives\t{0:yyyy-MM-dd}\t{0:HH:mm}\t{3}\t0\t", 2,
        "column = 'Consommation'")]
    [InlineData("Dataset,PublishTime,StartTime,SettlementDate,SettlementPeriod,FuelType,Generation",
        "FUELHH,{1:s}Z,{2:s}Z,{2:yyyy-MM-dd},{3},WIND,{3}", 1, "")]
    [InlineData("utc_timestamp,cet_cest_timestamp,DE_load_actual", "{2:s}Z,{0:s}+0200,{3}", 2, "")]
    [InlineData("region,DE,DE|variable,load,solar|unit,MW,MW|utc_timestamp,,", "{2:s},{3},0", 2, "column = 'DE load'")]
    [InlineData("Country,ISO3 Code,Datetime (Local),Datetime (UTC),Demand (MW)", "Denmark,DNK,{0:s},{2:s},{3}", 2, "")]
    [InlineData("DateTime\tResolutionCode\tAreaTypeCode\tMapCode\tTotalLoadValue\tUpdateTime",
        "{2:s}.000\tPT60M\tBZN\tNL\t{3}\t{1:s}", 2, "")]
    [InlineData("DateUTC;DateShort;TimeFrom;TimeTo;CountryCode;Value",
        "{2:dd.MM.yyyy HH:mm};{2:dd.MM.yyyy};{2:HH:mm};{1:HH:mm};NL;{3}", 2, "")]
    [InlineData(",Wind,Wind|,Actual Consumption,Actual Aggregated", "{0:s}+02:00,0,{3}", 2, "")]
    [InlineData("Source,Operator|From,2023-07-03|Time zone,Europe/London||time,load|-,kW", "{0:s},{3}000", 1, "")]
    [InlineData("Date,Time (CET),load", "{0:yyyy-MM-dd},{0:HH:mm}-{1:HH:mm},{3}", 2, "")]
    [InlineData("time (GMT/BST),load", "{0:yyyy-MM-dd HH:mm} - {1:HH:mm},{3}", 1, "")]
    [InlineData("Central European Time,load", "{0:yyyy-MM-dd HH:mm}-{1:HH:mm},{3}", 2, "")]
    [InlineData("Tid (CET),load", "{0:yyyy-MM-dd} Kl. {0:HH}-{1:HH},{3}", 2, "")]
    [InlineData("time,load", "{0:s}-05:00,{3}", -5, "")]
    [InlineData("index,time,utc_offset,load", "{3},{0:s},+03:00,{3}", 3, "")]
    [InlineData("Date,Time (UTC),load", "{0:yyyyMMdd},{0:HHmm},{3}", 0, "")]
    [InlineData("time,Wind,Wind|time,Actual Aggregated,Actual Consumption", "{2:s}Z,{3},0", 0, "column = 'Wind'")]
    [InlineData("interval,load", "{2:s}Z/{1:s}Z,{3}", 0, "")]
    [InlineData("utctime,load", "{2:yyyyMMddHH},{3}", 0, "")]
    [InlineData("A wet year's prices in EUR/MWh|time_utc,HR,note|# by hour, synthetic", "{2:s},{3}.0,x", 0, "")]
    [InlineData("", "{0:s}+02:00;{3},0", 2, "")]
    public void A_download_lands_on_its_hour_with_no_warning(string header, string row, int offset, string keys)
    {
        Download($"{header}|{Day(row, offset)}");
        Assert.Equal([10, 11], Demand(Block + keys));
        Assert.Empty(Load(Block + keys).Warnings);
    }

    [Theory]
    [InlineData("Datum;von;Zeitzone von;bis;Zeitzone bis;Spotmarktpreis in ct/kWh",
        "{0:dd.MM.yyyy};{0:HH:mm};CEST;{1:HH:mm};CEST;{3}", 100)]
    [InlineData("Date (GMT+1),Day Ahead Auction (DE-LU)|,\"Price (EUR/MWh, EUR/tCO2)\"", "{0:s}+02:00,{3}", 10)]
    [InlineData("MTU (CET),Day-ahead Price [EUR/MWh],BZN~NL", "{0:dd.MM.yyyy HH:mm} - {1:dd.MM.yyyy HH:mm},{3}", 10)]
    [InlineData("HourUTC,price_eur_per_mwh", "{2:s},{3}", 10)]
    public void Prices_come_out_per_MWh(string header, string row, double first)
    {
        Download($"{header}|{Day(row, 2)}");
        Assert.Equal(first, Network(Price).Generators[0].MarginalCost[0]);
    }

    [Theory]
    [InlineData("Datum;Uhrzeit;Gesamt[MWh]", "{0:dd.MM.yyyy};{0:HH:mm};{3}.250", 10_250)]
    [InlineData("Date;Time of day;Total[MWh]", "{0:MMM d, yyyy};{0:h:mm tt};{3},250", 10_250)]
    [InlineData("Datum;von;bis;50Hertz (MW)", "{0:dd.MM.yyyy};{0:HH:mm};{1:HH:mm};{3},250", 10.25)]
    public void The_publisher_settles_a_mark_that_its_numbers_leave_open(string header, string row, double first)
    {
        Download($"{header}|{Day(row, 2)}");
        Assert.Equal(first, Demand()[0]);
    }

    [Fact]
    public void A_component_that_is_named_like_a_time_keeps_its_series_and_its_unit()
    {
        Table("loads", "name,bus|HH,A|day,B");
        Download($"time_utc,HH,day|,kW,MW|{Day("{2:s},{3},1", 0)}");
        Assert.Equal([0.01, 1], Network(Block).Loads.Select(load => load.DemandMw[0]));
    }

    [Fact]
    public void Hours_that_are_counted_through_a_clock_change_land_as_they_passed()
    {
        Snapshots("2023-03-26 01:00Z|2023-03-26 02:00Z");
        string Hours(int day, int count) => string.Concat(Enumerable.Range(1, count).Select(hour => $"|2023-03-{day},{hour},{hour}"));
        Download($"Date,Hour,load{Hours(26, 23)}{Hours(27, 24)}|Total,576,576");
        Assert.Equal([3, 4], Demand());
        Assert.Contains("clock change", string.Concat(Load(Block).Warnings));
        Assert.Equal([2, 3], Demand(Block + "time_zone = 'Europe/London'"));
    }

    [Theory]
    [InlineData("03-JUL-2023", 48, "2023-07-02 23:00Z", "2023-07-03 22:00Z")]
    [InlineData("2023-03-26", 46, "2023-03-26 00:00Z", "2023-03-26 22:00Z")]
    [InlineData("29/10/2023", 50, "2023-10-28 23:00Z", "2023-10-29 23:00Z")]
    public void Settlement_periods_count_half_hours_from_British_midnight(string date, int count, string first, string last)
    {
        Download("SETTLEMENT_DATE,SETTLEMENT_PERIOD,ND,TSD|"
            + string.Join('|', Enumerable.Range(1, count).Select(n => $"{date},{n},{n},0")));
        Table("snapshots", $"snapshot,objective|{first},1|{last},1");
        Assert.Equal([1.5, count - 0.5], Demand(Block + "column = 'ND'"));
    }

    [Theory]
    [InlineData("Date,Hour,load", 1, 24, 1, 13)]
    [InlineData("Date,Hour,load", 0, 24, 1, 12)]
    [InlineData("Date,Period,load", 1, 48, 2, 25.5)]
    [InlineData("Date,Block,load", 1, 96, 4, 50.5)]
    public void Numbered_periods_divide_the_day(string header, int first, int count, int perHour, double atNoon)
    {
        Download($"{header}|" + string.Join('|', Enumerable.Range(first, count).Select(n => $"2023-07-03,{n},{n}")));
        Assert.Equal([atNoon, atNoon + perHour], Demand(Block + "time_zone = 'CET'"));
    }

    [Fact]
    public void Periods_that_do_not_show_their_length_or_start_are_refused_or_warned_of()
    {
        Download("Date,Period,load|" + string.Join('|', Enumerable.Range(1, 14).Select(n => $"2023-07-03,{n},{n}")));
        AssertNames(Refusal(Block), "column 'Period'", "does not show their length");
        Download("Date,Hour,load|" + string.Join('|', Enumerable.Range(1, 14).Select(n => $"2023-07-03,{n},{n}")));
        Assert.Contains("no hour 0 or 24", Assert.Single(Load(Block + "time_zone = 'UTC'").Warnings));
        Download("Date,Hour,load|" + string.Join('|', Enumerable.Range(1, 25).Select(n => $"2023-07-03,{n},{n}")));
        AssertNames(Refusal(Block), "row 26", "no period '25'");
    }

    [Theory]
    [InlineData("Date,Time (UTC),load", "2023-07-03,{0:00}:00,{0}", 24)]
    [InlineData("period_end_utc,load", "2023-07-03 {0:00}:00,{0}", 23)]
    public void Times_that_end_their_rows_are_moved_back(string header, string row, int count)
    {
        Download($"{header}|" + string.Join('|', Enumerable.Range(1, count).Select(hour => string.Format(null, row, hour))));
        Assert.Equal([11, 12], Demand());
        Assert.Contains("ends of their rows", Assert.Single(Load(Block).Warnings));
    }

    [Fact]
    public void A_row_for_each_day_is_read_across_the_autumn_change()
    {
        string[] hours = ["1", "2", "3A", "3B", .. Enumerable.Range(4, 21).Select(hour => $"{hour}")];
        string Row(string date, int from, bool isLong) =>
            $"{date},"
                + string.Join(',', hours.Select((_, at) => isLong || at < 3 ? $"{from + at}" : at == 3 ? "" : $"{from + at - 1}")) + ",0";
        Download(
            $"# 30/10/2023 12:55 : EPEX Spot Auction|Delivery day,{string.Join(',', hours.Select(h => $"Hour {h}"))},Baseload|"
            + $"{Row("30/10/2023", 49, false)}|{Row("29/10/2023", 24, true)}|{Row("28/10/2023", 0, false)}");
        Snapshots(string.Join('|', Enumerable.Range(0, 73).Select(hour => $"{new DateTime(2023, 10, 27, 22, 0, 0).AddHours(hour):s}Z")));
        Assert.Equal(Enumerable.Range(0, 73).Select(hour => (double)hour), Values(Network(Price).Generators[0].MarginalCost, 73));
    }

    [Fact]
    public void Half_hours_among_empty_quarters_a_made_up_spring_hour_and_a_disclaimer_are_as_RTE_writes_them()
    {
        Download("Périmètre\tNature\tDate\tHeures\tConsommation|" + string.Concat(Enumerable.Range(0, 16).Select(quarter =>
            $"France\tDéfinitives\t2023-03-26\t{quarter / 4:00}:{quarter % 4 * 15:00}\t{(quarter % 2 == 0 ? $"{quarter}" : "")}|"))
            + "RTE ne pourra être tenu responsable de l'usage");
        Snapshots("2023-03-26 00:00Z|2023-03-26 01:00Z");
        Assert.Equal([5, 13], Demand());
    }

    [Theory]
    [InlineData("snapshots.time_zone = 'CET'", "time,load", "{0:s},{3}", true)]
    [InlineData("snapshots.time_zone = 'UTC'", "time,load", "{0:dd.MM.yyyy HH:mm},{3}", true)]
    [InlineData("snapshots.time_zone = 'UTC'", "Local time,load", "{0:s},{3}", true)]
    [InlineData("snapshots.time_zone = 'UTC'", "time,load", "{0:s},{3}", false)]
    [InlineData("", "time,load", "{0:dd.MM.yyyy HH:mm},{3}", false)]
    public void A_clock_that_is_only_assumed_is_a_warning_where_it_may_differ(string keys, string header, string row, bool warns)
    {
        Snapshots("2023-07-03 10:00|2023-07-03 11:00");
        Download($"{header}|{Day(row, 0)}");
        Assert.Equal(warns,
            Load($"{keys}|{Block}").Warnings.Any(warning => warning.Contains("series.time_zone", StringComparison.Ordinal)));
        Assert.Empty(Load($"{keys}|{Block}time_zone = 'UTC'").Warnings);
    }

    [Fact]
    public void The_headings_of_a_networks_own_tables_tell_their_clocks()
    {
        Table("snapshots", "time (CET)|2023-07-03 12:00|2023-07-03 13:00");
        Download($"time_utc,load|{Day("{2:s},{3}", 0)}");
        Assert.Equal([10, 11], Demand());
        Table("loads-p_set", $"time_utc,town|{Day("{2:s},{3}", 0)}");
        Assert.Equal([10, 11], Demand(""));
        Assert.Empty(Load().Warnings);
        Snapshots("2023-07-03 12:00|2023-07-03 13:00");
        Assert.Empty(Load().Warnings);
        Assert.Contains("another clock", Assert.Single(Load("snapshots.time_zone = 'CET'").Warnings));
        Table("generators-marginal_cost", $"time (CET),gas|{Day("{2:s},{3}", 0)}");
        Assert.Contains("another clock", Assert.Single(Load().Warnings));
    }

    [Theory]
    [InlineData("time,load|noon,1|2023-07-03 10:00,2|2023-07-03 11:00,3", "row 2", "not a valid timestamp")]
    [InlineData("time,load|2023-07-03 09:00,1|noon,x|2023-07-03 10:00,2|2023-07-03 11:00,3", "row 3", "'x'")]
    [InlineData("time,load|2023-07-03 09:00,1|time,load|2023-07-03 10:00,2|2023-07-03 11:00,3", "row 3", "'load'")]
    [InlineData("time,site,load|2023-07-03 10:00,north,1|2023-07-03 10:00,south,2", "row 3", "where = { \"site\"")]
    [InlineData("time,load|45110.4167,1|45110.4583,2", "row 2", "day number")]
    [InlineData("<html><table><tr><td>1", "load.csv", "web page")]
    [InlineData("{\"hourly\": {\"time\": []}}", "load.csv", "JSON")]
    public void A_fault_is_named_by_its_cause(string rows, string place, string cause)
    {
        Download(rows);
        AssertNames(Refusal(Block), place, cause);
    }

    [Theory]
    [InlineData("10.0|11")]
    [InlineData("10|11")]
    [InlineData("1,10|2,11")]
    [InlineData("timestamp,load|1688378400,10|1688382000,11")]
    [InlineData("YEAR,MO,DY,HR,load|2023,7,3,0,0|2023,7,3,10,10|2023,7,3,11,11")]
    public void Bare_numbers_and_times_in_digits_are_read(string rows)
    {
        Download(rows);
        Assert.Equal([10, 11], Demand());
    }

    [Fact]
    public void Mutants_end_in_a_network_or_a_clear_error()
    {
        string[] samples =
        [
            "Title in MW|Date;Hour;load|;;kW|" + string.Join('|', Enumerable.Range(1, 25).Select(hour => $"29.10.2023;{hour};1")),
            $"Datum;von;Zeitzone von;bis;x|{Day("{0:dd.MM.yyyy};{0:HH:mm};CEST;{1:HH:mm};{3}", 2)}",
            $"day,{string.Join(',', Enumerable.Range(1, 24))}|2023-07-03,{string.Join(',', Enumerable.Range(1, 24))}",
            "latitude,utc_offset_seconds|1,3600||time,'a,b'|1688378400,10|1688382000,11",
            "YEAR,MO,DY,HR,minute,load|2023,7,3,10,0,1|2023,7,3,11,0,1",
        ];
        Mutants.Try(300, random =>
        {
            var text = Mutants.Of(samples[random.Next(samples.Length)], random, "\"", "'", ",", ";", "|", "-", ":", "9998", "0", "#", "24");
            Download(text);
            return text;
        }, () => Load(Block));
    }

    private static string Day(string row, int offset) => string.Join('|', Enumerable.Range(6, 10).Select(hour =>
    {
        var utc = new DateTime(2023, 7, 3, hour, 0, 0);
        return string.Format(
            System.Globalization.CultureInfo.InvariantCulture, row, utc.AddHours(offset), utc.AddHours(offset + 1), utc, hour);
    }));
}
