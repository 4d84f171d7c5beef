using Windfall.Bidding;
using Windfall.Formats.Documents;
using Windfall.Formats.Markets.Sections;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Contracts;

/// <summary>A case's contracts and bidding, a line each, in the study file's own words.</summary>
internal static class ContractFacts
{
    /// <summary>Empty for full offers with no contract.</summary>
    public static string[] Of(Node study)
    {
        var (contracts, bidding) = (study[ContractSection.Key.Name].Items, study[BiddingSection.Key.Name]);
        var behaviour = bidding["behaviour"].Choice<BehaviourKind>();
        if (contracts.Count == 0 && behaviour == BehaviourKind.Full)
            return [];
        var rule = behaviour == BehaviourKind.PriceTaker ? $" (when_indifferent = {bidding["when_indifferent"].Text})" : "";
        return [.. contracts.Select(Describe), $"Bidding: {bidding["behaviour"].Text}{rule}"];
    }

    private static string Describe(Node contract)
    {
        string[] named =
            [.. ContractTable.HolderKeys.SelectMany(key => contract.Find(key)?.Items ?? []).Select(name => name.Text).Distinct()];
        var farms = named is [] ? "all farms" : Wording.Some(named);
        var terms = string.Join(", ", ((TableNode)contract).Entries
            .Where(key => key.Key is not ("type" or "farms" or "generators") && !key.Value.IsDefault)
            .Select(key => $"{key.Key} = {key.Value.Text}"));
        return $"Contract: {contract["type"].Text} for {farms}" + (terms is "" ? "" : $" ({terms})");
    }
}
