using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Markets.Countries;
using Windfall.Risk;

namespace Windfall.Studies;

/// <summary>The share of a line's or link's congestion income that a country gets.</summary>
internal readonly record struct Ownership(string Element, bool IsLink, string Country, double Share);

/// <summary>A country's accounts over a study. Each figure but the price sums to the system's.</summary>
internal sealed class CountryResult(string name)
{
    public string Name => name;

    public double ConsumerSurplus { get; set; }

    /// <summary>With contract and imbalance payments, and what redispatch pays above cost.</summary>
    public double ProducerSurplus { get; set; }

    public double CongestionIncome { get; set; }

    public double RedispatchPayments { get; set; }

    public double ContractPayments { get; set; }

    public double ImbalancePayments { get; set; }

    public double Welfare =>
        ConsumerSurplus + ProducerSurplus + CongestionIncome - RedispatchPayments - ContractPayments - ImbalancePayments;

    public double Co2Tonnes { get; set; }

    public double LoadMwh { get; set; }

    /// <summary>The load that the day-ahead market serves.</summary>
    public double BoughtMwh { get; set; }

    public double ConsumerPayments { get; set; }

    /// <summary>After redispatch. The countries' sum is what the links lose.</summary>
    public double NetExportMwh { get; set; }

    public double UnservedMwh { get; set; }

    public double CurtailedMwh { get; set; }

    public double RedispatchUpMwh { get; set; }

    public double RedispatchDownMwh { get; set; }
}

/// <summary>The units of one carrier in one country.</summary>
internal sealed record CarrierResult(string Country, string Carrier, (OrderFacts Facts, OrderSums Sums)[] Orders)
{
    public double CapacityMw => Orders.Sum(order => order.Facts.CapacityMw);

    public double CurtailedMwh => Orders.Sum(order => order.Facts.IsWeatherDriven ? order.Sums.UnusedMwh : 0);

    public double Co2Tonnes => Orders.Sum(order => order.Facts.Co2TonnesPerMwh * (order.Sums.OutputMwh - order.Sums.IntakeMwh));

    public double Sum(Func<OrderSums, double> figure) => Orders.Sum(order => figure(order.Sums));
}

/// <param name="Shares">Who gets the income.</param>
internal sealed record InterconnectorResult(Interconnector Element, double CongestionIncome, (string Country, double Share)[] Shares);

/// <summary>A case's results by country, by carrier and by interconnector, each in the order of its names.</summary>
internal sealed class CountryResults
{
    public CountryResults(CountryTally tally, Settlement settlement, IReadOnlyList<Ownership> owners)
    {
        var model = settlement.Ledger.Model;
        var (buses, orders) = (model.Network.Buses, new TrueOrders(model, model.Network));
        CountryResult At(int bus) => Rows[model.Countries.Of(bus)];
        Rows = [.. model.Countries.Names.Zip(tally.Countries, Start)];
        for (var order = 0; order < orders.Count; order++)
            Add(At(orders.Bus[order]), model.OrderFacts[order], tally.Orders[order]);
        foreach (var (f, farm) in model.Farms.Index())
            At(farm.Generator.Bus).ImbalancePayments += ImbalancePayments(settlement.Ledger, f);
        foreach (var account in settlement.Accounts)
            At(account.Farm.Generator.Bus).ContractPayments += account.Payments;
        foreach (var country in Rows)
            country.ProducerSurplus += country.ContractPayments + country.ImbalancePayments;

        Carriers =
        [
            .. Enumerable.Range(0, orders.Count).Where(order => model.OrderFacts[order].Carrier is not null)
                .GroupBy(order => (buses[orders.Bus[order]].Country, model.OrderFacts[order].Carrier))
                .Select(g => new CarrierResult(g.Key.Country, g.Key.Carrier!, [.. g.Select(o => (model.OrderFacts[o], tally.Orders[o]))]))
                .OrderBy(row => row.Country, StringComparer.Ordinal).ThenBy(row => row.Carrier, StringComparer.Ordinal),
        ];
        foreach (var carrier in Carriers)
        {
            var country = Rows[model.Countries.Find(carrier.Country)];
            country.Co2Tonnes += carrier.Co2Tonnes;
            country.CurtailedMwh += carrier.CurtailedMwh;
        }

        var named = owners.ToLookup(owner => (owner.Element, owner.IsLink), owner => (owner.Country, owner.Share));
        (string, double)[] Shares(Interconnector e) => named[(e.Name, e.IsLink)].ToArray() is [_, ..] given
            ? given
            : [(buses[e.Bus0].Country, 0.5), (buses[e.Bus1].Country, 0.5)];
        Interconnectors =
        [
            .. model.Borders.Elements.Select((element, e) => new InterconnectorResult(element, tally.Income[e], Shares(element)))
                .OrderBy(row => row.Element.Name, StringComparer.Ordinal).ThenBy(row => row.Element.IsLink),
        ];
        foreach (var (_, income, shares) in Interconnectors)
        {
            foreach (var (country, share) in shares)
                Rows[model.Countries.Find(country)].CongestionIncome += share * income;
        }

        (RedispatchSurplus, CrossBorderMwh) = (tally.Orders.Sum(order => order.RedispatchSurplus), tally.CrossBorderMwh);
    }

    public CountryResult[] Rows { get; }

    public CarrierResult[] Carriers { get; }

    public InterconnectorResult[] Interconnectors { get; }

    /// <summary>What redispatch pays above cost, in all countries.</summary>
    public double RedispatchSurplus { get; }

    public double CrossBorderMwh { get; }

    public double Co2Tonnes => Rows.Sum(country => country.Co2Tonnes);

    public double CurtailedMwh => Rows.Sum(country => country.CurtailedMwh);

    private static double ImbalancePayments(Ledger ledger, int farm) =>
        ledger.Model.Forecast.IsPerfect ? 0 : new VolumeRisk(ledger, [farm]).ImbalancePayments;

    private static CountryResult Start(string name, CountrySums sums) => new(name)
    {
        ConsumerSurplus = sums.LoadValue - sums.LoadPayments,
        ProducerSurplus = sums.OtherSurplus,
        CongestionIncome = sums.OtherIncome,
        RedispatchPayments = sums.RedispatchPayments,
        LoadMwh = sums.LoadMwh,
        BoughtMwh = sums.DayAheadLoadMwh,
        ConsumerPayments = sums.LoadPayments,
        NetExportMwh = sums.InjectedMwh - sums.LoadMwh,
    };

    private static void Add(CountryResult country, OrderFacts facts, OrderSums sums)
    {
        country.NetExportMwh += sums.OutputMwh - sums.IntakeMwh;
        country.RedispatchUpMwh += sums.UpMwh;
        country.RedispatchDownMwh += sums.DownMwh;
        country.UnservedMwh += facts.IsShedding ? sums.OutputMwh : 0;
        if (facts is not { IsShedding: true, Carrier: null })
        {
            country.ProducerSurplus += sums.Revenue - sums.Cost + sums.RedispatchSurplus;
            return;
        }

        // Load that is shed neither pays nor has its value.
        country.ConsumerSurplus += sums.Revenue - sums.Cost;
        country.ConsumerPayments -= sums.Revenue;
        country.BoughtMwh -= sums.DayAheadMwh;
    }
}
