using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>Something in a network that is not modelled, where it was first met.</summary>
/// <param name="Finding">The start of a sentence on what stands there.</param>
internal sealed record Refusal(Omission Omission, Place Place, string Finding)
{
    /// <summary>Throws one error for all, with the whole <c>ignore</c> list that would accept them.</summary>
    public static void ThrowIfAny(IEnumerable<Refusal> found, Ignored ignored)
    {
        var refusals = found.DistinctBy(refusal => refusal.Omission.Name).ToList();
        var list = string.Join(", ", ignored.Names.Concat(refusals.Select(one => one.Omission.Name)).Select(name => $"\"{name}\""));
        var remedy = ignored.Names.Any() ? $"write ignore = [{list}] in the study" : $"add ignore = [{list}] to the study";
        if (refusals is [var (omission, place, finding)])
        {
            throw new InputException(
                place, $"{finding}, and Windfall does not model {omission.Subject}.{omission.Hint} To {omission.IfIgnored}, {remedy}.");
        }

        if (refusals is [])
            return;
        var items = refusals.Select((one, k) => $"({k + 1}) {char.ToUpperInvariant(one.Omission.Subject[0])}{one.Omission.Subject[1..]}: "
            + $"{one.Finding}{(k == 0 ? "" : $", at {one.Place}")}.{one.Omission.Hint} "
            + $"\"{one.Omission.Name}\" would {one.Omission.IfIgnored}.");
        throw new InputException(
            refusals[0].Place,
            $"Windfall does not model {refusals.Count} things in this network. {string.Join(' ', items)} To accept them all, {remedy}.");
    }

    /// <summary>The values of a row that ask for something that is not modelled.</summary>
    public static IEnumerable<Refusal> In(ComponentRow row, Ignored ignored)
    {
        foreach (var column in row.Columns.Where(column => column.Support != Support.Modelled && !ignored.Has(column)))
        {
            var name = column.Name;
            if (column.Type == ColumnType.Flag && row.Flag(name))
                yield return new(column.Needs!, row.PlaceOf(name), $"{row.Title} has {name} = {Wording.Quote(row.Text(name))}");
            if (column.Type == ColumnType.Number && row.FirstStated(name, seriesOnly: column.Support == Support.Fixed) is var (at, value))
                yield return new(column.Needs!, row.PlaceOf(name, at), $"{row.Title} has {name} = {Wording.Number(value)}");
        }

        if (row.UnsolvedCapacity() is { } capacity && !ignored.Has(Omission.Expansion.Name))
        {
            yield return new(
                Omission.Expansion, row.PlaceOf($"{capacity}_extendable"),
                $"{row.Title} is extendable but has no {capacity}_opt from a solved network");
        }

        if (row.Has("committable") && row.Flag("committable") && row.Number("p_nom_mod") is > 0 and var module
            && module != row.Capacity("p_nom"))
            yield return new(Omission.Modules, row.PlaceOf("p_nom_mod"), $"{row.Title} is committable and has a p_nom_mod");
    }
}
