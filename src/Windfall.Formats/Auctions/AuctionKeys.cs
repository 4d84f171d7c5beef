using Windfall.Auctions;
using Windfall.Formats.Auctions.Financing;
using Windfall.Formats.Documents;
using Windfall.Tables;
using static Windfall.Formats.Auctions.Financing.ProjectKeys;

namespace Windfall.Formats.Auctions;

/// <summary>The keys of an auction file.</summary>
internal static class AuctionKeys
{
    private static readonly Auction Usual = new([], new Rules([], 0));

    private static readonly TableType Rules = new(
        new("ceiling", NumberType.Any, null, "The highest bid allowed, and the price if every bid fits. Required, here or in each pot.")
        {
            Unit = PerMwh,
        },
        new("delivery_years", new ListType(KeyType.Text), null, "Their names, the earliest first.") { Required = true },
        new("capacity_mw", ByYear(NumberType.NotNegative), null, "The most that a year awards; no limit if left out.") { Unit = "MW" },
        new("budget", ByYear(NumberType.NotNegative), null, "The most that a year's awards may be valued at.") { Unit = "million" },
        new("reference_price", ByYear(NumberType.Any), null, "The market price in that valuation.") { Unit = PerMwh },
        new("load_factor", ByYear(NumberType.Share), null, "The output per MW in it."),
        new("closing", new ChoiceType(("per-year", Closing.PerYear), ("whole-auction", Closing.WholeAuction)), Closing.PerYear,
            "What closes when a bid does not fit."),
        new("pricing", new ChoiceType(("uniform", Pricing.Uniform), ("pay-as-bid", Pricing.PayAsBid)), Pricing.Uniform,
            "What a winner is paid."),
        new("cumulative", KeyType.Flag, false, "Whether a year's capacity and budget also count the awards of earlier years."));

    private static readonly Key[] Traits =
    [
        new("technology", new EitherType(KeyType.Text, new ListType(KeyType.Text)), null, "It takes the projects that have one of these."),
        new("region", new EitherType(KeyType.Text, new ListType(KeyType.Text)), null, "Likewise. With both keys, a project must fit both."),
    ];

    private static readonly TableType Pot = new(
        [.. Traits, .. PerProject(Rules).Where(key => key.Name != "delivery_years")
            .Select(key => key with { Meaning = "As in `[rules]`." })]);

    private static readonly TableType Group = new(
    [
        .. Traits,
        new("ceiling", NumberType.Any, null, "In place of the pot's.") { Unit = PerMwh },
        new("minimum_mw", NumberType.NotNegative, null, "What its bids are awarded before any other, over all years.") { Unit = "MW" },
        new("minimum_budget", NumberType.NotNegative, null, "The same as a budget values it.") { Unit = "million" },
        new("maximum_mw", NumberType.NotNegative, null, "The most that it is awarded, over all years.") { Unit = "MW" },
        new("maximum_budget", NumberType.NotNegative, null, "The same as a budget values it.") { Unit = "million" },
        .. Pot.Keys.Where(key => key.Name is "reference_price" or "load_factor")
            .Select(key => key with { Meaning = "In place of the pot's." }),
    ]);

    private static readonly TableType Spreads = new(
        new("capex", NumberType.Share, 0, "Its standard deviation, as a share of its value."),
        new("opex", NumberType.Share, 0, "Likewise."),
        new("capacity_factor", NumberType.Share, 0, "Likewise."),
        new("common_share", NumberType.Share, 0, "Of each variance, the part that is common to all projects."));

    private static readonly Key Uncertainty = new("uncertainty", Spreads, null, "How costs and yields vary from run to run.");

    private static readonly TableType Range = new(
        new("from", NumberType.Any, null, "It is the lowest deviation.") { Required = true },
        new("to", NumberType.Any, null, "It is the highest deviation.") { Required = true },
        new("step", NumberType.Positive, StrategySection.Step, "The distance between deviations."));

    private static readonly TableType Strategy = new(
        new("project", KeyType.Text, null, "The bidder that tries each deviation."),
        new("deviations", new EitherType(Range, new ListType(NumberType.Any)), null,
            "A list, or `{ from = -3, to = 5, step = 0.5 }`, which is the default.")
        {
            Unit = PerMwh,
        },
        new("all", KeyType.Flag, false, "Whether all bidders respond to each other in turn."),
        new("tolerance", NumberType.NotNegative, Usual.Strategy.Tolerance, "The gain for which none changes its bid.") { Unit = PerMwh },
        new("max_rounds", NumberType.WholeFrom(1), Usual.Strategy.MaxRounds, "The most rounds of responses."));

    private static readonly TableType Sensitivity = new(new Key(
        "change", new NumberType(Bounds.PositiveShare), Usual.SensitivityChange,
            "The share by which each input moves."));

    private static readonly Key Risk = new("risk", RiskSection.Keys, null, "How bidders price a bad year.");

    private static readonly TableType MarketYear = new(
        new("year", new NumberType(new Bounds(0, 9999), Whole: true), null, "The calendar year that it stands for.") { Required = true },
        new("study", KeyType.Text, null, "In place of `market.study`."),
        new("case", KeyType.Text, null, "In place of `market.case`."),
        new("overrides", new ListType(KeyType.Text), null, "Changes after those of `market.overrides`."));

    private static readonly TableType Market = new(
        new("study", KeyType.Text, null, "The path of the market study for projects without a `capacity_factor`."),
        new("case", KeyType.Text, null, "Its case. If left out, the auction is held once for each."),
        new("overrides", new ListType(KeyType.Text), null, "Changes to the studies, each as `--set` takes it."),
        new("year", new ListType(MarketYear), null, "A market for each of [several years](auction.md#several-market-years)."),
        new("feedback", KeyType.Flag, false,
            "Whether the auction's prices are [fed back into offers](auction.md#when-offers-depend-on-the-strike)."),
        new("tolerance", NumberType.NotNegative, new FeedbackSettings().Tolerance, "Within which prices and strikes then agree.")
        {
            Unit = PerMwh,
        },
        new("max_rounds", new NumberType(new Bounds(1, 1000), Whole: true), new FeedbackSettings().MaxRounds,
            "The most auctions that are held for it."));

    private static readonly TableType Bid = new(
        new("year", KeyType.Text, null, "One of the delivery years.") { Required = true },
        new("mw", NumberType.Positive, null, "The capacity bid; `bid_mw` if left out.") { Unit = "MW" },
        new("markup", NumberType.Any, 0, "Added to the break-even strike.") { Unit = PerMwh });

    public static TableType Project { get; } = new(
    [
        .. ProjectKeys.Costs,
        new("capacity_factor", NumberType.Share, null, "Its output over its capacity, unless samples or a market study give it."),
        new("samples", KeyType.Text, null, "The path of a table of `capex`, `opex` and `capacity_factor`, drawn by whole rows."),
        PerProject(Uncertainty),
        PerProject(Spreads)[^1],
        PerProject(Risk),
        new("technology", KeyType.Text, null, "Any name, by which pots and groups take it."),
        new("region", KeyType.Text, null, "Likewise."),
        new("awarded_strike", NumberType.Any, null, "What it won in a real round, for its [implied capex](rounds.md#implied-costs).")
        {
            Unit = PerMwh,
        },
        new("bid_mw", NumberType.Positive, null, "What it bids into every year; its capacity if left out.") { Unit = "MW" },
        new("bids", new ListType(Bid), null, "Flexible bids in place of that: up to four, and two for a year."),
        new("study", KeyType.Text, null, "Its own market study, in place of `market.study`."),
        new("case", KeyType.Text, null, "Its own case of that study."),
        new("farm", KeyType.Text, null, "The farm of that study whose volumes and prices it has; that of its own name if left out."),
    ]);

    public static TableType All { get; } = new(
    [
        AboutSection.Title,
        AboutSection.Description,
        new("currency", KeyType.Text, null, "A label for the money, such as GBP. Nothing is converted."),
        new("runs", NumberType.WholeFrom(1), Usual.Runs, "How often the auction is held."),
        new("seed", NumberType.WholeFrom(0), Usual.Seed, "The random seed."),
        new("rules", Rules, null, "The auction's rules."),
        new("pot", new MapType(Pot), null, "[Parts of the auction](rounds.md), each with its own limits and prices."),
        new("group", new MapType(Group), null, "Projects that clear at a price of their own, within a minimum or a maximum."),
        new("awards", AwardsSection.Keys, null, "The winners of a real round.") { Optional = true },
        ProjectKeys.Finance,
        Uncertainty,
        Risk,
        new("strategy", Strategy, null, "Bids above or below the break-even strike."),
        new("sensitivity", Sensitivity, null, "The sensitivity table."),
        new("market", Market, null, "The market study that projects take their earnings from."),
        new("project", new MapType(Project), null, "The bidders."),
        .. FilesSection.Keys,
        SlurmSection.Key,
    ]);

    private static EitherType ByYear(NumberType number) => new(number, new ListType(number));
}
