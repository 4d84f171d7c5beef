using Windfall.Formats.Markets;
using Windfall.Markets;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Documents;

public sealed class KeyTests : StudyTest
{
    [Fact]
    public void A_bare_study_has_one_case_with_the_models_defaults()
    {
        var loaded = Assert.Single(Load().Cases);
        Assert.Equal("base", loaded.Case.Name);
        Assert.Equal(new MarketSettings(), loaded.Case.Market);
        Assert.Equal(new FlowBasedSettings(), loaded.Case.FlowBased with { SlackBuses = new FlowBasedSettings().SlackBuses });
        Assert.Equal(new RedispatchSettings(), loaded.Case.Redispatch);
        Assert.Equal("offshore-zone", (string?)loaded.Settings["market"]!["design"]);
        Assert.Equal(0.7, (double)loaded.Settings["flow_based"]!["min_ram"]!);
    }

    [Fact]
    public void Every_key_reaches_its_setting()
    {
        var study = Load("""
            market = { design = "Home Market", coupling = "ntc", voll = 3_000, price_floor = -1 }
            redispatch = { enabled = false, markup = 7 }
            [flow_based]
            formulation = "kenis-2023"
            slack_buses = ["B"]
            base_case = "none"
            gsk = "flat"
            min_ram = 0.1
            frm = 0.2
            cne_threshold = 0.3
            link_share = 0.4
            ntc_share = 0.5
            """).Cases[0].Case;
        var (market, flow) = (study.Market, study.FlowBased);
        Assert.Equal(
            (Design.HomeMarket, Coupling.Ntc, 3000, -1), (market.Design, market.Coupling, market.ValueOfLostLoad, market.PriceFloor));
        Assert.Equal(new RedispatchSettings { Enabled = false, Markup = 7 }, study.Redispatch);
        Assert.Equal((Formulation.Kenis2023, BaseCase.None, ShiftKey.Flat), (flow.Formulation, flow.BaseCase, flow.ShiftKey));
        Assert.Equal([1], flow.SlackBuses);
        Assert.Equal(
            [0.1, 0.2, 0.3, 0.4, 0.5],
            [flow.MinimumMargin.Default, flow.ReliabilityMargin, flow.CneThreshold, flow.LinkShare, flow.NtcShare]);
    }

    [Fact]
    public void The_defaults_of_unbuilt_features_paste_in() => Assert.Single(Load("""
        ignore = []
        market = { home_links = "shared", window = 12, lookahead = 0 }
        flow_based.contingencies = "none"
        bidding = { behaviour = "full", when_indifferent = "offer", tolerance = 0.1, max_rounds = 50 }
        forecast = { wind_error = 0.0, load_error = 0.0, autocorrelation = 0.9, imbalance_spread = 0, seed = 1 }
        """).Cases);

    [Theory]
    [InlineData("[market]|desing = 'nodal'", 3, "Did you mean 'design'?")]
    [InlineData("[markets]|design = 'nodal'", 2, "Did you mean 'market'?")]
    [InlineData("design = 'nodal'", 2, "Did you mean 'market.design'?")]
    [InlineData("[market]|ignore = []", 3, "above the first [table]")]
    [InlineData("[[cases]]|name = 'a'", 2, "Did you mean 'case'?")]
    [InlineData("market.design = 'nodel'", 2, "Did you mean 'nodal'?")]
    [InlineData("market.design = nodal", 2, "Put text in quotes")]
    [InlineData("market.design = ['nodal']", 2, "[matrix]")]
    [InlineData("market = 3", 2, "must be a table")]
    [InlineData("market.voll = '5'", 2, "must be a number")]
    [InlineData("market.voll = nan", 2, "not nan")]
    [InlineData("market.voll = inf", 2, "finite")]
    [InlineData("market.voll = 0", 2, "above 0")]
    [InlineData("market.voll = 1,5", 2, "decimal point")]
    [InlineData("market.price_floor = 5000", 2, "below market.voll")]
    [InlineData("market.voll = 1|market.voll = 2", 3, "already given on line 2")]
    [InlineData("[market]|[redispatch]|[market]", 4, "already given on line 2")]
    [InlineData("flow_based.min_ram = 70", 2, "for 70 percent write 0.7")]
    [InlineData("redispatch.enabled = 'no'", 2, "true or false")]
    [InlineData("snapshots.count = 1.5", 2, "whole number")]
    [InlineData("snapshots.count = 2", 2, "has only 1")]
    [InlineData("snapshots.first = 1", 2, "from 0 to 0")]
    [InlineData("[electrolyser]|name = 'h2'", 2, "[[electrolyser]]")]
    [InlineData("[[electrolyser]]|name = 'h2'|bus = 'A'|capacity_mw = 1", 2, "'electrolyser.willingness_to_pay' is missing")]
    [InlineData("[[electrolyser]]|name = 'h2'|bus = 'hup'|capacity_mw = 1|willingness_to_pay = 1", 4, "Did you mean 'hub'?")]
    [InlineData("[[electrolyser]]|name = 'gas'|bus = 'A'|capacity_mw = 1|willingness_to_pay = 1", 3, "already a generator")]
    [InlineData("forecast.wind_error = 0.1|redispatch.enabled = false", 3, "balanced by redispatch")]
    [InlineData("market.guide = 'no'", 2, "true or false")]
    [InlineData("[[battery]]|name = 'b'|bus = 'A'|capacity_mw = 1|hours = 1|round_trip = 90", 7, "percent")]
    [InlineData("ignore = [|'stors']", 3, "Did you mean 'stores'?")]
    [InlineData("[investment]", 2, "[investment] has nothing to build")]
    [InlineData("[flow_based]|formulation = 'kenis-2023'", 3, "slack_buses")]
    [InlineData("[flow_based]|formulation = 'kenis-2023'|slack_buses = ['A', 'B']", 4, "same area")]
    [InlineData("[flow_based]|formulation = 'kenis-2023'|slack_buses = ['A', 'hub']", 4, "has no line")]
    [InlineData("market.design = 'x'|[[case]]|name = 'a'|market.design = 'nodal'", 2, "must be one of")]
    [InlineData("[[case]]|name = 'a'|[[case]]|name = 'A'", 5, "on line 3")]
    [InlineData("[[case]]|market.voll = 1", 2, "no name")]
    [InlineData("[matrix]|market.voll = 1", 3, "needs a list")]
    [InlineData("[matrix]|market.voll = [1, 1.0]", 3, "twice")]
    [InlineData("[matrix]|market.vol = [1]", 3, "Did you mean 'voll'?")]
    [InlineData("set.links.cabel.p_nom = 1", 2, "Did you mean 'cable'?")]
    [InlineData("set.link.cable.p_nom = 1", 2, "Did you mean 'links'?")]
    [InlineData("set.links.cable.p_non = 1", 2, "Did you mean 'p_nom'?")]
    [InlineData("set.links.cable = 1", 2, "a table, a row and a column")]
    [InlineData("set.links.cable.p_nom = 'big'", 2, "must be a number")]
    [InlineData("set.links.cable.p_nom = nan", 2, "must be a number")]
    [InlineData("set.links.cable.p_nom = -1", 2, "0 or more")]
    [InlineData("set.links.cable.efficiency = 97", 2, "for 97 percent write 0.97")]
    public void A_fault_names_its_line_and_its_cure(string study, int line, string advice) =>
        AssertNames(Refusal(study), $"study.toml, line {line}: ", advice);

    [Fact]
    public void Deep_nesting_is_refused() =>
        AssertNames(Refusal($"ignore = {new string('[', 100_000)}{new string(']', 100_000)}"), "study.toml");

    [Fact]
    public void An_electrolyser_follows_the_generators_and_may_name_its_bus_by_number()
    {
        Table("buses", "name|A|B|hub|5");
        var unit = Network("[[electrolyser]]|name = 'h2'|bus = 5|capacity_mw = 150|willingness_to_pay = 27").Generators[2];
        Assert.Equal(Windfall.Grid.Generator.Electrolyser("h2", 3, 150, 27), unit);
    }

    [Fact]
    public void Every_file_read_is_listed_once_with_its_hash()
    {
        var study = Load("matrix.market.co2_price = [0, 1]");
        Assert.Equal(6, study.Inputs.Length);
        Assert.All(study.Inputs, input => Assert.Equal(
            Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(input.Path))), input.Sha256));
    }

    [Fact]
    public void A_network_in_the_place_of_a_study_is_told_how_to_become_one() =>
        AssertNames(Assert.Throws<InputException>(() => StudyFile.Load(PathOf("grid.nc"), [])), "network = \"grid.nc\"");

    [SharedFact]
    public void Every_reference_market_study_loads_without_a_warning()
    {
        var paths = Directory.GetFiles(Repository.Shared("cases"), "market*.toml", SearchOption.AllDirectories);
        Assert.NotEmpty(paths);
        Assert.All(paths, path => Assert.Empty(StudyFile.Load(path, []).Warnings));
    }
}
