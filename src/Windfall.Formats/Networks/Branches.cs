using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Turns PyPSA's lines and transformers into susceptances in MW per radian.</summary>
internal sealed class Branches(BusList buses, List<ComponentRow> lineTypes, List<ComponentRow> transformerTypes, RowScope scope)
{
    private readonly InputLog log = scope.Log;

    public Line[] Read(List<ComponentRow> lineRows, List<ComponentRow> transformerRows)
    {
        // PyPSA-Eur marks lines under construction so.
        var unbuilt = lineRows.FindAll(row => row.Text("type") != "" && row.Number("num_parallel") == 0 && row.Capacity("s_nom") == 0);
        if (unbuilt.Count > 0)
            log.Guess(new Place(unbuilt[0].File), $"Lines with no circuit and no rating are left out: {ComponentRow.Some(unbuilt)}.");
        lineRows = [.. lineRows.Except(unbuilt)];
        var lines = lineRows.ConvertAll(ReadLine);
        var unrated = lineRows.Where((_, index) => lines[index].RatingMw.Max == 0).ToList();
        if (unrated.Count > 0)
        {
            log.Warn(
                unrated[0].PlaceOf("s_nom"),
                "A line rated 0 holds its ends at the same angle, which also blocks the paths beside it: "
                + $"{ComponentRow.Some(unrated)}. Give a rating, or set active to false.");
        }

        // Both share one table of results, though PyPSA names them apart.
        var lineNames = lineRows.Select(row => row.Name).ToHashSet();
        var taken = lineNames.Concat(transformerRows.Select(row => row.Name)).ToHashSet();
        foreach (var row in transformerRows)
        {
            var name = row.Name;
            if (lineNames.Contains(name))
            {
                log.Guess(new Place(row.File), "A transformer that has a line's name is 'NAME (transformer)' in the results.");
                while (!taken.Add(name))
                    name += " (transformer)";
            }

            lines.Add(ReadTransformer(row, name));
        }

        return [.. lines];
    }

    private Line ReadLine(ComponentRow row)
    {
        var (from, to) = buses.Ends(row);
        if (buses.IsDc(from) != buses.IsDc(to))
            throw row.Error("bus1", $"{row.Title} joins an AC bus and a DC bus. Make it a link, which stands for the converter.");
        var column = buses.IsDc(from) ? "r" : "x";
        var ohms = row.IsEdited(column) || row.Text("type") == "" ? row.Number(column) : OhmsOfType(row, column);
        var susceptance = buses.Kilovolts(from) * buses.Kilovolts(from) / ohms;
        if (!double.IsFinite(susceptance))
        {
            var quantity = column == "r" ? "resistance, as it joins DC buses" : "reactance";
            throw row.Error(column, $"{row.Title} has {column} = 0. Give its {quantity}, or merge its buses.");
        }

        return new Line(row.Name, from, to, susceptance, row.Series("s_max_pu", row.Capacity("s_nom")));
    }

    private double OhmsOfType(ComponentRow row, string column)
    {
        var type = row.Text("type");
        var perKm = lineTypes.Find(own => own.Name == type)?.Number($"{column}_per_length")
            ?? StandardTypes.OhmsPerKm(type, column)
            ?? throw row.Error(
                "type",
                $"{row.Title} has the unknown type {Wording.Quote(type)}."
                + Nearest.Hint(type, StandardTypes.LineNames.Concat(lineTypes.Select(own => own.Name)))
                + " Add it to line_types.csv, or clear the cell.");
        if (perKm == 0)
            throw row.Error("type", $"{row.Title} has a type with no {column}_per_length. Give it in line_types.csv.");
        foreach (var needed in (string[])["length", "num_parallel"])
        {
            if (row.Number(needed) == 0)
                throw row.Error(needed, $"{row.Title} has a type, so its {needed} must be above 0. Give it, or set active to false.");
        }

        return perKm * row.Number("length") / row.Number("num_parallel");
    }

    private Line ReadTransformer(ComponentRow row, string name)
    {
        var (from, to) = buses.Ends(row);
        if (buses.IsDc(from) || buses.IsDc(to))
            throw row.Error(buses.IsDc(from) ? "bus0" : "bus1", $"{row.Title} ends at a DC bus. Make the converter a link.");
        var type = row.Text("type") == "" ? null : TypeOf(row);
        double Value(string column, double? ofType) => ofType is null || row.IsEdited(column) ? row.Number(column) : ofType.Value;
        var nominal = Value("s_nom", type?.RatingMva);
        var rating = row.Capacity("s_nom") is var stated && (type is null || (row.Flag("s_nom_extendable") && row.Number("s_nom_opt") > 0))
            ? stated : nominal;
        // A solve changes the rating, but holds the reactance that it started from.
        var baseMva = nominal > 0 ? nominal : rating;
        if (baseMva == 0)
            throw row.Error("s_nom", $"{row.Title} has s_nom = 0, on which its reactance is based. Give its rating.");
        var tapRatio = Value("tap_ratio", type?.TapRatio(row.Number("tap_position")));
        if (tapRatio <= 0)
            throw row.Error("tap_position", $"{row.Title} has a tap_position that leaves no ratio above 0. Correct it.");
        var susceptance = baseMva / (Value("x", type?.ReactancePu / row.Number("num_parallel")) * tapRatio);
        if (!double.IsFinite(susceptance))
            throw row.Error("x", $"{row.Title} has x = 0. Give its reactance per unit of s_nom, such as 0.1.");
        var shift = type is null || row.IsEdited("phase_shift") ? row.Series("phase_shift") : type.ShiftDegrees;
        return Shifted(new Line(name, from, to, susceptance, row.Series("s_max_pu", rating)), row, shift.Select(double.DegreesToRadians));
    }

    /// <summary>A shift that follows a series is steered too, within a range that leaves it no choice.</summary>
    private Line Shifted(Line line, ComponentRow row, Grid.Series shift)
    {
        var (least, most) = (row.Number("phase_shift_min"), row.Number("phase_shift_max"));
        if (least < most)
            return line with { ShiftRange = (double.DegreesToRadians(least), double.DegreesToRadians(most)) };
        if (least > most)
            throw row.Error("phase_shift_min", $"{row.Title} has phase_shift_min above phase_shift_max. Change one.");
        if (!shift.IsZero && scope.Data.IsFromBefore(1, 3))
        {
            log.Warn(new Place(row.File), "Phase shifts are applied, though PyPSA's optimiser ignored them before version 1.3. "
                + "To match its results, set phase_shift to 0.");
        }

        return shift.Varies ? line with { ShiftRange = (shift, shift) } : line with { ShiftRadians = shift[0] };
    }

    private TransformerType TypeOf(ComponentRow row)
    {
        var name = row.Text("type");
        if (row.Number("num_parallel") == 0)
            throw row.Error("num_parallel", $"{row.Title} has a type, so num_parallel must be above 0. Give it, or deactivate it.");
        if (transformerTypes.Find(own => own.Name == name) is not { } own)
        {
            return Array.Find(StandardTypes.Transformers, type => type.Name == name) ?? throw row.Error(
                "type",
                $"{row.Title} has the unknown type {Wording.Quote(name)}."
                + Nearest.Hint(name, StandardTypes.Transformers.Select(t => t.Name).Concat(transformerTypes.Select(t => t.Name)))
                + " Add it to transformer_types.csv, or clear the cell.");
        }

        if (own.Number("vsc") <= own.Number("vscr"))
            throw own.Error("vsc", $"{own.Title} has no reactance. Give a vsc above its vscr.");
        return new(name, own.Number("s_nom"), own.Number("vsc"), own.Number("vscr"), own.Number("phase_shift"), own.Number("tap_step"))
        {
            NeutralTap = own.Number("tap_neutral"),
        };
    }
}
