using Windfall.Assessment;
using Windfall.Sweeps;
using Windfall.Tables.Output;
using static Windfall.Formats.Markets.Results.Units;

namespace Windfall.Formats.Markets.Results;

/// <summary>The summary's columns for what the assets that a case adds cost.</summary>
internal static class NetWelfare
{
    public static Column<(double Welfare, double Cost)>[] Columns { get; } =
    [
        new("added_cost", Money, "The [yearly cost](what-if.md#what-it-costs) of what the case adds, for its `hours` of 8,760.",
            r => r.Cost),
        new("welfare_net_of_added_cost", Money, "Welfare less that.", r => r.Welfare - r.Cost),
    ];

    public static Summary WithAddedCost(this Summary summary, double perYear) =>
        summary.With(Columns, (summary["welfare"].Number, perYear * summary["hours"].Number / AssessmentSettings.HoursPerYear));
}
