using Windfall.Formats.Documents;
using Windfall.Formats.Networks;
using Windfall.Formats.Series.Wind;

namespace Windfall.Formats.Markets.Sections;

/// <summary>What the rest of a study needs to know of how a case's network was made.</summary>
/// <param name="Rows">The tables with the case's changes, for selectors to test.</param>
internal sealed record NetworkOrigin(RowScope Rows, WindChanges Wind, double AddedCostPerYear)
{
    public static NetworkOrigin Of(RowScope rows, Node study)
    {
        const string Availability = "p_max_pu";
        var (table, wind) = (rows.Data.Tables[Components.Generators.Table], new WindChanges([], AddSection.WindLenders(study, rows.Data)));
        foreach (var name in table.Names)
        {
            if (rows.Edits.Factor(table.Component.Table, name, Availability, isUsed: true) is var (factor, _))
                wind.Factors[name] = factor;
            if ((rows.Edits.Find(table.Component.Table, name, Availability) ?? table.Given(name, Availability)) is { } edit)
                wind.Set[name] = edit.Place;
        }

        var units = study[ElectrolyserSection.Key.Name].Items.Concat(study[StorageSection.Key.Name].Items);
        return new(rows, wind, AddSection.CostPerYear(study, rows) + units.Sum(unit => YearlyCost.Of(unit, unit["capacity_mw"].Number)));
    }
}
