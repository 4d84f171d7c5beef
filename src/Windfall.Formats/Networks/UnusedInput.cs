using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Tells what a network holds that is not read: PyPSA's own, which changes no dispatch, from what may be a slip.</summary>
internal static class UnusedInput
{
    public static bool IsHarmlessTable(string name) => Array.Exists(PassedOver.Tables, group => group.Names.Contains(name));

    public static bool IsHarmless(string attribute) => PassedOver.Has(attribute);

    /// <returns>The headings that are neither PyPSA's nor like a column that the table lacks.</returns>
    public static List<string> NoteColumns(Table table, IEnumerable<int> unread, ComponentTable read, InputLog log)
    {
        List<string> others = [];
        foreach (var index in unread)
        {
            var (heading, place) = (table.Header[index], table.PlaceOfHeader(index));
            var isPyPsas = IsHarmless(heading.ToLowerInvariant());
            // By hand, these of PyPSA's words mean something else.
            var meant = isPyPsas && (read.IsExported || heading.ToLowerInvariant() is not ("p" or "marginal_price" or "status" or "loss"))
                ? null
                : Synonyms.Meant(read.Component, heading);
            var isSlip = meant is not null && Nearest.IsSlip(Table.Fold(heading), Table.Fold(meant.Name));
            if (meant is not null && !read.Has(meant.Name) && (isSlip || !read.IsExported || meant.Name is "zone" or "offshore" or "p_nom"))
                log.Warn(place, $"This column is not read. Did you mean '{meant.Name}'?");
            else if (!isPyPsas)
                others.Add(place.Column!);
        }

        if (others.Count > 0)
            log.Guess(new Place(table.File), $"Not read: {(others.Count == 1 ? "column" : "columns")} {Wording.Some(others, most: 20)}.");
        return others;
    }
}
