using Windfall.Contracts;
using Windfall.Formats.Markets;

namespace Windfall.Formats.Tests.Documents;

/// <summary>Reaching into lists, sensitivities, draws, and the labels that tell cases apart.</summary>
public sealed class VariationTests : StudyTest
{
    private const string Contracts =
        "contract = [{ type = 'two-sided', strike = 1 }, { type = 'one-sided', strike = 2 }, { type = 'access-guarantee' }]";

    [Fact]
    public void A_key_reaches_every_contract_that_takes_it_or_the_one_named()
    {
        Assert.Equal([9, 9], Strikes(Load(Contracts, "contract.strike=9").Cases[0]));
        Assert.Equal([1, 9], Strikes(Load(Contracts, "contract.2.strike=9").Cases[0]));
        var cases = Load($"{Contracts}|[matrix]|contract.2.strike = [5, 6]").Cases;
        Assert.Equal(["contract.2.strike=5", "contract.2.strike=6"], cases.Select(one => one.Name));
        Assert.Equal([1, 5, 1, 6], cases.SelectMany(Strikes));
    }

    [Fact]
    public void The_matrix_reaches_a_cases_own_list_and_passes_by_one_without()
    {
        var cases = Load($"[matrix]|contract.strike = [5]|[[case]]|name = 'merchant'|[[case]]|name = 'cfd'|{Contracts}"
            + "|[[case]]|name = 'tag'|contract = [{ type = 'access-guarantee' }]").Cases;
        Assert.Equal([5, 5], cases.SelectMany(Strikes));
        Assert.Equal([null, "5", null], Column(cases, "contract.strike"));
        Assert.Equal(["merchant", "cfd", "tag"], Column(cases, "case_group"));
    }

    [Fact]
    public void A_list_in_the_matrix_is_labelled_by_what_was_written() => Assert.Equal(
        ["none", "two-sided-5"], Column(Load("matrix.contract = [[], [{ type = 'two-sided', strike = 5 }]]").Cases, "contract"));

    [Fact]
    public void A_battery_is_reached_by_its_name() => Assert.Equal([1, 7], Load(
        "battery = [{ name = 'a', bus = 'A', capacity_mw = 1, hours = 1 }, { name = 'b', bus = 'A', capacity_mw = 1, hours = 1 }]",
        "battery.b.hours=7").Cases[0].Settings["battery"]!.AsArray().Select(unit => (double)unit!["hours"]!));

    [Fact]
    public void Sensitivities_change_one_key_at_a_time_around_a_base_that_set_moves()
    {
        var cases = Load("[sensitivity]|market.voll = [100, 200]|scale.loads.'*'.p_set = [1.5]", "market.voll=150").Cases;
        Assert.Equal(["base", "voll=100", "voll=200", "scale.loads.p_set=1.5"], cases.Select(one => one.Name));
        Assert.Equal([(150, 60), (100, 60), (200, 60), (150, 90)],
            cases.Select(one => (one.Case.Market.ValueOfLostLoad, one.Case.Network.Loads[0].DemandMw[0])));
        Assert.Equal(["150", "100", "200", "150"], Column(cases, "market.voll"));
        Assert.Equal(["1", "1", "1", "1.5"], Column(cases, "scale.loads.*.p_set"));
        Assert.Equal([null, "market.voll", "market.voll", "scale.loads.*.p_set"], Column(cases, "varied"));
        Assert.All(Column(cases, "base_case"), name => Assert.Equal("base", name));
    }

    [Fact]
    public void Draws_hang_only_on_the_seed_and_the_key()
    {
        double[] Drawn(string more, params string[] overrides) =>
            [.. Load($"[draws]|count = 4|market.voll = [100, 200]|{more}", overrides).Cases.Select(one => one.Case.Market.ValueOfLostLoad)];
        var first = Drawn("");
        Assert.Equal(5, first.Distinct().Count());
        Assert.Equal(first, Drawn("flow_based.frm = [0, 0.1]", "draws.count=6")[..5]);
        Assert.Equal([.. first, .. first], Drawn("[matrix]|market.design = ['nodal', 'home-market']"));
        Assert.Empty(Drawn("seed = 2")[1..].Intersect(first));
    }

    // The means are 150 and 200, with standard errors of 1.3 and 3.2.
    [Fact]
    public void Draws_are_uniform_triangular_or_whole()
    {
        var cases = Load("[draws]|count = 500|market.voll = [100, 200]|redispatch.markup = [100, 100, 400]|forecast.seed = [1, 3]")
            .Cases[1..];
        double[] Numbers(string key) => [.. cases.Select(one => (double)one.Labels[key]!)];
        Assert.All(Numbers("market.voll"), value => Assert.InRange(value, 100, 200));
        Assert.InRange(Numbers("market.voll").Average(), 145, 155);
        Assert.InRange(Numbers("redispatch.markup").Average(), 188, 212);
        Assert.Equal([1, 2, 3], Numbers("forecast.seed").Distinct().Order());
    }

    [Fact]
    public void Titles_and_descriptions_are_no_settings()
    {
        var loaded = Load("title = 'T'|description = '''|one|two'''|currency = 'EUR'|[[case]]|name = 'a'|description = 'mine'");
        Assert.Equal(("T", "one\ntwo", "EUR"), (loaded.About.Title, loaded.About.Description, loaded.About.Currency));
        Assert.Equal(["mine"], Column(loaded.Cases, "description"));
        Assert.Equal(Load().Cases[0].Settings.ToJsonString(), loaded.Cases[0].Settings.ToJsonString());
    }

    [Theory]
    [InlineData("[matrix]|contract.strike = [1]", "no contract to change")]
    [InlineData($"{Contracts}|[matrix]|contract.4.strike = [1]", "No case has a contract '4'")]
    [InlineData($"{Contracts}|[matrix]|contract.0.strike = [1]", "counted from 1")]
    [InlineData($"{Contracts}|[matrix]|contract.3.strike = [1]", "has no key 'strike'")]
    [InlineData($"{Contracts}|[matrix]|contract.cap = [1]", "has no key 'cap'")]
    [InlineData($"{Contracts}|[matrix]|contract.strke = [1]", "'strike'")]
    [InlineData("[matrix]|market.voll = [1]|[sensitivity]|market.voll = [2]", "The matrix varies market.voll too")]
    [InlineData("[sensitivity]|market.voll = 2", "needs a list")]
    [InlineData("[draws]|market.voll = [1, 2]", "draws.count")]
    [InlineData("[draws]|count = 2", "nothing to draw")]
    [InlineData("[draws]|count = 2|market.voll = [2, 1]", "rising numbers")]
    [InlineData("[draws]|count = 2000000000|market.voll = [1, 2]", "limit")]
    [InlineData("[[case]]|name = 'a'|title = 'T'", "for the whole file")]
    public void A_fault_says_what_to_do(string study, string words) => AssertNames(Refusal(study), "study.toml", words);

    private static IEnumerable<double> Strikes(LoadedCase one) => one.Case.Contracts.OfType<StruckContract>().Select(c => c.Strike);

    private static IEnumerable<string?> Column(LoadedCase[] cases, string name) => cases.Select(one => one.Labels[name]?.ToString());
}
