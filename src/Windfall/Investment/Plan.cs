using System.Globalization;
using Windfall.Grid;

namespace Windfall.Investment;

/// <summary>The capacity to build, by candidate.</summary>
internal sealed record Plan(InvestmentSettings Candidates, double[] LinkMw, double[] ElectrolyserMw)
{
    public double LinkCost => Candidates.Links.Select((link, i) => link.CostPerMw * LinkMw[i]).Sum();

    public double ElectrolyserCost => Candidates.Electrolysers.Select((unit, i) => unit.CostPerMw * ElectrolyserMw[i]).Sum();

    /// <summary>To the digits of the result files, so that a plan read back from them is the same plan.</summary>
    public static double[] Rounded(IEnumerable<double> mw) => [.. mw.Select(value => Math.Round(value, 6) + 0.0)];

    public static string Key(double[] linkMw) => string.Join(' ', linkMw.Select(mw => mw.ToString(CultureInfo.InvariantCulture)));

    /// <summary>
    /// The network with the plan built. The new electrolysers come last among the generators, and stay out of the base case.
    /// </summary>
    public Network Build(Network network)
    {
        Link[] links = [.. network.Links];
        foreach (var (candidate, added) in Candidates.Links.Zip(LinkMw).Where(pair => pair.Second > 0))
        {
            // What is added works in both directions and at all times, whatever limits the old part.
            var link = links[candidate.Link];
            var (old, total) = (link.CapacityMw, link.CapacityMw + added);
            links[candidate.Link] = link with
            {
                CapacityMw = total,
                MinPu = link.MinPu.Select(pu => ((old * pu) - added) / total),
                MaxPu = link.MaxPu.Select(pu => ((old * pu) + added) / total),
            };
        }

        var electrolysers = Candidates.Electrolysers.Select((unit, i) =>
            Generator.Electrolyser(unit.Name, unit.Bus, ElectrolyserMw[i], unit.WillingnessToPay) with { IsInBaseCase = false });
        return network with { Links = links, Generators = [.. network.Generators, .. electrolysers] };
    }
}
