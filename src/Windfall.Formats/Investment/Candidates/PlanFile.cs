using Windfall.Grid;
using Windfall.Investment;
using Windfall.Tables;
using Windfall.Tables.Output;

namespace Windfall.Formats.Investment.Candidates;

/// <summary>Reads an investments.csv back, as written or as edited. A candidate with no row is not built.</summary>
internal static class PlanFile
{
    private static readonly string[] Needed = ["name", "kind", "capacity"];

    public static Plan Read(string path, InvestmentSettings candidates, Network network, InputLog log)
    {
        int[] at = [];
        ColumnChoice choose = header =>
        {
            at = Array.ConvertAll(Needed, name => Array.FindIndex(header, heading => Table.Fold(heading) == name));
            if (at.Contains(-1))
                throw new InputException(new Place(path), $"A plan needs the columns {Wording.Some(Needed)}, as in investments.csv.");
            return [.. header.Select(
                (_, column) => column == at[2] ? CellKind.Number : at.Contains(column) ? CellKind.Text : CellKind.Skip)];
        };
        var table = TableFile.Read(path, choose, log);

        var kinds = new Dictionary<string, (string[] Names, double[] Mw)>
        {
            ["link"] = ([.. candidates.Links.Select(link => network.Links[link.Link].Name)], new double[candidates.Links.Length]),
            ["electrolyser"] = ([.. candidates.Electrolysers.Select(unit => unit.Name)], new double[candidates.Electrolysers.Length]),
        };
        HashSet<(string[], int)> seen = [];
        for (var row = 0; row < table.Count; row++)
        {
            var (name, mw) = (table.Texts[at[0]]![row], table.Numbers[at[2]]![row]);
            if (!kinds.TryGetValue(Table.Fold(table.Texts[at[1]]![row]), out var kind))
                throw new InputException(table.PlaceOf(row, at[1]), "The kind must be 'link' or 'electrolyser'.");
            var index = Array.IndexOf(kind.Names, CsvFormat.Unguard(name));
            if (index < 0)
                throw new InputException(
                    table.PlaceOf(row, at[0]), $"{Wording.Quote(name)} is no candidate.{Nearest.Hint(name, kind.Names)}");
            if (!seen.Add((kind.Names, index)))
                throw new InputException(table.PlaceOf(row, at[0]), $"{Wording.Quote(name)} has two rows. Remove one.");
            kind.Mw[index] = mw >= 0 && double.IsFinite(mw)
                ? mw
                : throw new InputException(table.PlaceOf(row, at[2]), "Give 0 or more MW.");
        }

        return new Plan(candidates, kinds["link"].Mw, kinds["electrolyser"].Mw);
    }
}
