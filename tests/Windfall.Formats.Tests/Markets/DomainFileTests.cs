using System.Globalization;
using Windfall.Formats.Markets.Results;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Tables.Output;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Markets;

public sealed class DomainFileTests
{
    [Theory]
    [InlineData((int)Coupling.Ahc, (int)ShiftKey.Available, false)]
    [InlineData((int)Coupling.Ahc, (int)ShiftKey.Capacity, true)]
    [InlineData((int)Coupling.Shc, (int)ShiftKey.Available, true)]
    public void The_cleared_positions_lie_in_the_written_domain_and_on_the_limits_that_bind(int coupling, int key, bool secure)
    {
        var study = Study((Coupling)coupling, (ShiftKey)key, secure);
        var (rows, outcome, tight) = (Write(study), study.Run(), 0);
        foreach (var row in rows[1..])
        {
            var t = int.Parse(row[0][1..], CultureInfo.InvariantCulture);
            var load = rows[0].Zip(row).Skip(MarketDomainFiles.Columns.Length).Sum(c => Number(c.Second) * Position(c.First[5..], t));
            var (margin, direction) = (Number(row[6]), row[3] == "DIRECT" ? 1 : -1);
            Assert.True(load <= margin + 0.01, $"{string.Join(',', row)}: {load}");
            if (!row[1].StartsWith("balance", StringComparison.Ordinal))
                Assert.Equal(Math.Max((0.9 * Number(row[4])) - Number(row[5]), 0.2 * Number(row[4])), margin, 1e-5);
            if (!outcome.Snapshots[t].Limits.Exists(l => (l.Element, l.Outage ?? "", l.Direction) == (row[1], row[2], direction)))
                continue;
            Assert.Equal(margin, load, 0.01);
            tight++;
        }

        Assert.Equal(outcome.Snapshots.Sum(result => result.Limits.Count(limit => limit.Kind == LimitKind.Line)), tight);
        Assert.True(tight >= 3);

        double Position(string column, int t)
        {
            var (network, mw) = (outcome.Network, outcome.Snapshots[t].DayAheadLinkMw);
            var ends = network.Links.Index().SelectMany(k => new[]
            {
                (Name: $"{k.Item.Name} bus0", Bus: network.Buses[k.Item.Bus0], Mw: -mw[k.Index]),
                (Name: $"{k.Item.Name} bus1", Bus: network.Buses[k.Item.Bus1], Mw: k.Item.Delivered(mw[k.Index])),
            }).ToArray();
            return Array.Exists(ends, end => end.Name == column) ? ends.First(end => end.Name == column).Mw : outcome.NetPosition(column, t)
                + ends.Where(end => !end.Bus.Offshore && end.Bus.Zone == column && !rows[0].Contains($"Ptdf_{end.Name}"))
                    .Sum(end => end.Mw);
        }
    }

    [Fact]
    public void No_slack_bus_shows_in_it()
    {
        var study = Study(Coupling.Ahc, ShiftKey.Available, secure: true);
        Assert.Equal(Write(study), Write(study with { FlowBased = study.FlowBased with { SlackBuses = [2] } }));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static StudyCase Study(Coupling coupling, ShiftKey key, bool secure) => new Sketch(1, 1, 1)
        .Bus("A", "West").Bus("B", "West").Bus("C", "East").Line("A", "B", 900).Line("B", "C", 900).Line("A", "C", 200)
        .Wind("a", "A", 900, 0.2, 1, 0.5).Plant("b", "B", 1000, 50).Plant("c", "C", 2000, 70).Load("C", 2000)
        .Hub("hub", "West").Wind("farm", "hub", 300, 1, 0.5, 1).Link("hub", "A", 300, efficiency: 0.95).Link("hub", "D", 100)
        .Line("D", "E", 500).Plant("e", "E", 900, 30).Load("E", 500).Case(Design.OffshoreZone, coupling) with
    {
        FlowBased = new() { ShiftKey = key, SecuresOutages = secure, WritesDomain = true, MinimumMargin = 0.2, ReliabilityMargin = 0.1 },
    };

    private static string[][] Write(StudyCase study)
    {
        using var scratch = new Scratch();
        var simulation = new Simulation(study);
        using (var files = new MarketDomainFiles(scratch.Root, CsvFormat.Instance, simulation.Model))
            simulation.Run(files, new RunOptions());
        return [.. CsvFormat.Instance.Read(scratch.PathOf("domain.csv"))];
    }
}
