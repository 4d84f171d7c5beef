using Windfall.Assessment;
using Windfall.Formats.Assessment.Projects;
using Windfall.Grid;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Assessment;

/// <summary>The tables of an assessed case. docs/assessment.md lists them, and a test holds it to these.</summary>
internal static class AssessmentTables
{
    public const string ProjectsName = "projects";
    public const string CountriesName = "project-countries";
    public const string TransfersName = "transfers";

    private const string Yearly = $"{Money}/year";

    private static readonly Column<Appraisal>[] Keys =
    [
        new("project", "", "The project.", a => a.Project.Name),
        new("method", "", "`toot`, `pint` or `shapley`.", a => Word(a.Method)),
    ];

    private static readonly Column<Effects>[] Totals =
    [
        new("welfare", Yearly, "Welfare: the next three, less the three after them.", e => e.Welfare),
        new("consumer_surplus", Yearly, "Consumer surplus.", e => e.ConsumerSurplus),
        new("producer_surplus", Yearly, "Producer surplus.", e => e.ProducerSurplus),
        new("congestion_income", Yearly, "Congestion income.", e => e.CongestionIncome),
        new("redispatch_payments", Yearly, "The bill for redispatch.", e => e.RedispatchPayments),
        new("contract_payments", Yearly, "What contracts pay the farms.", e => e.ContractPayments),
        new("imbalance_payments", Yearly, "What the farms get for their imbalances.", e => e.ImbalancePayments),
        new("co2_tonnes", "t/year", "CO2.", e => e.Co2Tonnes),
        new("curtailed_mwh", "MWh/year", "Curtailment, over all carriers.", e => e.CurtailedMwh),
        new("unserved_mwh", "MWh/year", "Load that is shed.", e => e.UnservedMwh),
    ];

    /// <summary>The columns that the summary, the projects and their countries all have.</summary>
    public static Column<Worth>[] Figures { get; } =
    [
        .. Totals.Select(c => new Column<Worth>($"{c.Name}_change", c.Unit, c.Meaning, worth => c.Get(worth.Change))),
        new("co2_benefit", Yearly, "The CO2 saved, at what the societal price exceeds the market's.", w => w.Co2Benefit),
        new("yearly_benefit", Yearly, "That, and the change in welfare.", w => w.YearlyBenefit),
        new("present_benefit", Money, "Its present value.", w => w.PresentBenefit),
        new("present_cost", Money, "Capex, and the present value of opex.", w => w.PresentCost),
        new("npv", Money, "The net present value: their difference.", w => w.Npv),
        new("benefit_cost_ratio", "", "Their ratio; empty where there is no cost.", w => Cell.Ratio(w.PresentBenefit, w.PresentCost)),
    ];

    public static Column<AssessmentResult>[] Summary { get; } =
    [
        new("hours", "h", "The summed weights of the snapshots.", r => r.Hours),
        new("projects", "", "How many projects there are.", r => r.Settings.Projects.Length),
        new("grids", "", "How many sets of projects the methods compare.", r => r.Grids.Count),
        .. Figures.Of((AssessmentResult r) => r.Together),
    ];

    public static Column<Appraisal>[] Projects { get; } =
    [
        .. Keys,
        .. Figures.Of((Appraisal a) => a.Total),
        new("uncovered_loss", Money, "The countries' net losses that cost sharing leaves.", a => a.UncoveredLoss),
    ];

    public static Column<(Appraisal Appraisal, CountryWorth Own)>[] Countries { get; } =
    [
        .. Keys.Of(((Appraisal Appraisal, CountryWorth) row) => row.Appraisal),
        new("country", "", "The country.", row => row.Own.Country),
        new("cost_share", "", "Its share of the costs, from `paid_by`.", row => row.Own.CostShare),
        .. Figures.Of(((Appraisal, CountryWorth Own) row) => row.Own.Worth),
        new("transfer", Money, "The present value that it receives in cost sharing; negative if it pays.", row => row.Own.Transfer),
        new("npv_after_transfer", Money, "Its `npv` with that.", row => row.Own.Worth.Npv + row.Own.Transfer),
    ];

    public static Column<(Appraisal Appraisal, (string From, string To, double Amount) Payment)>[] Transfers { get; } =
    [
        .. Keys.Of(((Appraisal Appraisal, (string, string, double)) row) => row.Appraisal),
        new("from", "", "The country that pays.", row => row.Payment.From),
        new("to", "", "The country that is paid.", row => row.Payment.To),
        new("amount", Money, "As a present value.", row => row.Payment.Amount),
    ];

    public static string Word(AssessmentMethod method) => AssessmentSection.Methods.WordFor(method);

    public static void Write(string folder, ITableFormat format, AssessmentResult result, Network network)
    {
        var (all, projects) = (result.Appraisals, result.Settings.Projects);
        format.Write(folder, ProjectsName, Projects, all);
        format.Write(folder, CountriesName, Countries, all.SelectMany(one => one.Countries, (one, country) => (one, country)));
        format.Write(folder, TransfersName, Transfers, all.SelectMany(one => one.Payments, (one, payment) => (one, payment)));

        Column<(GridProject Project, (PartKind Kind, string Name) Part)>[] components =
        [
            new("project", "", "", row => row.Project.Name),
            new("kind", "", "", row => ProjectTable.Noun(row.Part.Kind)),
            new("name", "", "", row => row.Part.Name),
            new("bus", "", "", row => BusOf(network, row.Part)),
        ];
        format.Write(folder, "components", components, projects.SelectMany(p => p.Parts.In(network), (p, part) => (p, part)));

        Column<ProjectSet>[] grids =
        [
            .. projects.Select((project, p) => new Column<ProjectSet>($"with {project.Name}", "", "", built => built.Has(p) ? 1 : 0)),
            .. Totals.Of((ProjectSet built) => Effects.Sum(result.Grids[built].Countries.Values).Times(result.ToYear)),
            new("warnings", "", "", built => string.Join(' ', result.Grids[built].Warnings)),
        ];
        format.Write(folder, "grids", grids, result.Grids.Keys.OrderBy(built => (built.Count, built.Bits)));
    }

    /// <summary>Where a unit stands; empty for a line or cable.</summary>
    private static string BusOf(Network network, (PartKind, string) part) =>
        (Array.Find(network.Generators, unit => PartList.Of(unit) == part)?.Bus
            ?? Array.Find(network.Storage, unit => PartList.Of(unit) == part)?.Bus) is { } bus
            ? network.Buses[bus].Name
            : "";

    private static IEnumerable<Column<TRow>> Of<TRow, T>(this Column<T>[] columns, Func<TRow, T> part) =>
        columns.Select(column => new Column<TRow>(column.Name, column.Unit, column.Meaning, row => column.Get(part(row))));
}
