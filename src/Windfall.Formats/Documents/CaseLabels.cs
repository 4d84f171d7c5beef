using System.Text.Json.Nodes;
using Windfall.Sweeps;

namespace Windfall.Formats.Documents;

/// <summary>The columns of summary.csv that tell a case from the others: the value of each key that varies, and its description.</summary>
internal static class CaseLabels
{
    /// <param name="written">The settings without their defaults, which would drown what a list or a table was given.</param>
    public static JsonObject Of(Variant @case, TableNode written, TableNode settings, IEnumerable<string[]> varied)
    {
        JsonObject labels = [];
        foreach (var path in varied)
            labels[string.Join('.', path)] = Value(written.At(path) is TableNode or ListNode ? written : settings, path);
        if (@case.Group is not null)
            labels[About.GroupColumn] = @case.Group;
        if (@case.Base is not null)
            (labels[About.BaseColumn], labels[About.VariedColumn]) = (@case.Base, @case.Varied);
        if (@case.Description is not null)
            labels[AboutSection.Description.Name] = @case.Description;
        return labels;
    }

    /// <summary>The labels, but empty for a key of a list that none of its tables turned out to take.</summary>
    public static JsonObject Without(JsonObject labels, string list, TableNode settings)
    {
        foreach (var key in labels.Select(label => label.Key).Where(key => key.StartsWith($"{list}.", StringComparison.Ordinal)).ToArray())
        {
            if (ListChanges.ValuesAt(settings, key.Split('.')).All(value => value is null))
                labels[key] = null;
        }

        return labels;
    }

    // Null where the case leaves the value to the network, or where its tables differ in it.
    private static JsonNode? Value(TableNode settings, string[] path) =>
        ListChanges.ValuesAt(settings, path).OfType<Node>().DistinctBy(node => node.ToToml()).ToArray() switch
        {
            [ValueNode { Value: double number }] when double.IsFinite(number) => number,
            [ValueNode value] => value.Text,
            [var other] => Matrix.Name(other),
            [] when path[0] == "scale" => 1.0,
            _ => null,
        };
}
