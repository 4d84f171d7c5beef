namespace Windfall.Markets.Countries;

/// <summary>What one true order came to over some snapshots, weighted by their hours. Its MWh are of electricity.</summary>
internal record struct OrderSums
{
    public double DayAheadMwh;

    /// <summary>After redispatch, while it injects.</summary>
    public double OutputMwh;

    /// <summary>After redispatch, while it takes power; positive.</summary>
    public double IntakeMwh;

    /// <summary>Of any carrier: what it sheds, after redispatch.</summary>
    public double UnservedMwh;

    public double Co2Tonnes;

    /// <summary>If it follows the weather, what it could have injected on the day, and did not.</summary>
    public double UnusedMwh;

    public double UpMwh;

    public double DownMwh;

    /// <summary>Day-ahead. That of a converter on the grid is for its electricity.</summary>
    public double Revenue;

    /// <summary>Of its day-ahead volume; for a converter on the grid, with what it trades of other carriers.</summary>
    public double Cost;

    /// <summary>What it sells in the intraday market less what it buys.</summary>
    public double IntradayMwh;

    /// <summary>For that, at all its buses.</summary>
    public double IntradayRevenue;

    /// <summary>The change in its own cost.</summary>
    public double IntradayCost;

    /// <summary>What redispatch pays it above its cost.</summary>
    public double RedispatchSurplus;
}

/// <summary>What of a country's accounts belongs to no order.</summary>
internal record struct CountrySums
{
    public double LoadMwh;

    public double ElectricLoadMwh;

    public double LoadValue;

    /// <summary>All load at the prices of the markets in which it bids, shed or not.</summary>
    public double LoadPayments;

    /// <summary>The electricity that load buys in both markets.</summary>
    public double BoughtMwh;

    public double BoughtCost;

    /// <summary>What the loads on the grid take, net of those that inject.</summary>
    public double NetLoadMwh;

    /// <summary>What negative loads earn, less the country's half of the links' cost.</summary>
    public double OtherSurplus;

    public double RedispatchPayments;

    /// <summary>Its part of any rent that no border earned.</summary>
    public double OtherIncome;

    /// <summary>The intraday market's part of <see cref="LoadPayments"/>.</summary>
    public double IntradayPayments;

    /// <summary>That of <see cref="OtherSurplus"/>.</summary>
    public double IntradaySurplus;

    /// <summary>As <see cref="OtherIncome"/>, which is the day-ahead market's.</summary>
    public double IntradayIncome;
}
