using System.Globalization;
using System.Text.RegularExpressions;

namespace Windfall.Reports.Tests;

/// <summary>Under shift keys by availability, each snapshot has PTDFs of its own.</summary>
public sealed class AvailableKeysPageTests(Chromium chromium) : BrowserTests(chromium)
{
    [BrowserFact]
    public async Task Prices_and_the_domain_are_those_of_the_chosen_snapshot()
    {
        await using var report = await Open(["run", Tool.New("hybrid-asset"), "--case", "meshed zone", "--set", "snapshots.count=72"]);
        foreach (var (control, zone) in new[] { ("Across", "A"), ("Up", "B"), ("Balanced by", "OBZ") })
            await report.Choose("#domain", control, zone);
        var labels = Result("meshed zone/constraints.csv").Select(row => row["snapshot"]).Distinct().ToList();
        Assert.True(labels.Count > 20);
        foreach (var label in labels.Where((_, i) => i % 7 == 3))
        {
            await report.TypeSnapshot(label);
            var shown = (await report.Download("why")).Select(row => Number(row["Amount (EUR/MWh)"])).ToArray();
            var told = Cli.Tests.Tool.Invoke("explain", Tool.Results, "--zone", "OBZ", "--snapshot", label).Out.Split("Also marginal")[0];
            var amounts = Regex.Matches(told, @"^[ =]+([-+]?[\d,]+\.\d\d)  ", RegexOptions.Multiline);
            Assert.Equal(amounts.Select(match => Number(match.Groups[1].Value)), shown, (a, b) => Math.Abs(a - b) < 0.00501);
            Assert.NotEmpty(await report.Texts("#domain .binds"));
        }
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
