using Windfall.Formats.Documents;
using Windfall.Tables;

namespace Windfall.Formats.Series.Wind;

/// <summary>The columns of a weather file that a block uses.</summary>
/// <param name="Wind">Those of u and v, or that of speed.</param>
internal sealed record WeatherColumns(WindHeading[] Wind, double HeightM, TimeHeadings Time)
{
    public static WeatherColumns Choose(TableTop top, Place file, Node block, double hubHeightM)
    {
        var header = top.Header;
        WindHeading[] headings = [.. header.Select(WindHeading.Parse)];
        var stated = block.Find("height_m");
        var wind = block.Find("columns") is { } names ? Named(names, header, headings) : Found(header, headings, file, stated, hubHeightM);
        var height = stated?.Number ?? wind[0].HeightM ?? NinjaHeader.Of(top)?.HeightM ?? throw block["weather"].Error(
            $"The heading {Wording.Quote(header[wind[0].Column])} does not say at what height the wind was taken. Add height_m.");
        return new(wind, height, new TimeHeadings(top, at => Array.Exists(wind, heading => heading.Column == at)));
    }

    public CellKind KindOf(int column) =>
        Array.Exists(Wind, heading => heading.Column == column) ? CellKind.NumberOrGap : Time.Uses(column) ? CellKind.Text : CellKind.Skip;

    private static WindHeading[] Named(Node names, string[] header, WindHeading[] headings)
    {
        WindHeading Find(Node name) =>
            Array.FindIndex(header, heading => Table.Fold(heading) == Table.Fold(name.Text)) is >= 0 and var at
                ? headings[at]
                : throw name.Error($"The weather file has no column {Wording.Quote(name.Text)}.{Nearest.Hint(name.Text, header)}");
        WindHeading[] wind = [.. names.Items.Select(Find)];
        return wind switch
        {
            [_] => wind,
            [{ Part: WindPart.Speed }, _] or [{ Part: WindPart.Northward }, _] or [_, { Part: WindPart.Eastward or WindPart.Speed }] =>
                throw names.Error("Two wind.columns must be u and then v. For a speed, name its column alone."),
            [var u, var v] when u != v => wind,
            _ => throw names.Error("wind.columns must name two columns, u and then v, or one column of speed."),
        };
    }

    private static WindHeading[] Found(string[] header, WindHeading[] headings, Place file, Node? stated, double hubHeightM)
    {
        var all = headings.Where(heading => heading.Part != WindPart.None).GroupBy(heading => heading.HeightM).Select(level =>
        {
            var parts = level.ToLookup(heading => heading.Part);
            WindHeading[] vector = [.. parts[WindPart.Eastward], .. parts[WindPart.Northward]];
            return parts.Contains(WindPart.Eastward) && parts.Contains(WindPart.Northward) ? vector : [.. parts[WindPart.Speed]];
        }).Where(wind => wind.Length > 0).ToArray();
        if (all is [])
        {
            throw new InputException(
                file,
                $"No wind is found under the headings {Wording.Some(header, 8)}. Head the columns like u100 and v100, or like speed100, "
                + "or name them with wind.columns in the study.");
        }

        // The profile errs least over the shortest stretch.
        var chosen = stated is null
            ? all.MinBy(wind => Math.Abs(Math.Log((wind[0].HeightM ?? double.PositiveInfinity) / hubHeightM)))!
            : Array.Find(all, wind => wind[0].HeightM == stated.Number) ?? Array.Find(all, wind => wind[0].HeightM is null)
                ?? throw stated.Error(
                    $"wind.height_m is {stated.Text}, but the file has wind at {string.Join(" and ", all.Select(w => w[0].HeightM))} m. "
                    + "It is the height of the weather; the turbine's is hub_height_m.");
        return chosen.Length == (chosen[0].Part == WindPart.Speed ? 1 : 2) ? chosen : throw new InputException(
            file,
            $"Several columns could be the wind: {Wording.Some([.. chosen.Select(h => header[h.Column])])}. Choose with wind.columns.");
    }
}
