using Windfall.Assessment;
using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Assessment.Projects;

/// <summary><c>[assessment]</c>.</summary>
internal static class AssessmentSection
{
    private const int MostYears = 100;
    private static readonly AssessmentSettings Usual = new([]);

    public static ChoiceType Methods { get; } =
        new(("toot", AssessmentMethod.Toot), ("pint", AssessmentMethod.Pint), ("shapley", AssessmentMethod.Shapley));

    public static Key Key { get; } = new(
        "assessment",
        new TableType(
            new("methods", new ListType(Methods), null, "All three if left out; with over eight projects, the first two.")
            {
                Optional = true,
            },
            new("discount_rate", NumberType.Share, Usual.DiscountRate, "Real, for each year."),
            new("years", new NumberType(new Bounds(1, MostYears), Whole: true), Usual.Years, "For which every project runs."),
            new("societal_co2_price", NumberType.NotNegative, null, "It counts by what it exceeds `market.co2_price`.") { Unit = "per t" },
            new("sharing_threshold", NumberType.Share, Usual.SharingThreshold,
                "The share of all net gains above which a country helps to make the losers whole."),
            new("project", new MapType(ProjectTable.Keys), null, "The projects, by name.")),
        null,
        "The projects to value; see [Assessing projects](assessment.md).")
    {
        Optional = true,
    };

    /// <summary>Null for a study that has no such section.</summary>
    public static AssessmentSettings? Read(Node study, Network network, InputLog log)
    {
        if (study.Find(Key.Name) is not { } section)
            return null;
        var tables = ((TableNode)section["project"]).Entries;
        if (tables.Count == 0)
            throw section.Error("[assessment] has no project. Add one, headed [assessment.project.NAME].");
        if (tables.Count > AssessmentSettings.MostProjects)
            throw section.Error($"There are more than the limit of {AssessmentSettings.MostProjects} projects. Split the study.");
        var reader = new ProjectTable(network, log);
        var (societal, market) = (section.Find("societal_co2_price"), study["market"]["co2_price"].Number);
        if (societal?.Number < market)
            log.Warn(societal.Place, "assessment.societal_co2_price has no effect, as it is below market.co2_price. Give the whole price.");
        return new([.. tables.Select(table => reader.Read(table.Key, table.Value))])
        {
            Methods = MethodsOf(section, tables.Count, log),
            DiscountRate = section["discount_rate"].Number,
            Years = section["years"].WholeNumber,
            ExtraCo2Price = Math.Max((societal?.Number ?? market) - market, 0),
            SharingThreshold = section["sharing_threshold"].Number,
        };
    }

    private static AssessmentMethod[] MethodsOf(Node section, int projects, InputLog log)
    {
        var tooMany = projects > AssessmentSettings.MostForShapley
            ? $"The Shapley value is for up to {AssessmentSettings.MostForShapley} projects, and there are {projects}."
            : null;
        if (section.Find("methods") is not { } given)
        {
            if (tooMany is not null)
                log.Warn(section.Place, $"{tooMany} Only TOOT and PINT are given.");
            return Array.FindAll(Usual.Methods, method => tooMany is null || method != AssessmentMethod.Shapley);
        }

        AssessmentMethod[] methods = [.. given.Items.Select(word => word.Choice<AssessmentMethod>()).Distinct().Order()];
        if (methods is [])
            throw given.Error("assessment.methods is empty. Name a method, or leave the key out.");
        return tooMany is not null && methods.Contains(AssessmentMethod.Shapley)
            ? throw given.Error($"{tooMany} Leave it out of assessment.methods, or join some projects.")
            : methods;
    }
}
