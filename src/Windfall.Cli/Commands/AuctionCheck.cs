using Windfall.Auctions;
using Windfall.Cli.Display;
using Windfall.Formats.Auctions;
using Windfall.Tables;

namespace Windfall.Cli.Commands;

/// <summary>What <c>check</c> says of an auction file.</summary>
internal static class AuctionCheck
{
    public static List<string> Describe(AuctionCase[] cases, CancellationToken cancellation)
    {
        new ClearedMarkets(cases).Check(cancellation);
        var first = Facts(cases[0]);
        List<string> lines = [.. first.Select(fact => $"{fact.Label,-12}{fact.Text}"), "", $"{Words.Count(cases.Length, "case")}:"];
        foreach (var one in cases)
            lines.AddRange([$"  {Terminal.Name(one.Name)}", .. Facts(one).Except(first).Select(fact => $"    {fact.Label}: {fact.Text}")]);
        return lines;
    }

    private static (string Label, string Text)[] Facts(AuctionCase one)
    {
        var (auction, rules, strategy) = (one.Auction, one.Auction.Rules, one.Auction.Strategy);
        var markets = one.AllLinks.GroupBy(link => link.Case).Select(links =>
            ("Market", $"case {Wording.Quote(links.Key.Name)} of {links.First().Study.Path}, for {Words.Count(links.Count(), "project")}"));
        var years = rules.Years.Select(year => ("Year", Terminal.Name(year.Name)
            + (double.IsFinite(year.CapacityMw) ? $", up to {year.CapacityMw:N0} MW" : ", no cap on capacity")
            + (year.Budget is { } budget ? $", a budget of {budget.Millions:#,0.##} million" : "")));
        var usual = auction.Projects.Any(project => project.Risk is not null) ? "the strike that they need" : "their break-even strike";
        string?[] bidders =
            [strategy.Project is { } p ? Wording.Quote(auction.Projects[p].Name) : null, strategy.All ? "all in turn" : null];
        return
        [
            ("Projects", $"{auction.Projects.Length:N0}, bidding up to {auction.Projects.Sum(project => project.LargestBidMw):N0} MW "
                + $"({Wording.Some([.. auction.Projects.Select(project => project.Name)])})"),
            ("Rules", $"{one.Settings["rules"]!["pricing"]}, closing {one.Settings["rules"]!["closing"]}"
                + (auction.Division is null ? $", ceiling {rules.Ceiling}" : "")),
            .. auction.Division is { } division ? Pots(division, rules) : years,
            .. Risks(auction),
            ("Runs", $"{auction.Runs:N0}, with seed {auction.Seed}"),
            ("Strategy", bidders is [null, null] ? $"all bid {usual}"
                : $"{Words.Count(strategy.Deviations.Length, "deviation")} for {string.Join(", and for ", bidders.OfType<string>())}"),
            .. markets,
        ];
    }

    private static IEnumerable<(string, string)> Pots(Division division, Rules rules)
    {
        static string Text(double value) => $"{value:#,0.##}";
        static string Amount(string lead, IEnumerable<double> values, string unit) => values.Any(double.IsFinite)
            ? $", {lead} {string.Join(" / ", values.Take(values.Distinct().Count() == 1 ? 1 : int.MaxValue).Select(Text))} {unit}"
            : "";
        static string Limit(string lead, Quota? quota) =>
            quota is { } some ? Amount(lead, [some.Mw], "MW") + Amount(lead, [some.Millions], "million") : "";

        yield return ("Years", string.Join(", ", rules.Years.Select(year => Terminal.Name(year.Name))));
        foreach (var (name, own) in division.Pots)
        {
            yield return ("Pot", (name == "" ? "one for all" : Terminal.Name(name))
                + Amount("up to", own.Years.Select(year => year.CapacityMw), "MW")
                + Amount("a budget of", own.Years.Select(year => year.Budget?.Millions ?? double.PositiveInfinity), "million"));
        }

        foreach (var group in division.Groups)
            yield return ("Group", Terminal.Name(group.Name) + Limit("first served", group.Minimum) + Limit("at most", group.Maximum));
        foreach (var (s, segment) in division.Segments.Index())
        {
            yield return ("Price", $"{Terminal.Name(segment.Name)}, ceiling {segment.Ceiling}, "
                + Words.Count(division.SegmentOf.Count(of => of == s), "project"));
        }
    }

    private static IEnumerable<(string, string)> Risks(Auction auction) => auction.Projects.Where(project => project.Risk is not null)
        .GroupBy(project => (project.Risk!.Measure, project.Risk.Share, project.CoverNeeded), (terms, alike) => ("Risk",
            $"{Words.Count(alike.Count(), "project")} must cover debt {terms.CoverNeeded} times "
            + $"{(terms.Measure == RiskMeasure.Cvar ? "in the mean of" : "in all but")} the worst {100 * terms.Share:0.##}% of years"));
}
