namespace Windfall.Cli.Tests.Manual;

/// <summary>Runs the manual's worked examples, and finds the results in its sentences and tables.</summary>
public sealed class WorkedExampleTests : IDisposable
{
    private const string Own = "offshore-zone";
    private const string TwoSided = "contract=[{type='two-sided',strike=40}]";

    private readonly Tool tool = new();
    private readonly Page market = new("docs/market.md"), contracts = new("docs/contracts.md"), auction = new("docs/auction.md");

    public void Dispose() => tool.Dispose();

    [Fact]
    public void The_triangle_has_the_margins_and_costs_of_the_market_page()
    {
        Succeed("run", tool.New("triangle"));
        foreach (var name in (string[])["flow-based", "reliability-margin", "no-base-case"])
        {
            var (margin, export) = (Column(name, "constraints", "margin")[0], Column(name, "zones-net_position", "West")[0]);
            var (cost, redispatch) = (tool.Figure(name, "day_ahead_cost"), tool.Figure(name, "redispatch_cost"));
            market.AssertSays($"= {margin} | {export} | {cost:N0} | {redispatch:N0} |");
        }

        market.AssertSays($"A can send {Column("nodal", "generators-p", "a")[0]} MW before");
        market.AssertSays($"so the shadow price is {Column("flow-based", "constraints", "shadow_price")[0]}.");
        market.AssertSays($"rises from {tool.Figure("nodal", "total_cost"):N0} to {tool.Figure("nodal-n-1", "total_cost"):N0}.");
    }

    [Fact]
    public void The_second_hour_has_the_accounts_of_the_market_page()
    {
        Run("snapshots.first=1", "snapshots.count=1");
        (string Column, string Words)[] accounts =
        [
            ("day_ahead_cost", "1,700 · 20"), ("congestion_rent", "full cable to A"), ("consumer_surplus", "(4,000 − 20)"),
            ("producer_surplus", "earn their cost"), ("welfare", "three rows above"),
        ];
        Assert.All(accounts, account => market.AssertSays($"{account.Words} | {tool.Figure(Own, account.Column):N0} |"));

        var plain = tool.Figure("home-market", "redispatch_cost");
        Run("snapshots.first=1", "snapshots.count=1", "market.home_links=wind-first");
        market.AssertSays($"redispatch cost from {plain:N0} to {tool.Figure("home-market", "redispatch_cost"):N0}.");
    }

    [Fact]
    public void Ties_fall_as_the_market_page_says()
    {
        Run("set.generators.farm.p_nom=200", "set.generators.farm.p_max_pu=1");
        market.AssertSays($"Rule 3 picks {Column(Own, "buses-marginal_price", "hub")[0]}.");

        File.AppendAllText(tool.Files.PathOf("network/generators.csv"), "second,hub,offshore wind,300,0\n");
        Run("set.generators.farm.p_nom=900");
        market.AssertSays($"in hour 3 as {Column(Own, "generators-p", "farm")[2]} and {Column(Own, "generators-p", "second")[2]}.");
    }

    [Theory]
    [InlineData("`one-sided` at 40", "type='one-sided',strike=40")]
    [InlineData("`two-sided` at 40", "type='two-sided',strike=40")]
    [InlineData("`cap-and-floor` from 10 to 40", "type='cap-and-floor',floor=10,cap=40")]
    [InlineData("`capability` at 40", "type='capability',strike=40")]
    [InlineData("`financial` at 10 per MW", "type='financial',fixed_per_mw_hour=10")]
    [InlineData("`yardstick` at 40", "type='yardstick',strike=40")]
    [InlineData("`fixed-premium` at 10", "type='fixed-premium',strike=10")]
    [InlineData("`ppa` at 40 on 600 MW", "type='ppa',strike=40,volume_mw=600")]
    [InlineData("`home-price`", "type='home-price'")]
    [InlineData("`ftr` on 600 MW", "type='ftr',volume_mw=600")]
    [InlineData("`arr` on 600 MW", "type='arr',volume_mw=600")]
    [InlineData("`access-guarantee`", "type='access-guarantee'")]
    public void A_contract_pays_what_its_row_says(string label, string keys)
    {
        Run($"contract=[{{{keys}}}]");
        var paid = Column(Own, "farms-payment", "farm");
        contracts.AssertSays($"| {label} | {paid[0]:N0} | {paid[1]:N0} | {paid[2]:N0} |");
    }

    [Theory]
    [InlineData("day-ahead", "compensated")]
    [InlineData("delivered", "compensated")]
    [InlineData("delivered", "unpaid")]
    public void A_home_markets_cable_is_borne_as_its_row_says(string settleOn, string curtailment)
    {
        Run($"contract=[{{type='two-sided',strike=60,settle_on='{settleOn}',curtailment='{curtailment}'}}]");
        double Of(string column) => tool.Figure("home-market", column);
        contracts.AssertSays($"| `{settleOn}` | `{curtailment}` | {Of("public_spending"):N0} | {Of("offshore_buy_back"):N0} |");
        contracts.AssertSays($"| {Of("offshore_buy_back"):N0} | {Of("redispatch_payments"):N0} | {Of("offshore_total_revenue"):N0} |");
    }

    [Fact]
    public void The_variants_of_contracts_pay_what_the_pages_say()
    {
        double[] Paid(string keys, params string[] settings)
        {
            Run([$"contract=[{{{keys}}}]", .. settings]);
            return Column(Own, "farms-payment", "farm");
        }

        foreach (var covers in (string[])["volume", "revenue"])
        {
            var paid = Paid($"type='access-guarantee',covers='{covers}'", "flow_based.link_share=0.7");
            contracts.AssertSays($"| `{covers}` | {paid[0]:N0} | {paid[1]:N0} | {paid[2]:N0} |");
        }

        const string Capped = "type='two-sided',strike=40,payment_cap=30000";
        contracts.AssertSays($"then {Paid(Capped)[2]:N0} of the 40,000 due; counted net, {Paid(Capped + ",cap_basis='net'")[2]:N0}.");
        Run("contract=[{type='ftr',volume_mw=600,price='fair'}]");
        contracts.AssertSays($"/ 3 = {Column(Own, "contracts", "right_price")[0]:N2}.");
        Run("contract=[{type='two-sided',strike=40,reference_period='year'}]");
        contracts.AssertSays($"pays {Column(Own, "farms-payment", "farm")[2] / 1000:N2} on each MWh");
        Run("contract=[{type='two-sided',strike='fair'}]");
        contracts.AssertSays($"25,500 / 2,050 = {tool.Figure(Own, "found_strike"):N2}.");

        var risk = new Page("docs/risk.md");
        double Farm(string column) => Column(Own, "farms", column)[0];
        Run(TwoSided);
        risk.AssertSays($"a top-up of {Farm("top_up"):N0} and a clawback of {Farm("clawback"):N0}.");
        risk.AssertSays($"all {Farm("capacity_calculation_mwh")} MW of curtailment is capacity calculation");
        Run("contract=[{type='two-sided',strike=40,reference_zone='home'}]");
        risk.AssertSays($"25,500 − 102,500 = −{-Farm("basis"):N0}.");
    }

    [Theory]
    [InlineData("`full` | none", "bidding.behaviour=full")]
    [InlineData("`price-taker` that withholds | none", "bidding.behaviour=price-taker", "bidding.when_indifferent=withhold")]
    [InlineData("`opportunity-cost` | two-sided at 40", "bidding.behaviour=opportunity-cost", TwoSided)]
    [InlineData("`strategic` | none", "bidding.behaviour=strategic")]
    [InlineData("`strategic` | two-sided at 40", "bidding.behaviour=strategic", TwoSided)]
    public void A_farm_bids_as_its_row_says(string label, params string[] settings)
    {
        Run(settings);
        var (offer, price) = (Column(Own, "farms-offer", "farm")[2], Column(Own, "buses-marginal_price", "hub")[2]);
        new Page("docs/bidding.md").AssertSays($"| {label} | {offer:#,0.#} | {price} |");
    }

    [Fact]
    public void The_investment_page_plans_the_minimal_study()
    {
        var page = new Page("docs/investment.md");
        File.AppendAllText(tool.Study, page.Blocks.Single(block => block.Language == "toml").Text);
        Succeed("invest", tool.Study);
        var built = Column(Own, "investments", "capacity");
        page.AssertSays($"adds {built[0]:N0} MW to `hub-A` and {built[1]:N0} MW to `hub-B`");
        page.AssertSays($"= {tool.Figure(Own, "link_investment"):N0}, and lowers");
        page.AssertSays($"to {tool.Figure(Own, "total_cost"):N0}. No electrolyser");
        Assert.Equal(0, built[2]);
        var prices = Column(Own, "buses-marginal_price", "hub");
        page.AssertSays($"prices are now {prices[0]}, {prices[1]} and {prices[2]},");
    }

    [Fact]
    public void Wind_and_fuel_give_the_availability_and_cost_of_their_pages()
    {
        tool.Files.Write("wind.csv", "u100,v100\n6.4,4.8\n6.4,4.8\n6.4,4.8\n");
        tool.Files.Write(
            "network/generators.csv",
            "name,bus,p_nom,fuel_price,co2_per_gj,efficiency,variable_cost\n"
                + "gas,A,9000,8,56,0.6,2\nplant-B,B,3000,,,,\nfarm,hub,1200,,,,\n");
        Run("wind=[{weather='wind.csv'}]", "market.co2_price=75");
        new Page("docs/wind.md").AssertSays($"can sell {Column(Own, "farms-offer", "farm")[0]:N0} MW.");
        new Page("docs/networks.md").AssertSays($"· 6 + 2 = {Column(Own, "buses-marginal_price", "A")[0]}.");
    }

    [Fact]
    public void A_project_breaks_even_where_the_auction_page_says()
    {
        const string Project = "A = { capacity_mw = 100, capex = 42, opex = 2.08, capacity_factor = 0.5 }";
        Auction("0", "", Project);
        auction.AssertSays($"so {Column("base", "projects", "break_even")[0]:0.##} breaks even");
        Auction("0.2", "", Project);
        auction.AssertSays($"lifts the strike to {Column("base", "projects", "break_even")[0]:0.##}.");
    }

    [Fact]
    public void A_budget_closes_the_year_where_the_auction_page_says()
    {
        // With no capex, a project breaks even at its running cost per MWh.
        static string Project(int bid) => $"P{bid} = {{ capacity_mw = 400, capex = 0, opex = {bid * 1752}e-3, capacity_factor = 0.5 }}";
        Auction("0", "budget = 50, reference_price = 35, load_factor = 0.5,", $"{Project(40)}\n{Project(45)}\n{Project(50)}");
        Assert.Equal(800, Column("base", "years", "mean_awarded_mw")[0]);
        auction.AssertSays($"both winners get {Column("base", "years", "mean_price")[0]:0.##}.");
    }

    private void Auction(string taxRate, string rules, string projects) => Succeed("auction", tool.Files.Write("auction.toml", $$"""
        runs = 1
        rules = { {{rules}} ceiling = 100, delivery_years = ["2030"] }
        [finance]
        discount_rate = 0.1
        development_years = 0
        construction_years = 1
        contract_years = 2
        merchant_years = 0
        lease_share = 0
        tax_rate = {{taxRate}}
        [project]
        {{projects}}
        """));

    private void Run(params string[] settings) => Succeed(["run", tool.Study, .. settings.SelectMany(key => new[] { "--set", key })]);

    private void Succeed(params string[] command)
    {
        var outcome = Tool.Invoke([.. command, "--out", tool.Results, "--no-report"]);
        Assert.True(outcome.Code == 0, outcome.Error);
    }

    private double[] Column(string name, string table, string column) =>
        new ResultFile(Path.Combine(tool.Results, name, $"{table}.csv"))[column];
}
