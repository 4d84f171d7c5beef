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

    /// <summary>By <see cref="Payer"/>, the parts of the contract payments.</summary>
    public double[] PaidBy { get; } = new double[3];

    public double ImbalancePayments { get; set; }

    public double Welfare =>
        ConsumerSurplus + ProducerSurplus + CongestionIncome - RedispatchPayments - ContractPayments - ImbalancePayments;

    public double Co2Tonnes { get; set; }

    public double LoadMwh { get; set; }

    public double ElectricLoadMwh { get; set; }

    /// <summary>The electricity that load buys in both markets.</summary>
    public double BoughtMwh { get; set; }

    public double BoughtCost { get; set; }

    public double ConsumerPayments { get; set; }

    /// <summary>Of electricity, after redispatch. The countries' sum is what the links lose.</summary>
    public double NetExportMwh { get; set; }

    public double UnservedMwh { get; set; }

    public double CurtailedMwh { get; set; }

    public double RedispatchUpMwh { get; set; }

    public double RedispatchDownMwh { get; set; }

    /// <summary>The intraday market's part of <see cref="ConsumerPayments"/>.</summary>
    public double IntradayPayments { get; set; }

    /// <summary>That of <see cref="ProducerSurplus"/>.</summary>
    public double IntradaySurplus { get; set; }

    /// <summary>That of <see cref="CongestionIncome"/>.</summary>
    public double IntradayIncome { get; set; }
}

/// <summary>The units of one carrier in one country.</summary>
internal sealed record CarrierResult(string Country, string Carrier, (OrderFacts Facts, OrderSums Sums)[] Orders)
{
    public double CapacityMw => Orders.Sum(order => order.Facts.CapacityMw);

    public double CurtailedMwh => Sum(order => order.UnusedMwh);

    public double Co2Tonnes => Sum(order => order.Co2Tonnes);

    public double Sum(Func<OrderSums, double> figure) => Orders.Sum(order => figure(order.Sums));
}

/// <param name="Shares">Who gets the income.</param>
internal sealed record InterconnectorResult(Interconnector Element, double CongestionIncome, (string Country, double Share)[] Shares)
{
    /// <summary>The intraday market's part of the income.</summary>
    public double IntradayIncome { get; init; }
}

/// <summary>A case's results by country, by carrier and by interconnector, each in the order of its names.</summary>
internal sealed class CountryResults
{
    public CountryResults(CountryTally tally, Settlement settlement, IReadOnlyList<Ownership> owners)
    {
        var model = settlement.Ledger.Model;
        var buses = model.Network.Buses;
        (OrderFacts Facts, OrderSums Sums)[] orders = [.. model.OrderFacts.Zip(tally.Orders)];
        CountryResult At(int bus) => Rows[model.Countries.Of(bus)];
        Rows = [.. model.Countries.Names.Zip(tally.Countries, Start)];
        foreach (var (facts, sums) in orders)
            Add(Rows[facts.Country], facts, sums);
        foreach (var (f, farm) in model.Farms.Index())
            At(farm.Generator.Bus).ImbalancePayments += ImbalancePayments(settlement.Ledger, f);
        foreach (var account in settlement.Accounts)
        {
            At(account.Farm.Generator.Bus).ContractPayments += account.Payments;
            At(account.Farm.Generator.Bus).PaidBy[(int)account.Contract.Payer] += account.Payments;
        }

        foreach (var country in Rows)
            country.ProducerSurplus += country.ContractPayments + country.ImbalancePayments;

        Carriers =
        [
            .. orders.Where(order => order.Facts.Carrier is not null).GroupBy(order => (order.Facts.Country, order.Facts.Carrier))
                .Select(group => new CarrierResult(Rows[group.Key.Country].Name, group.Key.Carrier!, [.. group]))
                .OrderBy(row => row.Country, StringComparer.Ordinal).ThenBy(row => row.Carrier, StringComparer.Ordinal),
        ];

        var named = owners.ToLookup(owner => (owner.Element, owner.IsLink), owner => (owner.Country, owner.Share));
        (string, double)[] Shares(Interconnector e) => named[(e.Name, e.IsLink)].ToArray() is [_, ..] given
            ? given
            : [(buses[e.Bus0].Country, 0.5), (buses[e.Bus1].Country, 0.5)];
        InterconnectorResult Row(Interconnector element, double dayAhead, double intraday) =>
            new(element, dayAhead + intraday, Shares(element)) { IntradayIncome = intraday };
        Interconnectors =
        [
            .. model.Borders.Elements.Select((element, e) => Row(element, tally.Income[e], tally.IntradayIncome[e]))
                .OrderBy(row => row.Element.Name, StringComparer.Ordinal).ThenBy(row => row.Element.IsLink),
        ];
        foreach (var row in Interconnectors)
        {
            foreach (var (country, share) in row.Shares)
            {
                Rows[model.Countries.Find(country)].CongestionIncome += share * row.CongestionIncome;
                Rows[model.Countries.Find(country)].IntradayIncome += share * row.IntradayIncome;
            }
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
        CongestionIncome = sums.OtherIncome + sums.IntradayIncome,
        IntradayPayments = sums.IntradayPayments,
        IntradaySurplus = sums.IntradaySurplus,
        IntradayIncome = sums.IntradayIncome,
        RedispatchPayments = sums.RedispatchPayments,
        LoadMwh = sums.LoadMwh,
        ElectricLoadMwh = sums.ElectricLoadMwh,
        BoughtMwh = sums.BoughtMwh,
        BoughtCost = sums.BoughtCost,
        ConsumerPayments = sums.LoadPayments,
        NetExportMwh = -sums.NetLoadMwh,
    };

    private static void Add(CountryResult country, OrderFacts facts, OrderSums sums)
    {
        country.NetExportMwh += sums.OutputMwh - sums.IntakeMwh;
        country.RedispatchUpMwh += sums.UpMwh;
        country.RedispatchDownMwh += sums.DownMwh;
        country.UnservedMwh += sums.UnservedMwh;
        country.Co2Tonnes += sums.Co2Tonnes;
        country.CurtailedMwh += sums.UnusedMwh;
        var intraday = sums.IntradayRevenue - sums.IntradayCost;
        if (!facts.IsLoad)
        {
            country.ProducerSurplus += sums.Revenue - sums.Cost + intraday + sums.RedispatchSurplus;
            country.IntradaySurplus += intraday;
            return;
        }

        // Load that is shed neither pays nor has its value.
        country.ConsumerSurplus += sums.Revenue - sums.Cost + intraday;
        country.ConsumerPayments -= sums.Revenue + sums.IntradayRevenue;
        country.IntradayPayments -= sums.IntradayRevenue;
    }
}
