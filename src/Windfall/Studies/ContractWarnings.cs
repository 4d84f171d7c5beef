using Windfall.Contracts;

namespace Windfall.Studies;

/// <summary>Sentences on where a contract does not do what its reader may take it to.</summary>
internal static class ContractWarnings
{
    public static IEnumerable<string> Of(Settlement settlement)
    {
        var (ledger, network) = (settlement.Ledger, settlement.Ledger.Model.Network);
        var guaranteed = settlement.Accounts.Where(account => account is { Contract: AccessGuarantee, TopUp: > 0, Farm.IsOffshore: true });
        foreach (var farm in guaranteed.Select(account => account.Farm))
        {
            if (Array.Find(network.Lines, line => line.Bus0 == farm.Generator.Bus || line.Bus1 == farm.Generator.Bus) is not { } cable)
                continue;
            yield return $"The access guarantee lifts the limits of all lines, so it also pays '{farm.Name}' for what its own cable "
                + $"'{cable.Name}' cannot carry. Make that cable a link to leave this out.";
            break;
        }

        // Weather years are otherwise alternatives, each as likely as the next.
        if (ledger.Snapshots is [.., { WeatherYear: > 0 }] && Array.Find(settlement.Accounts, a => a.CappedFrom is not null) is { } capped)
        {
            yield return $"A cap of contract {capped.Number} runs over the weather years in their order, and first cuts a payment in "
                + $"'{capped.CappedFrom}'. So the years' percentiles show that order as well as the weather.";
        }
    }
}
