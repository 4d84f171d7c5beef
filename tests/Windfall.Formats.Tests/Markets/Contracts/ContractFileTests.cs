using Windfall.Bidding;
using Windfall.Contracts;

namespace Windfall.Formats.Tests.Markets.Contracts;

public sealed class ContractFileTests : StudyTest
{
    private const string Profile = "type = 'financial'|fixed_per_mw_hour = 1|reference = 'profile'|profile_file = 'network/../profile.csv'";

    [Fact]
    public void Every_key_reaches_its_contract()
    {
        (string Keys, Contract Expected)[] contracts =
        [
            ("type = 'one-sided'|strike = 15|reference_zone = 'home'", new OneSided { Strike = 15, Reference = new(AtHome: true) }),
            ("type = 'two-sided'|strike = 'fair'|reference_period = 'year'|reference_weighting = 'wind'",
                new TwoSided { Rule = StrikeRule.Fair, Reference = new(Period: ReferencePeriod.Year, ByWind: true) }),
            ("type = 'cap-and-floor'|floor = 8|cap = 15|negative_prices = 'suspend'",
                new CapAndFloor(15) { Strike = 8, Suspension = new() }),
            ("type = 'capability'|strike = 9|negative_prices = 'suspend'|suspend_after_hours = 6",
                new Capability { Strike = 9, Suspension = new(6) }),
            ("type = 'financial'|fixed_per_mw_hour = 4", new Financial { Strike = 4 }),
            ("type = 'financial'|fixed_per_mw_hour = 'fair'|reference = 'average-available'",
                new Financial { Rule = StrikeRule.Fair, Reference = new ZoneAverage(Available: true) }),
            ("type = 'financial'|fixed_per_mw_hour = 4|reference = 'profile'|profile_noise = 0.2|profile_seed = 3",
                new Financial { Strike = 4, Reference = new NoisyProfile(0.2, 3) }),
            ("type = 'yardstick'|strike = 5|full_load_hours = 9|reference = 'farm'|reference_farm = 'wind'",
                new Yardstick(9) { Strike = 5, Reference = new ReferenceFarm("wind") }),
            ("type = 'home-price'", new HomePrice()),
            ("type = 'home-price'|volume_mw = 7", new HomePrice(7)),
            ("type = 'ftr'|volume_mw = 7", new Ftr(7)),
            ("type = 'ftr'|volume_mw = 7|style = 'obligation'", new Ftr(7, IsObligation: true)),
            ("type = 'arr'|volume_mw = 7", new Arr(7)),
            ("type = 'access-guarantee'", new AccessGuarantee()),
            ("type = 'access-guarantee'|covers = 'revenue'", new AccessGuarantee(CoversRevenue: true)),
            ("type = 'ftr'|volume_mw = 7|price = 2", new Ftr(7) { Price = 2 }),
            ("type = 'ftr'|volume_mw = 7|price = 'fair'", new Ftr(7) { Price = null }),
            ("type = 'fixed-premium'|strike = 3|share = 0.4|settle_on = 'delivered'|curtailment = 'unpaid'",
                new FixedPremium { Strike = 3, Share = 0.4, SettlesOnDelivery = true, LeavesCurtailmentUnpaid = true }),
            ("type = 'ppa'|strike = 50|reference_zone = 'home'", new Ppa { Strike = 50, Reference = new(AtHome: true) }),
            ("type = 'ppa'|price = 'fair'|volume_mw = 7", new Ppa(7) { Rule = StrikeRule.Fair }),
            ("type = 'capability'|strike = 9|reference_period = 'year'|payment_cap = 100",
                new Capability { Strike = 9, Reference = new(Period: ReferencePeriod.Year), Caps = new(100, double.PositiveInfinity) }),
            ("type = 'two-sided'|strike = 9|payment_cap = 1|clawback_cap = 2|cap_basis = 'net'",
                new TwoSided { Strike = 9, Caps = new(1, 2, AreNet: true) }),
            ("type = 'two-sided'|strike = 9|negative_prices = 'suspend'|suspend_after_hours = 6|suspend_whole_run = true",
                new TwoSided { Strike = 9, Suspension = new(6, WholeRun: true) }),
        ];
        Assert.All(contracts, one => Assert.Equal(one.Expected, Read(one.Keys) with { Place = null }));
        Assert.Equal(["wind"], Read("type = 'access-guarantee'|farms = ['wind']").Farms!);
    }

    [Theory]
    [InlineData("farms = ['*']", "wind")]
    [InlineData("farms = ['gas']", "gas")]
    [InlineData("generators = ['ga*']", "gas")]
    [InlineData("farms = ['wind']|generators = ['wind', 'ga*']", "wind gas")]
    public void Any_generator_can_hold_a_contract(string keys, string holders) =>
        Assert.Equal(holders.Split(' '), Read($"type = 'fixed-premium'|strike = 1|{keys}").Farms!);

    [Fact]
    public void Every_key_reaches_the_bidding() => Assert.Equal(
        new BiddingSettings { Behaviour = BehaviourKind.PriceTaker, WithholdsWhenIndifferent = true, Tolerance = 1, MaxRounds = 2 },
        Load("bidding = { behaviour = 'price-taker', when_indifferent = 'withhold', tolerance = 1, max_rounds = 2 }").Cases[0]
            .Case.Bidding);

    [Theory]
    [InlineData("type = 'cap-and-floor'|cap = 8|floor = 15", 5, "The floor, 15, is above the cap, 8")]
    [InlineData("type = 'two-sided'", 2, "needs the key 'strike'")]
    [InlineData("strike = 5", 2, "'contract.type' is missing")]
    [InlineData("type = 'twosides'", 3, "Did you mean 'two-sided'?")]
    [InlineData("type = 'two-sided'|strike = 5|farms = [|'wnd']", 6, "Did you mean 'wind'?")]
    [InlineData("type = 'two-sided'|strike = 5|generators = ['gaz']", 5, "Did you mean 'gas'?")]
    [InlineData("type = 'two-sided'|strike = 5|generators = ['h2']|[[electrolyser]]|name = 'h2'|bus = 'A'|capacity_mw = 1"
        + "|willingness_to_pay = 1", 5, "'h2' can hold no contract")]
    [InlineData("type = 'two-sided'|strike = 5|farms = ['ga*']", 5, "list it under 'generators'")]
    [InlineData("type = 'two-sided'|strike = 5|share = 50", 5, "share")]
    [InlineData("type = 'two-sided'|strike = 5|payment_cap = -1", 5, "0 or more")]
    [InlineData("type = 'two-sided'|strike = 5|cap_basis = 'net'", 5, "only with a payment_cap or a clawback_cap")]
    [InlineData("type = 'two-sided'|strike = 5|suspend_whole_run = true", 5, "only with negative_prices")]
    [InlineData("type = 'two-sided'|strike = 5|negative_prices = 'suspend'|suspend_whole_run = true", 6, "suspend_after_hours")]
    [InlineData("type = 'fixed-premium'|strike = 'fair'", 4, "no strike is \"fair\"")]
    [InlineData("type = 'ppa'|strike = 5|price = 6", 5, "another word for 'strike'")]
    [InlineData("type = 'ppa'|strike = 5|volume_mw = 6|settle_on = 'delivered'", 6, "has no key 'settle_on'")]
    [InlineData("type = 'ftr'|volume_mw = 5|price = 'break-even'", 5, "no break-even price")]
    [InlineData("type = 'ftr'|volume_mw = 5|price = 2|payment_cap = 9", 6, "free")]
    [InlineData("type = 'two-sided'|strike = 5|farms = ['wind', 'wind']", 5, "listed twice")]
    [InlineData("type = 'two-sided'|strike = 5|farms = []", 5, "leave the key out")]
    [InlineData("type = 'one-sided'|strike = 'fair'", 4, "no strike is \"fair\"")]
    [InlineData("type = 'cap-and-floor'|floor = 'fair'|cap = 9", 4, "must be a number")]
    [InlineData("type = 'ftr'|volume_mw = 5|strike = 5", 5, "has no key 'strike'")]
    [InlineData("type = 'ftr'|volume_mw = -5", 4, "0 or more")]
    [InlineData("type = 'capability'|strike = 5|suspend_after_hours = 6", 5, "only with negative_prices = \"suspend\"")]
    [InlineData("type = 'two-sided'|strike = 5|reference_weighting = 'wind'", 5, "only with a reference_period")]
    [InlineData("type = 'financial'|fixed_per_mw_hour = 5|reference = 'farm'", 2, "needs the key 'reference_farm'")]
    [InlineData(Profile, 6, "There is no file")]
    public void An_impossible_contract_names_its_line(string keys, int line, string advice) =>
        AssertNames(Refusal($"[[contract]]|{keys}"), $"study.toml, line {line}:", advice);

    [Theory]
    [InlineData("time,f|2030-01-01 02:00,0.3|2030-01-01 00:00,0.1|2030-01-01 01:00,0.2", "")]
    [InlineData("row;other;f|0;1;0,1|1;1;0,2|2;1;0,3", "|profile_column = 'F'")]
    public void A_profile_follows_the_selected_snapshots_into_every_weather_year(string rows, string keys)
    {
        ThreeHours(rows);
        var study = Load($"snapshots = {{ first = 1, weather_years = 2 }}|[[wind]]|weather = 'synthetic'|[[contract]]|{Profile}{keys}")
            .Cases[0].Case;
        Assert.Equal([0.2, 0.3, 0.2, 0.3], Values(((GivenProfile)((Financial)study.Contracts[0]).Reference).PerMwOutput, 4));
    }

    [Theory]
    [InlineData("t,f|0,0.1|1,n/e|2,0.3", "profile.csv, row 3, column 'f'", "gap")]
    [InlineData("t,f|0,10|1,20|2,30", "profile.csv, row 2, column 'f'", "percent")]
    [InlineData("t,f|0,0.1", "profile.csv", "needs 3")]
    [InlineData("t,f|2029-01-01 00:00,0.1|2029-01-01 01:00,0.1|2029-01-01 02:00,0.1", "profile.csv, row 2", "check its year")]
    [InlineData("t,f,g|0,0,0|1,0,0|2,0,0", "line 6", "profile_column")]
    public void A_faulty_profile_names_its_place(string rows, string place, string advice)
    {
        ThreeHours(rows);
        AssertNames(Refusal($"[[contract]]|{Profile}"), place, advice);
    }

    private void ThreeHours(string profile)
    {
        Table("buses", "name,v_nom,zone,offshore,x,y|A,10,Z1,False,4,52|B,10,Z2,False,5,52|hub,10,Z1,True,4,54");
        Table("snapshots", "snapshot|2030-01-01 00:00|2030-01-01 01:00|2030-01-01 02:00");
        Table("../profile", profile);
    }

    private Contract Read(string keys) => Assert.Single(Load($"[[contract]]|{keys}").Cases[0].Case.Contracts);
}
