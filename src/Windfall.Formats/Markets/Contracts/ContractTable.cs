using Windfall.Contracts;
using Windfall.Formats.Documents;
using Windfall.Grid;
using Windfall.Markets;
using Windfall.Tables;

namespace Windfall.Formats.Markets.Contracts;

/// <summary>One <c>[[contract]]</c> being read. It notes which keys were asked for, so that one with no effect is an error.</summary>
internal sealed class ContractTable(TableNode table, Network network, ProfileFiles profiles)
{
    private readonly HashSet<string> asked = ["type"];

    /// <summary>Both take any generator's name. They differ in what a selector picks from.</summary>
    public static string[] HolderKeys { get; } = ["farms", "generators"];

    private string Type => table["type"].Text;

    public (Contract Contract, TableNode Terms) Read(SharedTerms shared)
    {
        var contract = WithCommonTerms(table["type"].Choice<ContractType>().Read(this));
        foreach (var (name, value) in table.Entries.Where(entry => !entry.Value.IsDefault))
        {
            var fault = asked.Contains(name) ? null : value.Error(
                ContractSection.Conditions.TryGetValue(name, out var condition) && asked.Contains(condition.Key)
                ? $"contract.{name} counts only with {condition.Text}. Change that, or remove this key."
                : $"A {Type} contract has no key '{name}'. Remove it. Its keys are {Wording.Some([.. asked.Skip(1)], most: 20)}.");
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

    /// <summary>Of two words for one key, the one that is given.</summary>
    public string Either(string key, string other) => (Take(key), Take(other)) switch
    {
        (null or { IsForAll: true }, { IsForAll: false }) or (null, not null) => other,
        ({ IsForAll: false }, { IsForAll: false } second) =>
            throw second.Error($"In a {Type} contract, '{other}' is another word for '{key}'. Remove one."),
        _ => key,
    };

    /// <summary>Zero for a right that is granted free, and null for the fair price.</summary>
    public double? RightPrice() => Take("price") switch
    {
        null => 0,
        ValueNode { Value: double number } => number,
        ValueNode { Value: StrikeRule rule } when rule == StrikeRule.Fair => null,
        var other => throw other.Error("An FTR has no break-even price. Give a number per MW and hour, or \"fair\"."),
    };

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
        var (atHome, weighting) =
            (Need("reference_zone").Text == "home", period == ReferencePeriod.Hour ? "plain" : Need("reference_weighting").Text);
        return new(atHome, period, weighting != "plain") { IsOwnWind = weighting == "own" };
    }

    public ReferenceOutput Output() => Need("reference").Text switch
    {
        "farm" => new ReferenceFarm(FarmName(Need("reference_farm"))),
        "profile" when Take("profile_file") is { } file =>
            new GivenProfile(profiles.Read(file, Take("profile_column"), network.Snapshots.Length)),
        "profile" => new NoisyProfile(Need("profile_noise").Number, Need("profile_seed").WholeNumber),
        var average => new ZoneAverage(Available: average == "average-available"),
    };

    private Contract WithCommonTerms(Contract contract) => contract with
    {
        Farms = Holders(),
        Suspension = Need("negative_prices").Text == "suspend" ? Suspension() : null,
        Share = Need("share").Number,
        SettlesOnDelivery = contract is not (Ftr or Arr or AccessGuarantee or Ppa { BlockMw: not null })
            && Need("settle_on").Text == "delivered",
        LeavesCurtailmentUnpaid = Need("curtailment").Text == "unpaid",

        // The price of a bought right would count against its caps.
        Caps = contract is Ftr { Price: not 0 } ? null : Caps(),
        Place = table.Place,
    };

    private Suspension Suspension()
    {
        var (hours, whole) = (Need("suspend_after_hours"), Need("suspend_whole_run"));
        return whole is { Flag: true, IsForAll: false } && hours.IsDefault
            ? throw whole.Error("suspend_whole_run needs the length of such a run. Add suspend_after_hours.")
            : new(hours.Number, whole.Flag);
    }

    private Caps? Caps() => (Limit("payment_cap"), Limit("clawback_cap")) is var (payment, clawback)
        && double.IsFinite(Math.Min(payment, clawback)) ? new(payment, clawback, Need("cap_basis").Text == "net") : null;

    private string[]? Holders()
    {
        var lists = HolderKeys.Select(key => (Key: key, List: Take(key))).Where(given => given.List is not null).ToList();
        var units = network.Generators.ToLookup(unit => unit.Name);
        foreach (var (key, list) in lists)
        {
            if (list!.Items.Count == 0)
                throw list.Error($"contract.{key} is empty. Name the {key}, or leave the key out to cover all farms.");
            if (list.Items.GroupBy(name => name.Text).FirstOrDefault(same => same.Count() > 1) is { } twice)
                throw twice.Last().Error($"{Wording.Quote(twice.Key)} is listed twice. Remove one.");
            if (list.Items.FirstOrDefault(name => !units[name.Text].Any(Holdings.CanHold)) is not { } wrong)
                continue;
            var hint = Nearest.Hint(wrong.Text, network.Generators.Where(Holdings.CanHold).Select(unit => unit.Name));
            throw wrong.Error(units.Contains(wrong.Text)
                ? $"{Wording.Quote(wrong.Text)} can hold no contract, as it converts, consumes or stands for load shed. Remove it."
                : $"There is no {key[..^1]} {Wording.Quote(wrong.Text)}.{hint}");
        }

        return lists is [] ? null : [.. lists.SelectMany(given => given.List!.Items).Select(name => name.Text).Distinct()];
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
