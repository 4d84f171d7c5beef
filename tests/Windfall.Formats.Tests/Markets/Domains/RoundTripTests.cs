using Windfall.Formats.Documents;
using Windfall.Formats.Markets;
using Windfall.Formats.Markets.Domains;
using Windfall.Formats.Markets.Results;
using Windfall.Markets;
using Windfall.Markets.Operation;
using Windfall.Studies;
using Windfall.Tables;
using Windfall.Tables.Output;
using Windfall.Tests;

namespace Windfall.Formats.Tests.Markets.Domains;

/// <summary>A study that clears on its own written domain gets the same market.</summary>
public sealed class RoundTripTests
{
    [Fact]
    public void On_random_grids() => AssertSame(
        Enumerable.Range(1, 3 * RandomGrid.Seeds.Count()).Select(seed => RandomGrid.Study(seed)), least: 20);

    [Fact]
    public void With_storage_and_ramps_in_one_window() => AssertSame(
        RandomGrid.Seeds.Take(RandomGrid.Seeds.Count() / 2).Select(seed => RandomGrid.Coupled(seed, 6).InWindows(6, 0))
            .Where(study => study.Forecast.IsPerfect && !study.Market.WindFirst && study.Network.Links.All(link => link.Efficiency == 1)),
        least: 4);

    [Fact]
    public void With_losses_and_through_Parquet()
    {
        var study = new Sketch(1, 1, 1).Bus("A", "West").Bus("B", "West").Bus("C", "East").Line("A", "B", 900).Line("B", "C", 900)
            .Line("A", "C", 200).Wind("a", "A", 900, 0.2, 1, 0.5).Plant("b", "B", 1000, 50).Plant("c", "C", 2000, 70).Load("C", 2000)
            .Hub("hub", "West").Wind("farm", "hub", 300, 1, 0.5, 1).Link("hub", "A", 300, efficiency: 0.95).Link("hub", "D", 100)
            .Line("D", "E", 500).Plant("e", "E", 900, 30).Load("E", 500).Case(Design.OffshoreZone);
        Assert.True(IsCongested(study, ParquetFormat.Instance));
    }

    private static void AssertSame(IEnumerable<StudyCase> studies, int least) => Assert.InRange(
        studies.Where(study => study.Market is { Design: not Design.Nodal, Coupling: not Coupling.Ntc } && study.Network.Lines.Length > 0)
            .Where(study => DomainColumns.Obstacle(study.Network, study.Market, study.FlowBased) is null)
            .Count(study => IsCongested(study, CsvFormat.Instance)),
        least, int.MaxValue);

    private static bool IsCongested(StudyCase study, ITableFormat format)
    {
        using var scratch = new Scratch();
        var writing = new Simulation(study with { FlowBased = study.FlowBased with { WritesDomain = true } });
        using (var files = new MarketDomainFiles(scratch.Root, format, writing.Model))
            writing.Run(files, new RunOptions());
        var path = scratch.Write("study.toml", FormattableString.Invariant($"""
            network = "."
            market = {"{"} coupling = "published", design = "{study.Market.Design}" {"}"}
            flow_based.link_share = {study.FlowBased.LinkShare}
            domain.file = "domain{format.Extension}"
            """));
        var log = new InputLog();
        var settings = StudyKeys.All.Resolve(Toml.Load(path, log), new KeyScope(StudyKeys.All, IsWhole: true));
        var network = new DomainSection(path, new(path, log, null), log).Apply(study.Network, study.Network, settings);
        var (own, again) = (study.Run(), PublishedCase.Fit(study with { Network = network }).Run());
        foreach (var (expected, found) in own.Snapshots.Zip(again.Snapshots))
        {
            var what = $"{study.Name}, snapshot {found.Snapshot}";
            Near.Equal(expected.ZonePrice, found.ZonePrice, $"{what}: prices");
            Near.Equal(expected.DayAheadMw, found.DayAheadMw, $"{what}: volumes");
            Near.Equal(expected.DayAheadLinkMw, found.DayAheadLinkMw, $"{what}: links");
        }

        Near.Equal(again.Accounts.CongestionRent, again.Result.Countries.Rows.Sum(country => country.CongestionIncome), study.Name);
        Near.Equal(own.Result.Offshore.CapacityCalculationMwh, again.Result.Offshore.CapacityCalculationMwh, study.Name);
        return again.Snapshots.Exists(result => result.Limits.Exists(limit => limit.Kind == LimitKind.Line));
    }
}
