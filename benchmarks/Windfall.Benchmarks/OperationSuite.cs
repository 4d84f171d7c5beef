using System.Diagnostics;
using Windfall.Contracts;
using Windfall.Formats.Markets;
using Windfall.Formats.Markets.Results;
using Windfall.Markets;
using Windfall.Markets.Countries;
using Windfall.Markets.Operation;
using Windfall.Studies;
using Windfall.Tables.Output;

namespace Windfall.Benchmarks;

/// <summary>What the accounts by country, national redispatch and shift keys by availability add to a year.</summary>
internal static class OperationSuite
{
    public static void Run(Bench bench)
    {
        var year = bench.Case("thesis-year/market.toml");
        foreach (var study in StudyFile.Load(year, []).Cases.Select(loaded => loaded.Case))
        {
            var whole = bench.Tool(["run", year, "--case", study.Name, "--no-report", "--threads", "1"]).Seconds;
            var accounts = Enumerable.Range(0, 3).Min(_ => TimeAccounts(study, bench.NewFolder()));
            bench.Report($"{study.Name}: accounts by country, added to the rest of a year", 100 * accounts / (whole - accounts), "%", 10);
        }

        string[] plain = ["run", year, "--case", "offshore-zone", "--set", "redispatch.markup=0"];
        var seconds = Compare(bench, "103 buses", plain, repeats: 3);
        var available = bench.Tool([.. plain, "--no-report", "--set", "flow_based.gsk=available"]);
        bench.Report("103 buses: shift keys by availability against capacity", available.Seconds / seconds, "times");
        Compare(bench, "103 buses, N-1", [.. plain, "--set", "flow_based.contingencies=n-1"], repeats: 2);
        Compare(bench, "eur-year", ["run", bench.Case("eur-year/coupled.toml"), "--set", "market.design=home-market"], repeats: 2);

        var northSea = Path.Combine(bench.NewFolder(), "north-sea");
        bench.Once(["new", "north-sea", northSea]);
        string[] home = ["run", northSea, "--case", "home-market"];
        Compare(bench, "North Sea", home, repeats: 3);
        Compare(bench, "North Sea, looking ahead", [.. home, "--set", "market.lookahead=24"], repeats: 2);
    }

    /// <summary>Returns the time with perfect redispatch.</summary>
    private static double Compare(Bench bench, string name, string[] command, int repeats)
    {
        (string[], string[]?) With(int markup, string share) => (
            [
                .. command, "--no-report", "--set", $"redispatch.cross_border_markup={markup}",
                "--set", $"redispatch.up_premium={share}", "--set", $"redispatch.down_discount={share}",
            ],
            null);

        var runs = bench.InTurns(repeats, With(0, "0"), With(1000, "0"), With(100, "0.2"));
        var (perfect, national, priced) = (runs[0].Seconds, runs[1].Seconds, runs[2].Seconds);
        bench.Report($"{name}: national redispatch against perfect", national / perfect, "times", atMost: 1.5);
        bench.Report($"{name}: national and priced against perfect", priced / perfect, "times", atMost: 1.5);
        return perfect;
    }

    /// <summary>No key turns the accounts off, so this clears the year and times them alone: their sums, results and files.</summary>
    private static double TimeAccounts(StudyCase study, string folder)
    {
        var simulation = new Simulation(study);
        var (model, watch) = (simulation.Model, new Stopwatch());
        var (ledger, countries, margins) = (new Ledger(model), new CountryTally(model), new MarginTest(model));
        using var worker = new SnapshotWorker(model, new Portfolio([], ledger), study.Bidding, null);
        for (var t = 0; t < ledger.Snapshots.Length; t++)
        {
            worker.ClearDayAhead(t, ledger[t]);
            var accounts = worker.Deliver(ledger[t]);
            watch.Start();
            countries.Add(worker.Delivery, worker.Result, accounts);
            margins.Add(worker.Result);
            watch.Stop();
        }

        var settlement = new Settlement([], ledger);
        watch.Start();
        CountryTables.Write(folder, CsvFormat.Instance, new CountryResults(countries, settlement, []), model);
        return watch.Elapsed.TotalSeconds;
    }
}
