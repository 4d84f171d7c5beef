using Windfall.Bidding;
using Windfall.Formats.Markets;
using Windfall.Studies;
using Windfall.Sweeps;

namespace Windfall.Benchmarks;

/// <summary>
/// January on the 103-bus grid with a financial CfD. It is timed inside one process, so that no start-up flatters the ratios.
/// Then what the access guarantee adds to a year.
/// </summary>
internal static class BiddingSuite
{
    public static void Run(Bench bench)
    {
        var study = StudyFile.Load(bench.Case("thesis-january/contracts.toml"), []);
        var financial = study.Cases.Single(c => c.Case.Name == "financial");
        double Time(BehaviourKind behaviour, bool withhold = false) => Bench.Time(() =>
            new Simulation(financial.Case with { Bidding = new() { Behaviour = behaviour, WithholdsWhenIndifferent = withhold } })
                .Run(NoSink.Instance, new RunOptions { Threads = 1 }));

        var full = Time(BehaviourKind.Full);
        bench.Report("full, on one thread", full, "s");
        bench.Report("price-taker, against full", Time(BehaviourKind.PriceTaker) / full, "times", atMost: 5);
        bench.Report(
            "price-taker that withholds when indifferent", Time(BehaviourKind.PriceTaker, withhold: true) / full, "times", atMost: 5);
        bench.Report("opportunity-cost", Time(BehaviourKind.OpportunityCost) / full, "times");
        bench.Report("strategic", Time(BehaviourKind.Strategic) / full, "times", atMost: 50);
        var owned = Array.ConvertAll(financial.Case.Network.Generators, g => g with { Owner = "one" });
        var monopoly = financial.Case with
        {
            Network = financial.Case.Network with { Generators = owned },
            Contracts = [],
            Bidding = new() { Behaviour = BehaviourKind.Strategic },
        };
        var alone = Bench.Time(() => new Simulation(monopoly).Run(NoSink.Instance, new RunOptions { Threads = 1 }));
        bench.Report("strategic, one owner of all six farms and no contract", alone / full, "times");

        double Write(int cases) => Bench.Time(() =>
        {
            var named = Enumerable.Range(0, cases).Select(i => financial with { Case = financial.Case with { Name = $"c{i}" } });
            var copies = study with { Cases = [.. named] };
            new StudyRun(copies, new Provenance("run", study.Path, [], study.Inputs), bench.NewFolder()) { Threads = 1 }
                .Execute(CancellationToken.None);
        });
        bench.Report("ten cases that share a clearing, with files, against one", Write(10) / Write(1), "times");
        Guarantee(bench);
    }

    /// <summary>Whole processes. With capacity held back, every snapshot in which a farm is curtailed is cleared again.</summary>
    private static void Guarantee(Bench bench)
    {
        var northSea = Path.Combine(bench.NewFolder(), "north-sea");
        bench.Once(["new", "north-sea", northSea]);
        string[] year = ["run", bench.Case("thesis-year/market.toml"), "--case", "offshore-zone"];
        string[] stored = ["run", northSea, "--case", "offshore-zone"];
        string[] heldBack = ["--set", "flow_based.link_share=0.7"];
        (string Name, string[] Command)[] studies =
        [
            ("103 buses, 70% of the links", [.. year, .. heldBack]),
            ("North Sea with storage", stored),
            ("North Sea with storage, 70% of the links", [.. stored, .. heldBack]),
        ];
        foreach (var (name, command) in studies)
        {
            var plain = bench.Tool([.. command, "--no-report"], repeats: 2);
            var covered = bench.Tool(
                [.. command, "--no-report", "--set", "contract=[{ type = 'access-guarantee', covers = 'revenue' }]"], repeats: 2);
            if (!(covered.Summary("offshore-zone", "rent_payments") > 0))
                throw new InvalidOperationException($"{name}: the guarantee paid nothing, so its time says nothing.");
            bench.Report($"{name}: a year with the guarantee", covered.Seconds / plain.Seconds, "times", atMost: 1.5);
        }
    }
}
