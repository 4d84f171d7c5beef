using Windfall.Contracts;

namespace Windfall.Formats.Markets.Contracts;

/// <param name="Word">The value of <c>type</c>, in study files and results.</param>
/// <param name="Read">Asks for the keys that the type has; any other is refused.</param>
internal sealed record ContractType(string Word, Type Model, Func<ContractTable, Contract> Read);

/// <summary>The contracts that a study file can name. A new contract needs one row here.</summary>
internal static class ContractTypes
{
    public static ContractType[] All { get; } =
    [
        Of("one-sided", t => new OneSided { Strike = t.Strike("strike"), Rule = t.Rule("strike", fair: false), Reference = t.Price() }),
        Of("two-sided", t => new TwoSided { Strike = t.Strike("strike"), Rule = t.Rule("strike"), Reference = t.Price() }),
        Of("cap-and-floor", t => new CapAndFloor(t.Cap()) { Strike = t.Strike("floor"), Reference = t.Price() }),
        Of("capability", t => new Capability { Strike = t.Strike("strike"), Rule = t.Rule("strike"), Reference = t.Price() }),
        Of("financial", t => new Financial
        {
            Strike = t.Strike("fixed_per_mw_hour"), Rule = t.Rule("fixed_per_mw_hour"), Reference = t.Output(),
        }),
        Of("yardstick", t => new Yardstick(t.Limit("full_load_hours"))
        {
            Strike = t.Strike("strike"), Rule = t.Rule("strike"), Reference = t.Output(),
        }),
        Of("home-price", t => new HomePrice(t.Limit("volume_mw"))),
        Of("ftr", t => new Ftr(t.Need("volume_mw").Number, t.Take("style")?.Text == "obligation") { Price = t.RightPrice() }),
        Of("arr", t => new Arr(t.Need("volume_mw").Number)),
        Of("access-guarantee", t => new AccessGuarantee(t.Need("covers").Text == "revenue")),
        Of("fixed-premium", t => new FixedPremium { Strike = t.Strike("strike"), Rule = t.Rule("strike", fair: false) }),
        Of("ppa", t => new Ppa(t.Take("volume_mw")?.Number)
        {
            Strike = t.Strike(t.Either("strike", "price")), Rule = t.Rule(t.Either("strike", "price")), Reference = t.Price(),
        }),
    ];

    public static string WordFor(Contract contract) => (contract as SuppliedContract)?.Name
        ?? Array.Find(All, type => type.Model == contract.GetType())?.Word ?? contract.GetType().Name;

    private static ContractType Of<T>(string word, Func<ContractTable, T> read)
        where T : Contract => new(word, typeof(T), read);
}
