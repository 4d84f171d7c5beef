using Windfall.Formats.Markets.Results;
using Windfall.Studies;
using Windfall.Sweeps;

namespace Windfall.Formats.Markets;

/// <summary>Runs the cases of a market study.</summary>
internal sealed record StudyRun(LoadedStudy Study, Provenance Provenance, string Out)
    : CaseRun<LoadedCase>(Study, Study.Cases, Provenance, Out)
{
    // With fewer, a core does more for a case of its own.
    private const int SnapshotsPerThread = 1000;

    protected override RunFile[] RunFiles => Comparison.AllFiles;

    /// <summary>Checks all that can be checked of a case without solving it.</summary>
    public static Simulation Prepare(LoadedStudy study, StudyCase @case) =>
        NamingCase(study.Cases.Length, @case.Name, () => new Simulation(@case));

    protected override CaseWork Start(CancellationToken cancellation)
    {
        // Holding every simulation would not scale to a sweep.
        var first = Prepare(Study, Selected[0].Case);
        var leavesRoom = new bool[Selected.Length];
        Parallelism.For(Selected.Length - 1, new RunOptions { Threads = Threads }, later =>
        {
            cancellation.ThrowIfCancellationRequested();
            leavesRoom[later + 1] = Prepare(Study, Selected[later + 1].Case).LeavesRoom(Threads);
        });

        var clearings = new SharedClearings([.. Selected.Select(c => c.Case)], Format, Report as IMarketReport);
        return new((index, folder, options) =>
        {
            var @case = Selected[index].Case;
            var simulation = index == 0 ? first : Interruptible.Run(() => Prepare(Study, @case), options.Cancellation);
            var cleared = clearings.Clear(index, simulation, options, folder);
            var result = new CaseResult(cleared, @case.Contracts, @case.Owners, options.Threads);
            CaseTables.Write(folder, Format, result);
            string[] unbuilt = Selected[index].Investment is { Section: var table } && table.Find("plan") is null
                ? ["Nothing in [investment] is built. Use 'windfall invest' to find a plan, or set investment.plan to an investments.csv."]
                : [];
            var summary = Summary.Of(@case.Name, MarketColumns.Summary, result).WithAddedCost(Selected[index].AddedCostPerYear)
                .WithScores(Selected[index].Observed, simulation.Model, folder, Format);
            return (summary, [.. result.Warnings, .. unbuilt]);
        })
        {
            Families = clearings.Families,
            Branches = rest => Array.TrueForAll(rest, index => leavesRoom[index]) ? clearings.Branches(rest) : [rest],
            Ended = clearings.End,
            ThreadsPerCase = Selected.Max(c => c.Case.Network.Snapshots.Length) / SnapshotsPerThread,
        };
    }

    protected override double Size(LoadedCase @case) => @case.Case.Network.Snapshots.Length;
}
