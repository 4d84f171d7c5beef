using System.Globalization;
using Windfall.Sweeps;
using Windfall.Sweeps.Folders;
using Windfall.Tables.Output;

namespace Windfall.Formats.Assessment;

/// <summary>The files beside an assessment's summary: the cases' tables one below another, with the case in front.</summary>
internal static class AssessmentFiles
{
    private static readonly string[] Texts = [Summary.CaseColumn, "project", "method", "country"];

    public static RunFile Projects { get; } = Joined(AssessmentTables.ProjectsName, AssessmentTables.Projects);

    public static RunFile[] All { get; } = [Projects, Joined(AssessmentTables.CountriesName, AssessmentTables.Countries)];

    /// <summary>The rows of a results folder's projects.csv.</summary>
    public static Summary[] ReadProjects(string folder) => [.. Rows(null, CsvFormat.Instance.Read(Path.Combine(folder, Projects.Name)))];

    private static RunFile Joined<T>(string table, Column<T>[] columns) => new($"{table}.csv", (folder, listing) =>
    {
        Column<Summary>[] copies = [Summary.Copy(Summary.CaseColumn), .. columns.Select(column => Summary.Copy(column.Name))];
        CsvFormat.Instance.Write(folder, table, copies, listing.Cases.SelectMany(listed => Rows(listed, table)));
    });

    // An outdated case may be another command's.
    private static IEnumerable<Summary> Rows(ListedCase listed, string table)
    {
        var stored = StoredCase.In(listed.Folder)[0];
        if (!stored.Tables().Contains(AssessmentTables.CountriesName))
            return [];
        stored.UnchangedFile(table);
        return Rows(listed.Summary.Case, stored.Rows(table));
    }

    private static IEnumerable<Summary> Rows(string? @case, IEnumerable<string[]> lines)
    {
        Column<string[]>[]? columns = null;
        foreach (var line in lines)
        {
            if (columns is null)
                columns = [.. line.Select((name, i) => new Column<string[]>(name, "", "", row => Parse(name, row[i])))];
            else
                yield return Summary.Of(@case ?? "", columns, line);
        }
    }

    private static Cell Parse(string column, string text) =>
        Texts.Contains(column) ? text : double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : Cell.Empty;
}
