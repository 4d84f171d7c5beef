using Windfall.Assessment;
using Windfall.Cli.Display;
using Windfall.Formats.Assessment;
using Windfall.Formats.Assessment.Projects;
using Windfall.Formats.Markets;
using Windfall.Tables;
using static System.FormattableString;

namespace Windfall.Cli.Commands;

/// <summary>What <c>check</c> says of a study's projects.</summary>
internal static class AssessmentCheck
{
    public static IEnumerable<(string Label, string Text)> Facts(LoadedCase loaded)
    {
        if (loaded.Assessment is not { } settings)
            yield break;
        foreach (var project in settings.Projects)
        {
            var parts = project.Parts.In(loaded.Case.Network).GroupBy(part => part.Kind, part => part.Name)
                .Select(kind => $"{Words.Count(kind.Count(), ProjectTable.Noun(kind.Key))} ({Wording.Some([.. kind])})");
            var payers = project.Payers.Select(payer => Invariant($"{Terminal.Name(payer.Key)} {100 * payer.Value:0.#}%"));
            yield return ("Project", Invariant($"{Terminal.Name(project.Name)}: {string.Join(", ", parts)}; ")
                + Invariant($"{project.Capex / 1e6:#,0.######} million, and {project.Opex / 1e6:#,0.######} a year, ")
                + $"paid by {string.Join(", ", payers)}");
        }

        var toYear = AssessmentSettings.HoursPerYear / loaded.Case.Network.Snapshots.Sum(snapshot => snapshot.Hours);
        yield return ("Assessment", $"{string.Join(", ", settings.Methods.Select(AssessmentTables.Word))}; "
            + Invariant($"{Words.Count(settings.Years, "year")} at {100 * settings.DiscountRate:0.##}%, ")
            + Invariant($"each {toYear:#,0.###} times the study"));
    }

    /// <summary>Checks every grid that <c>assess</c> would clear, and counts them.</summary>
    public static string[] Grids(LoadedStudy study, LoadedCase[] cases, CancellationToken cancellation) =>
        AssessmentRun.Prepare(study, cases.Where(c => c.Assessment is not null), null, cancellation).DistinctCount is > 0 and var count
            ? ["", $"'windfall assess' clears {Words.Count(count, "distinct grid")}."]
            : [];
}
