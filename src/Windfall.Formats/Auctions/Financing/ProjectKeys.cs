using Windfall.Auctions;
using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Auctions.Financing;

/// <summary>The keys of a project's costs and finance, which auction files and market studies share.</summary>
internal static class ProjectKeys
{
    public const string PerMwh = "per MWh";

    private const int MostYears = 100;
    private const string PerKw = "per kW and year";
    private static readonly Finance Usual = new();

    private static readonly TableType Terms = new(
        new("discount_rate", NumberType.Share, Usual.DiscountRate,
            "The rate at which the owners' NPV must be zero; nominal, and with debt the cost of equity."),
        new("development_years", Years(0), Usual.DevelopmentYears, "Over which devex is spread."),
        new("construction_years", Years(0), Usual.ConstructionYears, "Over which capex is spread."),
        new("contract_years", Years(1), Usual.ContractYears, "Running under the contract."),
        new("merchant_years", Years(0), Usual.MerchantYears, "Running after it."),
        new("merchant_price", new EitherType(NumberType.Any, KeyType.Text), 55, "Or the path of a table of `year` and `price`.")
        {
            Unit = PerMwh,
        },
        new("first_year", new NumberType(new Bounds(0, 9999), Whole: true), 0, "The calendar's name for year 0, such as 2026."),
        new("lease_share", NumberType.Share, Usual.LeaseShare, "Of revenue, for the seabed."),
        new("tax_rate", NumberType.Share, Usual.TaxRate, "Of the tax base."),
        new("tax_base", new ChoiceType(("profit", TaxBase.Profit), ("revenue", TaxBase.Revenue)), Usual.TaxBase, "What is taxed."),
        new("tariff_growth", new NumberType(new Bounds(-1, 1) { IsShare = true }), Usual.TariffGrowth,
            "Of the grid charge, each year, beyond inflation."),
        new("inflation", new NumberType(new Bounds(-0.5, 1) { IsShare = true }), 0, "Of market prices and all costs, each year."),
        new("price_base", new NumberType(new Bounds(0, 9999), Whole: true), null,
            "The year in whose money the file is; `first_year` if left out."),
        new("indexation", NumberType.Share, Usual.Indexation, "The share of the strike that follows inflation."),
        new("gearing", NumberType.Share, 0, "The share of capex that is borrowed."),
        new("debt_rate", NumberType.Share, null, "The loan's nominal interest. Required with a gearing."),
        new("debt_years", Years(1), null, "The running years over which it is repaid; the contract's if left out."),
        new("depreciation_years", Years(0), 0, "Over which devex and capex are written off against tax; 0 for as they are paid."),
        new("degradation", NumberType.Share, 0, "The share of output that is lost from one running year to the next."));

    private static readonly TableType Tariff = new(
        new("shared", NumberType.Any, 0, "The part of the grid charge that is multiplied by the capacity factor.") { Unit = PerKw },
        new("not_shared", NumberType.Any, 0, "The part that is not.") { Unit = PerKw },
        new("adjustment", NumberType.Any, 0, "The part that is the same everywhere.") { Unit = PerKw });

    public static Key Finance { get; } = new("finance", Terms, null, "The terms of every project that sets none of its own.");

    public static Key[] Costs { get; } =
    [
        new("capacity_mw", NumberType.Positive, null, "The size that the costs are for; a market's farm has its own by default.")
        {
            Unit = "MW",
        },
        new("devex", NumberType.NotNegative, 0, "The cost of development.") { Unit = "million" },
        new("capex", NumberType.NotNegative, null, "The cost of construction. Required, unless samples or an award give it.")
        {
            Unit = "million",
        },
        new("opex", NumberType.NotNegative, 0, "The cost of running.") { Unit = "million a year" },
        new("decex", NumberType.NotNegative, 0, "The cost of decommissioning.") { Unit = "million" },
        new("tariff", Tariff, null, "The grid charge."),
        .. PerProject(Terms),
        PerProject(Finance),
    ];

    /// <summary>What a market study needs for <c>strike = "break-even"</c>.</summary>
    public static Key[] OfStudy { get; } =
    [
        Finance,
        new("project", new MapType(new TableType(Costs)), null, "Farms' costs, for a [break-even strike](auction.md#in-a-market-study)."),
    ];

    /// <summary>A section as a table that a project may have, with nothing filled in.</summary>
    public static Key PerProject(Key section) =>
        section with { Type = new TableType(PerProject((TableType)section.Type)), Optional = true };

    public static Key[] PerProject(TableType section) => Array.ConvertAll(section.Keys, key => key with { Default = null });

    private static NumberType Years(int least) => new(new Bounds(least, MostYears), Whole: true);
}
