using Windfall.Assessment;
using Windfall.Formats.Markets;
using Windfall.Formats.Markets.Results;
using Windfall.Studies;
using Windfall.Sweeps;

namespace Windfall.Formats.Assessment;

/// <summary>Values the projects of each case of a study.</summary>
internal sealed record AssessmentRun(LoadedStudy Study, Provenance Provenance, string Out)
    : CaseRun<LoadedCase>(Study, Study.Cases, Provenance, Out)
{
    // With fewer, a core does more for a case of its own.
    private const int SnapshotsPerThread = 1000;

    protected override RunFile[] RunFiles => AssessmentFiles.All;

    /// <summary>Finds the distinct grids of some cases, and checks each without solving it.</summary>
    public static GridPool Prepare(LoadedStudy study, IEnumerable<LoadedCase> cases, GridStore? store, CancellationToken cancellation)
    {
        var pool = new GridPool(study, store);
        foreach (var loaded in cases)
        {
            NamingCase(study.Cases.Length, loaded.Name, () =>
            {
                if (loaded.Assessment is null)
                {
                    throw new InputException(
                        new Place(study.Path), "There is no [assessment] table. 'windfall new assessment DIR' writes an example.");
                }

                pool.Add(loaded, cancellation);
                return pool;
            });
        }

        return pool;
    }

    public static AssessmentResult Assess(LoadedCase loaded, GridPool pool, RunOptions options)
    {
        var (sets, grids) = (loaded.Assessment!.Grids, new OrderedDictionary<ProjectSet, GridOutcome>());
        foreach (var (index, built) in sets.Index())
        {
            options.Status?.Invoke($"grid {index + 1} of {sets.Length}");
            grids[built] = pool.Outcome(loaded, built, options.Part((double)index / sets.Length, 1.0 / sets.Length));
        }

        return new(loaded.Assessment, grids);
    }

    protected override CaseWork Start(CancellationToken cancellation)
    {
        var pool = Prepare(Study, Selected, new GridStore(Out), cancellation);
        return new((index, folder, options) =>
        {
            var loaded = Selected[index];
            var result = AssessOrStop(loaded, pool, options);
            AssessmentTables.Write(folder, Format, result, loaded.Case.Network);

            // The report draws the full grid, and has no snapshot to show.
            (Report as IMarketReport)?.Record(loaded.Case.NewModel()).Write(folder);
            string[] uncounted = loaded.AddedCostPerYear > 0
                ? ["cost_per_year and cost_per_mw_year are not counted here. An assessment goes by each project's capex and opex."]
                : [];
            var summary = Summary.Of(loaded.Name, AssessmentTables.Summary, result);
            return (summary, [.. AssessmentWarnings.Of(result, loaded.Case.Network), .. uncounted]);
        })
        {
            ThreadsPerCase = Selected.Max(c => c.Case.Network.Snapshots.Length) / SnapshotsPerThread,
        };
    }

    protected override double Size(LoadedCase @case) => (double)@case.Case.Network.Snapshots.Length * @case.Assessment!.Grids.Length;

    // With no case finished, the run would otherwise say that it has left nothing.
    private AssessmentResult AssessOrStop(LoadedCase loaded, GridPool pool, RunOptions options)
    {
        try
        {
            return Assess(loaded, pool, options);
        }
        catch (Exception) when (options.Cancellation.IsCancellationRequested && pool.ClearedCount > 0)
        {
            throw new RunStoppedException($"No case is finished, but {Out} keeps the grids that were cleared. Run it again to go on.");
        }
    }
}
