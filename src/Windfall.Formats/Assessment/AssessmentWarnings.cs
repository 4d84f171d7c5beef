using Windfall.Assessment;
using Windfall.Grid;
using Windfall.Tables;
using static System.FormattableString;

namespace Windfall.Formats.Assessment;

/// <summary>Sentences on what a reader must know before trusting an assessment.</summary>
internal static class AssessmentWarnings
{
    // Of the other grids' own warnings; each of hundreds may have some.
    private const int MostGrids = 3;

    // A year of 52 weeks is a year.
    private const double ShortHours = 52 * 168;

    public static IEnumerable<string> Of(AssessmentResult result, Network network)
    {
        var settings = result.Settings;
        if (result.Hours < ShortHours)
        {
            yield return Invariant($"The study covers {result.Hours:#,0.##} h, and its figures are multiplied by {result.ToYear:#,0.##} ")
                + "to make a year. They hold only if those hours are typical.";
        }

        var rest = settings.Lacking(ProjectSet.None).TakeFrom(network).Storage;
        string[] gifts = [.. network.Storage.Except(rest).Where(unit => !unit.IsCyclic && unit.InitialMwh > 0).Select(unit => unit.Name)];
        if (gifts.Length > 0)
        {
            yield return $"The energy that {Wording.Some(gifts)} starts with counts as a benefit in every year. "
                + "Make it cyclic, or start it empty.";
        }

        if (settings.ExtraCo2Price > 0 && result.Grids.Values.All(grid => grid.Countries.Values.All(country => country.Co2Tonnes == 0)))
            yield return "assessment.societal_co2_price has no effect: nothing emits CO2. Give the generators a co2_per_gj.";

        foreach (var project in result.Appraisals.Where(one => one.UncoveredLoss > Tolerances.PriceTick).GroupBy(one => one.Project.Name))
        {
            var amounts = project.Select(one => Invariant($"{one.UncoveredLoss:N0} by {AssessmentTables.Word(one.Method)}"));
            yield return $"Cost sharing cannot make the losers of {Wording.Quote(project.Key)} whole. The gains above the threshold "
                + $"fall short by a present value of {string.Join(", ", amounts)}.";
        }

        HashSet<string> told = [];
        var grids = result.Grids.Select(grid => (grid.Key, News: Array.FindAll(grid.Value.Warnings, told.Add)))
            .Where(grid => grid.News.Length > 0).ToList();
        foreach (var (built, warning) in grids.Take(MostGrids).SelectMany(grid => grid.News, (grid, warning) => (grid.Key, warning)))
            yield return $"In the grid {GridPool.Describe(settings, built)}: {warning}";
        if (grids.Count > MostGrids)
            yield return $"Other grids have warnings too: {grids.Count - MostGrids} of them. The table of grids has all.";
    }
}
