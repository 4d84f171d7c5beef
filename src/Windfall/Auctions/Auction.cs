namespace Windfall.Auctions;

internal enum Closing { PerYear, WholeAuction }

internal enum Pricing { Uniform, PayAsBid }

/// <summary>How a budget values awards.</summary>
internal sealed record Valuation(double ReferencePrice, double LoadFactor)
{
    /// <summary>In millions a year.</summary>
    public double Of(double price, double mw) => (price - ReferencePrice) * mw * LoadFactor * Earnings.HoursPerYear / CashFlow.Million;
}

/// <param name="Millions">The most that a year's awards may be valued at.</param>
internal sealed record Budget(double Millions, double ReferencePrice, double LoadFactor)
{
    public Valuation Value => new(ReferencePrice, LoadFactor);
}

internal sealed record DeliveryYear(string Name, double CapacityMw = double.PositiveInfinity, Budget? Budget = null);

internal sealed record Rules(DeliveryYear[] Years, double Ceiling)
{
    public Closing Closing { get; init; }

    public Pricing Pricing { get; init; }

    /// <summary>Whether a year's capacity and budget also count the awards of the years before it.</summary>
    public bool Cumulative { get; init; }
}

/// <param name="Deviations">What a bidder may add to its break-even strike.</param>
internal sealed record Strategy(double[] Deviations)
{
    /// <summary>The position of the one that tries each deviation while the others bid their break-even.</summary>
    public int? Project { get; init; }

    /// <summary>Whether all respond to each other in turn.</summary>
    public bool All { get; init; }

    /// <summary>A bidder changes its deviation only to gain more than this per MWh.</summary>
    public double Tolerance { get; init; } = 0.001;

    public int MaxRounds { get; init; } = 20;
}

/// <summary>One case of an auction file, with everything resolved.</summary>
internal sealed record Auction(Project[] Projects, Rules Rules)
{
    /// <summary>Null without pots and groups.</summary>
    public Division? Division { get; init; }

    public Division Parts => Division ?? Division.None(Rules, Projects.Length);

    public int Runs { get; init; } = 10_000;

    public int Seed { get; init; } = 1;

    public Strategy Strategy { get; init; } = new([]);

    /// <summary>The share by which the sensitivity table moves each input.</summary>
    public double SensitivityChange { get; init; } = 0.1;
}
