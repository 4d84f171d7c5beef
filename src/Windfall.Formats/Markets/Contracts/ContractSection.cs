using Windfall.Contracts;
using Windfall.Formats.Auctions.Financing;
using Windfall.Formats.Documents;
using Windfall.Grid;

namespace Windfall.Formats.Markets.Contracts;

/// <summary><c>[[contract]]</c>.</summary>
internal static class ContractSection
{
    private const string PerMwh = "per MWh";
    private static readonly ChoiceType Types = new([.. ContractTypes.All.Select(type => (type.Word, (object)type))]);
    private static readonly EitherType Level =
        new(NumberType.Any, new ChoiceType(("fair", StrikeRule.Fair), ("break-even", ProjectSection.BreakEven)));

    private static readonly ChoiceType Outputs = ChoiceType.Of("average-dispatch", "average-available", "farm", "profile");

    private static readonly ChoiceType Periods = new(
        ("hour", ReferencePeriod.Hour), ("month", ReferencePeriod.Month), ("quarter", ReferencePeriod.Quarter),
        ("year", ReferencePeriod.Year));

    private static readonly TableType Keys = new(
        new("type", Types, null, "Which contract it is.") { Required = true },
        new("farms", new ListType(KeyType.Text), null, "Its farms, by name or [selector](what-if.md#selectors); all if left out.")
        {
            Optional = true,
        },
        new("generators", new ListType(KeyType.Text), null, "Likewise any [generators](contracts.md#generators-on-land), also on land.")
        {
            Optional = true,
        },
        new("strike", Level, null, "The guaranteed price; of a fixed-premium contract, the premium.") { Unit = PerMwh },
        new("floor", NumberType.Any, null, "Of a cap-and-floor contract.") { Unit = PerMwh },
        new("cap", NumberType.Any, null, "Of a cap-and-floor contract.") { Unit = PerMwh },
        new("fixed_per_mw_hour", Level, null, "What a financial contract pays on the farm's capacity.") { Unit = "per MW and hour" },
        new("reference_zone", ChoiceType.Of("own", "home"), "own", "Whose price the strike is set against."),
        new("reference_period", Periods, ReferencePeriod.Hour, "The calendar period over which that price is averaged."),
        new("reference_weighting", ChoiceType.Of("plain", "wind", "own"), "plain",
            "Whether that average is weighted by availability: that of all farms, or the farm's own."),
        new("reference", Outputs, "average-dispatch", "Whose output a financial or yardstick contract settles on."),
        new("reference_farm", KeyType.Text, null, "The farm that is the reference."),
        new("profile_file", KeyType.Text, null, "The path of the reference's output per MW; without it the profile is synthetic."),
        new("profile_column", KeyType.Text, null, "Its column in that file, if there are several."),
        new("profile_noise", NumberType.Share, 0.1, "The relative deviation of a synthetic profile from the zone's availability."),
        new("profile_seed", NumberType.WholeFrom(0), 1, "The random seed of that noise."),
        new("full_load_hours", NumberType.Positive, null, "Where a yardstick contract ends; never if left out.") { Unit = "h" },
        new("volume_mw", NumberType.NotNegative, null, "For each farm: of an FTR, ARR or PPA's block, or the most at the home price.")
        {
            Unit = "MW",
        },
        new("style", ChoiceType.Of("option", "obligation"), "option", "Whether an FTR can charge the farm."),
        new("negative_prices", ChoiceType.Of("pay", "suspend"), "pay", "Whether payments to the farm stop while its price is negative."),
        new("suspend_after_hours", NumberType.NotNegative, 0, "How long the price must have been negative first.") { Unit = "h" },
        new("suspend_whole_run", KeyType.Flag, false, "Whether a run of that length loses its first hours too."),
        new("price", Level, null, "What a bought FTR costs per MW and hour; free if left out. Of a PPA, another word for `strike`."),
        new("covers", ChoiceType.Of("volume", "revenue"), "volume", "Whether an access guarantee also makes good the lost price."),
        new("share", NumberType.Share, 1, "The part of each farm that it covers."),
        new("settle_on", ChoiceType.Of("day-ahead", "delivered"), "day-ahead", "Whether it pays on output as sold, or as metered."),
        new("curtailment", ChoiceType.Of("compensated", "unpaid"), "compensated", "Whether the farm buys back what redispatch turns down."),
        new("payment_cap", NumberType.NotNegative, null, "The most that it pays out in all; no limit if left out."),
        new("clawback_cap", NumberType.NotNegative, null, "The most that it takes back in all; no limit if left out."),
        new("cap_basis", ChoiceType.Of("gross", "net"), "gross", "Whether the caps limit each direction's sum, or the balance."));

    public static Key Key { get; } = new("contract", new ListType(Keys), null, "Any number; see [Contracts](contracts.md).");

    /// <summary>The keys that count only at some value of another.</summary>
    public static Dictionary<string, (string Key, string Text)> Conditions { get; } = new()
    {
        ["reference_weighting"] = ("reference_period", "a reference_period longer than an hour"),
        ["reference_farm"] = ("reference", "reference = \"farm\""),
        ["profile_file"] = ("reference", "reference = \"profile\""),
        ["profile_column"] = ("reference", "reference = \"profile\" and a profile_file"),
        ["profile_noise"] = ("reference", "reference = \"profile\" and no profile_file"),
        ["profile_seed"] = ("reference", "reference = \"profile\" and no profile_file"),
        ["suspend_after_hours"] = ("negative_prices", "negative_prices = \"suspend\""),
        ["suspend_whole_run"] = ("negative_prices", "negative_prices = \"suspend\""),
        ["payment_cap"] = ("price", "an FTR that is granted free, with no price"),
        ["clawback_cap"] = ("price", "an FTR that is granted free, with no price"),
        ["cap_basis"] = ("payment_cap", "a payment_cap or a clawback_cap"),
    };

    /// <returns>The contracts, and a layer with their tables that lacks the keys which passed them by.</returns>
    public static (Contract[] Contracts, TableNode Terms) Read(Node study, Network network, ProfileFiles profiles, SharedTerms shared)
    {
        var list = (ListNode)study[Key.Name];
        var read = list.Nodes.ConvertAll(table => new ContractTable((TableNode)table, network, profiles).Read(shared));
        var terms = list with { Nodes = [.. read.Select(one => one.Terms)] };
        return ([.. read.Select(one => one.Contract)], TableNode.Holding([Key.Name], terms));
    }
}
