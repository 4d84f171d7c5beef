using System.Text.RegularExpressions;
using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>From the unit of a file's column to that of the network's.</summary>
/// <param name="IsEnergy">Whether a value is the sum over its row's time, and so must be divided by that.</param>
internal readonly partial record struct SeriesUnit(double Factor, bool IsEnergy)
{
    public static SeriesUnit Find(SeriesFile file, int column, ComponentColumn attribute, Node block, InputLog log)
    {
        var (heading, place) = (file.Table.Header[column], file.Table.PlaceOfHeader(column));
        var isNinjaOutput = file.IsFromNinja && Table.Fold(heading) == "electricity";
        var ninjaKw = isNinjaOutput ? file.Ninja?.CapacityKw : null;
        var (scale, capacity) = (block["scale"], block.Find("capacity_mw"));
        var unit = isNinjaOutput ? "kw" : InHeading(file.IsByName ? heading[file.NameOf(column).Length..] : heading);
        if (unit == "" && Elsewhere(file, file.IsByName ? "" : heading) is { Length: > 0 } noted && Fits(noted))
        {
            // The scale may be there to convert this very unit.
            if (scale.IsDefault)
                unit = noted;
            else if (noted is not ("mw" or "eur/mwh"))
                log.Warn(place, $"The file gives the unit {Wording.Quote(noted)}, which is left to series.scale to convert.");
        }

        double? toMw = unit switch { "kw" or "kwh" => 1e-3, "mw" or "mwh" => 1, "gw" or "gwh" => 1e3, _ => null };
        var isEnergy = unit is "kwh" or "mwh" or "gwh";
        if (capacity is not null && attribute.Unit != "per unit")
            throw capacity.Error($"series.capacity_mw makes a share, but {attribute.Name} is none. Remove it, or use series.scale.");
        var factor = attribute.Unit switch
        {
            "MW" when unit.Contains('/') => throw Mismatch(),
            "MW" => toMw ?? 1,
            "per unit" when capacity is not null => (toMw ?? 1) / (SeriesKeys.IsOfInstalled(block) ? 1 : capacity.Number),
            "per unit" when ninjaKw is { } kw => 1 / kw,
            "per unit" when toMw is not null => scale.IsDefault ? throw Mismatch(" Give the capacity behind it as series.capacity_mw.") : 1,
            "per unit" => unit == "%" ? 0.01 : 1,
            _ when toMw is not null => throw Mismatch(),
            _ when attribute.Name is FuelCosts.PerGj or FuelCosts.PerMwh => OfFuel(),
            "per tonne" when unit.Contains('/') && !PerTonne().IsMatch(unit) && scale.IsDefault => throw Mismatch(),
            _ when !unit.EndsWith("/kwh", StringComparison.Ordinal) || !scale.IsDefault => 1,
            _ => PerKwh(),
        };
        if (factor != 1 || isEnergy)
        {
            var rate = isEnergy ? ", and divided by the hours of its row" : "";
            log.Guess(place, $"Each value is multiplied by {Wording.Number(factor)}{rate}, to give {attribute.Name} in {attribute.Unit}.");
        }

        return new(factor * scale.Number, isEnergy);

        double PerKwh() => unit[..^4] switch
        {
            "ct" or "c" or "cent" or "p" => 10,
            "eur" or "€" or "gbp" or "£" => 1000,
            _ => throw Mismatch(" Convert it with series.scale."),
        };

        // Tonnes, barrels and therms need a heating value, which only the user knows.
        double OfFuel()
        {
            if (!unit.Contains('/') || !scale.IsDefault)
                return 1;
            var perMwh = PerEnergy().Match(unit).Groups[1].Value switch
            {
                "gj" => FuelCosts.GigajoulesPerMwh,
                "mwh" => 1,
                "kwh" when unit.EndsWith("/kwh", StringComparison.Ordinal) => PerKwh(),
                _ => throw Mismatch(" Convert it with series.scale."),
            };
            return attribute.Name == FuelCosts.PerGj ? perMwh / FuelCosts.GigajoulesPerMwh : perMwh;
        }

        // A title speaks of the whole file, whose other columns may have other units.
        bool Fits(string noted) =>
            noted.Contains('/') ? attribute.Unit is "per MWh" or "per GJ" : attribute.Unit == "MW" || capacity is not null;

        InputException Mismatch(string advice = " Check series.column and series.attribute.") =>
            new(place, $"The heading's unit does not fit {attribute.Name}, whose unit is {attribute.Unit}.{advice}");
    }

    /// <summary>The unit that a heading gives in brackets, or as its last word; empty if none.</summary>
    private static string InHeading(string heading)
    {
        string[] inBrackets = [.. Brackets().Matches(heading).Select(match => match.Groups[1].Value.Replace(" ", "").ToLowerInvariant())];
        return Array.Find(inBrackets, Known().IsMatch)
            ?? (LastWord().Match(heading) is { Success: true } word ? Normal(word) : Array.Find(inBrackets, text => text.Contains('/')))
            ?? "";
    }

    // In a heading that runs its words together, a column of units, or the title.
    private static string Elsewhere(SeriesFile file, string heading)
    {
        var (table, title) = (file.Table, string.Join('\n', file.Top.Title.Select(row => string.Join(' ', row))));
        var column = Array.FindIndex(table.Header,
            other => Table.Fold(other) is "unit" or "units" or "einheit" or "quantitymeasurementunitname");
        return JoinedWord().Match(heading) is { Success: true } word ? Normal(word)
            : column >= 0 && table.Texts[column]?.Distinct().ToArray() is [var only] ? InHeading($"[{only}]")
            : !file.IsFromNinja && InTitle().Matches(title).Select(Normal).Distinct().ToArray() is [var titled] ? titled
            : "";
    }

    private static string Normal(Match unit) =>
        (unit.Groups["money"].Success ? $"{unit.Groups["money"]}/{unit.Groups["unit"]}" : unit.Groups["unit"].Value).ToLowerInvariant();

    [GeneratedRegex(@"[\[(]([^\[\]()]*)[\])]")]
    private static partial Regex Brackets();

    [GeneratedRegex("^(?:[kmg]wh?|%)$|/[km]wh")]
    private static partial Regex Known();

    [GeneratedRegex(@"(?:^|[ _])(?:(?<money>eur|gbp|dkk|nok|sek|ct|cent|p|€|£)(?: ?/ ?|[ _]per[ _]|_)(?=[kM]Wh|GJ))?"
        + "(?<unit>[kMG]Wh?|(?(money)GJ|(?!)))$", RegexOptions.IgnoreCase)]
    private static partial Regex LastWord();

    [GeneratedRegex("/(gj|[km]wh)")]
    private static partial Regex PerEnergy();

    [GeneratedRegex("/(?:t|eua)")]
    private static partial Regex PerTonne();

    [GeneratedRegex(@"(?<=\p{Ll})(?<![Pp]er|[Ee]ur)(?<unit>[kMG]Wh?)$")]
    private static partial Regex JoinedWord();

    [GeneratedRegex(@"(?:\bin |[Uu]nits?:? |[\[(])(?:(?<money>[\p{L}€£]{1,4})/)?(?<unit>[kMG]Wh?)\b")]
    private static partial Regex InTitle();
}
