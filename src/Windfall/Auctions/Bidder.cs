namespace Windfall.Auctions;

/// <summary>A project in one run: what it believes when it bids, and what turns out to be true, drawn afresh.</summary>
internal sealed class Bidder(Project project, Draws seed)
{
    private readonly CashFlow cashFlow = new(project);
    private readonly ScenarioDraws beliefs = new(project, seed.For("belief"));
    private readonly ScenarioDraws truths = new(project, seed.For("truth"));
    private readonly Draws lots = seed.For("lottery").For(project.Name);
    private int run;
    private double yield;
    private (double BreakEven, double Yield)? truth;
    private double? atNeeded;

    /// <summary>The strike that it needs: its break-even strike, or more to cover its debt. Infinite if none is enough.</summary>
    public double Needed { get; private set; }

    public double Lot { get; private set; }

    // Only a winner needs it.
    private (double BreakEven, double Yield) Truth => truth ??= Assess(truths[run]);

    public void Draw(int number)
    {
        var belief = beliefs[number];
        (run, truth, atNeeded, Lot) = (number, null, null, lots.Uniform(number));
        (Needed, yield) = (cashFlow.Needed(belief), belief.Yield);
    }

    public double Profit(in Award award) => award.Won ? award.Price - Needed : 0;

    public bool IsCursed(in Award award) => Truth.BreakEven > award.Price;

    /// <summary>What the awarded capacity gets in the mean contract year, on its true output.</summary>
    public (double Public, double FromRent) Payments(in Award award)
    {
        var year = award.Won ? cashFlow.MeanYear(award.Price, Truth.Yield) : default;
        return (award.Mw * year.Public, award.Mw * year.FromRent);
    }

    public void Record(Means means, in Award award, double deviation)
    {
        if (double.IsFinite(Needed))
            means.Add(Measure.Bid, Needed + deviation);
        means.Add(Measure.Win, award.Won);
        means.Add(Measure.AwardedMw, award.Mw);
        means.Add(Measure.Profit, Profit(award));
        means.Add(Measure.Worth, award.Won ? award.Mw * (Revenue(award.Price) - (atNeeded ??= Revenue(Needed))) : 0);
        if (!award.Won)
            return;
        means.Add(Measure.Price, award.Price);
        means.Add(Measure.Curse, IsCursed(award));
    }

    private double Revenue(double strike) => cashFlow.MeanYear(strike, yield).Revenue;

    private (double BreakEven, double Yield) Assess(in Scenario scenario) => (cashFlow.BreakEven(scenario), scenario.Yield);
}
