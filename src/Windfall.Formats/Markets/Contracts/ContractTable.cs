using Windfall.Contracts;
using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Contracts;

/// <summary>One <c>[[contract]]</c> being read. It notes which keys were asked for, so that one with no effect is an error.</summary>
internal sealed class ContractTable(TableNode table, Network network, ProfileFiles profiles)
{
    private readonly HashSet<string> asked = ["type"];

    private string Type => table["type"].Text;

    public (Contract Contract, TableNode Terms) Read(SharedTerms shared)
    {
        var contract =
            table["type"].Choice<ContractType>().Read(this) with { Farms = Farms(), Suspension = Suspension(), Place = table.Place };
        foreach (var (name, value) in table.Entries.Where(entry => !entry.Value.IsDefault))
        {
            var fault = asked.Contains(name) ? null : value.Error(
                ContractSection.Conditions.TryGetValue(name, out var condition) && asked.Contains(condition.Key)
                ? $"contract.{name} counts only with {condition.Text}. Change that, or remove this key."
                : $"A {Type} contract has no key '{name}'. Remove it. Its keys are {Wording.Some([.. asked.Skip(1)], most: 12)}.");
            if (value.IsForAll)
                shared.Note(name, value, fault);
            else if (fault is not null)
                throw fault;
        }

        return (contract, table.Without([.. table.Entries.Where(entry => entry.Value.IsForAll).Select(entry => entry.Key).Except(asked)]));
    }

    public Node? Take(string key)
    {
        asked.Add(key);
        return table.Find(key);
    }

    public Node Need(string key) => Take(key) ?? throw table.Error($"This {Type} contract needs the key '{key}'. Add it.");

    /// <summary>Infinite if left out.</summary>
    public double Limit(string key) => Take(key)?.Number ?? double.PositiveInfinity;

    /// <summary>Zero where a rule is to find it.</summary>
    public double Strike(string key) => Need(key) is ValueNode { Value: double number } ? number : 0;

    public StrikeRule? Rule(string key, bool fair = true)
    {
        var rule = ((ValueNode)Need(key)).Value as StrikeRule;
        return rule == StrikeRule.Fair && !fair
            ? throw table[key].Error($"A {Type} contract only ever pays the farm, so no strike is \"fair\". Give a number.")
            : rule;
    }

    public double Cap()
    {
        var (floor, cap) = (Need("floor"), Need("cap"));
        return floor.Number <= cap.Number
            ? cap.Number
            : throw floor.Error($"The floor, {floor.Text}, is above the cap, {cap.Text}. Swap them.");
    }

    public ReferencePrice Price()
    {
        var period = Need("reference_period").Choice<ReferencePeriod>();
        return new(
            Need("reference_zone").Text == "home", period, period != ReferencePeriod.Hour && Need("reference_weighting").Text == "wind");
    }

    public ReferenceOutput Output() => Need("reference").Text switch
    {
        "farm" => new ReferenceFarm(FarmName(Need("reference_farm"))),
        "profile" when Take("profile_file") is { } file =>
            new GivenProfile(profiles.Read(file, Take("profile_column"), network.Snapshots.Length)),
        "profile" => new NoisyProfile(Need("profile_noise").Number, Need("profile_seed").WholeNumber),
        var average => new ZoneAverage(Available: average == "average-available"),
    };

    private Suspension? Suspension() => Need("negative_prices").Text == "suspend" ? new(Need("suspend_after_hours").Number) : null;

    private string[]? Farms()
    {
        if (Take("farms") is not { } farms)
            return null;
        if (farms.Items.Count == 0)
            throw farms.Error("contract.farms is empty. Name the farms, or leave the key out to cover all.");
        if (farms.Items.GroupBy(name => name.Text).FirstOrDefault(same => same.Count() > 1) is { } twice)
            throw twice.Last().Error($"Farm {Wording.Quote(twice.Key)} is listed twice. Remove one.");
        return [.. farms.Items.Select(FarmName)];
    }

    private string FarmName(Node name)
    {
        string[] farms = [.. network.FindFarms().Select(g => network.Generators[g].Name)];
        if (farms.Contains(name.Text))
            return name.Text;
        throw name.Error(network.Generators.Any(g => g.Name == name.Text)
            ? $"{Wording.Quote(name.Text)} is no farm. A farm stands on a bus whose 'offshore' column is true, and cannot consume."
            : $"There is no farm {Wording.Quote(name.Text)}.{Nearest.Hint(name.Text, farms)}");
    }
}
