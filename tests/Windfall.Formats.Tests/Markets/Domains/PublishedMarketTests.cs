using Windfall.Investment;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Markets.Domains;

public sealed class PublishedMarketTests : DomainTest
{
    private const string Hub = "add.buses.hub = { zone = 'A', offshore = true, offshore_zone = 'sea' }"
        + "|add.generators.farm = { bus = 'hub', p_nom = 500, p_max_pu = 1 }"
        + "|add.links.cable = { bus0 = 'hub', bus1 = 'A', p_nom = 450, p_min_pu = -1 }|";

    [Fact]
    public void The_example_has_its_prices_shadow_price_and_incomes()
    {
        var outcome = Run();
        AssertExample(outcome);
        Near.Equal([400, 0, -400], outcome.Snapshots[0].NetPositionMw);
        Near.Equal([240, 100], [outcome.Limit("A-C").MarginMw, outcome.Limit("A-C").ShadowPrice]);
        Near.Equal([12_000, 0, 12_000], outcome.Result.Countries.Rows.Select(country => country.CongestionIncome));
        Assert.All(outcome.Result.Zones, zone => Assert.True(double.IsNaN(zone.OpenShare)));
    }

    // The link loads the row by 0.1 less than the grid does: 100 MW on it leave 190 for 316.67 MW more.
    [Fact]
    public void A_link_with_columns_is_seen_where_it_lands_and_earns_its_own_income()
    {
        Table("links", "name,bus0,bus1,p_nom,p_min_pu|dc,A,C,100,-1");
        Domain($"{Header},XA,XC|now,A-C,240,0.6,0.3,0,0.1,0");
        var outcome = Run("domain.links.dc = ['XA', 'XC']");
        Near.Equal([100, 250 / 0.6], [outcome.Link("dc"), outcome.NetPosition("A")]);
        Near.Equal(10, outcome.Limit("dc").ShadowPrice);
        Near.Equal(6000, outcome.Result.Countries.Interconnectors.Single().CongestionIncome);
        Near.Equal(outcome.Accounts.CongestionRent, outcome.Result.Countries.Rows.Sum(country => country.CongestionIncome));
    }

    [Fact]
    public void A_hub_with_no_column_counts_in_the_zone_where_it_lands()
    {
        var outcome = Run(Hub);
        Near.Equal([400, 0, 35], [outcome.DayAhead("farm"), outcome.Price("hub"), outcome.Price("B")]);
        Near.Equal(100, outcome.Farm("farm").Volumes.CapacityCalculationMwh + outcome.Farm("farm").Volumes.CapacityAllocationMwh);
    }

    [Fact]
    public void One_whose_cable_has_a_column_counts_there()
    {
        Domain($"{Header},landing|now,A-C,240,0.6,0.3,0,0.2");
        var outcome = Run(Hub + "domain.links.cable = ['', 'landing']");
        Near.Equal([450, 150], [outcome.DayAhead("farm"), outcome.DayAhead("a")]);
        AssertNames(Refusal(Published + Hub + "domain.links.cable = ['landing', '']"), "bus0 of 'cable'", "outside the region");
    }

    // X takes 40 MW of the margin, and is paid 70 − 0.4 · 100.
    [Theory]
    [InlineData("100")]
    [InlineData("{ file = 'fixed.csv' }")]
    public void A_fixed_position_takes_margin_and_is_paid_its_own_price(string position)
    {
        Write("fixed.csv", "snapshot,Y,X\nnow,7,100\n");
        Domain($"{Header},X|now,A-C,240,0.6,0.3,0,0.4");
        var outcome = Run($"domain.fixed.X = {position}");
        Near.Equal([200 / 0.6, 100, 30], [outcome.NetPosition("A"), outcome.NetPosition("X"), outcome.Price("X")]);
        Near.Equal(24_000, outcome.Accounts.CongestionRent);
        Near.Equal(400, Run("domain.ignore = ['X']").NetPosition("A"));
    }

    [Fact]
    public void A_limit_on_a_net_position_holds_beside_the_rows() =>
        Near.Equal([300, 200, -500], Run("net_position.A.max_export_mw = 300").Snapshots[0].NetPositionMw);

    // It fills from A while the row has room, and empties when the row is closed.
    [Fact]
    public void Storage_meets_each_snapshots_own_rows()
    {
        Table("snapshots", "snapshot|2030-01-01 00:00|2030-01-01 01:00");
        Table("loads", "name,bus,p_set|town,C,300");
        Domain($"{Header}|2030-01-01 00:00,A-C,300,0.6,0.3,0|2030-01-01 01:00,other,0,1,1,0");
        var outcome = Run("[[battery]]|name = 'b'|bus = 'C'|capacity_mw = 100|hours = 1|round_trip = 1");
        Near.Equal([-100, 100], outcome.Discharged());
        Near.Equal([10, 70], outcome.Prices("C"));
    }

    [Fact]
    public void Windows_that_overlap_each_keep_to_their_own_rows()
    {
        string[] times = [.. Enumerable.Range(0, 96).Select(t => $"2030-01-{1 + (t / 24):00} {t % 24:00}:00")];
        Table("snapshots", string.Join('|', times.Prepend("snapshot")));
        Domain(string.Join('|', times.Select((time, t) => $"{time},r,{200 + t},1,1,0").Prepend(Header)));
        var outcome = Run("[[battery]]|name = 'b'|bus = 'C'|capacity_mw = 10|hours = 1|round_trip = 0.81");
        Near.Equal([.. times.Select((_, t) => 200.0 + t)], [.. outcome.Snapshots.Select(one => one.NetPositionMw[0])]);
    }

    // C is cut off on the last of ten days, which only the guide can see in time.
    [Fact]
    public void The_guide_sees_the_rows_beyond_a_window()
    {
        string[] times = [.. Enumerable.Range(0, 240).Select(t => $"2030-01-{1 + (t / 24):00} {t % 24:00}:00")];
        Table("snapshots", string.Join('|', times.Prepend("snapshot")));
        Table("loads", "name,bus,p_set|town,C,300");
        Domain(string.Join('|', times.Select((time, t) => $"{time},r,{(t < 216 ? 320 : 0)},1,1,0").Prepend(Header)));
        var outcome = Run("[[battery]]|name = 'b'|bus = 'C'|capacity_mw = 100|hours = 200|round_trip = 0.81");
        Near.Equal(100 * 24, outcome.Discharged()[216..].Sum());
    }

    [Fact]
    public void The_intraday_market_balances_forecast_error_within_the_same_rows()
    {
        var outcome = Run("forecast.load_error = 0.1|intraday.enabled = true");
        Near.Equal([400, 200], [outcome.Final("a"), outcome.Final("c")]);
        Assert.NotEqual(200, outcome.DayAhead("c"), 0.1);
    }

    [Fact]
    public void A_lossy_link_burns_no_power_round_the_region()
    {
        Table("generators", "name,bus,p_nom,marginal_cost|a,A,900,-20");
        Table("links", "name,bus0,bus1,p_nom,p_min_pu,efficiency|dc,C,A,100,0,0.9");
        Domain($"{Header}|now,A-C,2400,0.6,0.3,0");
        Near.Equal(600, Run().DayAhead("a"));
    }

    [Fact]
    public void A_domain_with_no_point_names_the_rows_that_conflict()
    {
        Domain($"{Header}|now,loose,500,0,1,0|now,out,-30,1,0,0|now,in,10,-1,0,0");
        AssertNames(Refusal(Published), "domain.csv, row 2", "snapshot 'now' has no feasible point", "rows 'out', 'in',", "10 MW more");
    }

    [Fact]
    public void A_negative_margin_forces_trade_and_is_named_if_the_zones_cannot_give_it()
    {
        Domain($"{Header}|now,must export,-100,0,-1,0");
        Near.Equal(100, Run().NetPosition("B"));
        Domain($"{Header}|now,must export,-700,0,-1,0");
        AssertNames(Assert.Throws<InputException>(() => Run()), "no feasible", "'must export' has a margin of -700 MW");
    }

    [Theory]
    [InlineData("market.design = 'nodal'", "no grid to set nodal prices")]
    [InlineData("flow_based.contingencies = 'n-1'", "flow_based.contingencies cannot apply")]
    [InlineData("redispatch.markup = 5", "redispatch.markup cannot apply")]
    [InlineData("forecast.wind_error = 0.1", "forecast errors")]
    [InlineData("market.design = 'home-market'|market.home_links = 'wind-first'", "Wind first")]
    public void What_needs_a_grid_is_refused(string setting, string words) =>
        AssertNames(Refusal(Published + setting), "study.toml", words);

    [Fact]
    public void So_is_investment() => Assert.Contains("published domain", Planner.Obstacle(Load(Published).Cases[0].Case));

    [Fact]
    public void Lines_give_way_to_the_domain_and_their_settings_get_a_warning()
    {
        Table("lines", "name,bus0,bus1,x,s_nom|AC,A,C,1,5|BC,B,C,1,5");
        var study = Load(Published + "flow_based.contingencies = 'n-1'");
        AssertExample(study.Cases[0].Case.Run());
        Assert.Contains(study.Warnings, warning => warning.Contains("flow_based.contingencies cannot apply"));
    }

    [Fact]
    public void A_cable_that_limits_nothing_and_a_domain_that_no_case_uses_are_warned_of()
    {
        Assert.Contains("'cable' limits nothing", Assert.Single(Load(Published + Hub + "market.design = 'home-market'").Warnings));
        Assert.Contains("No case clears on this domain", Assert.Single(Load("domain.file = 'domain.csv'").Warnings));
    }
}
