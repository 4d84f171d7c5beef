using Windfall.Explanations;
using Windfall.Formats.Markets;
using Windfall.Formats.Markets.Results;
using Windfall.Investment;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Sweeps;

namespace Windfall.Formats.Investment;

/// <summary>Finds a plan for each case of a study, and runs the market at it.</summary>
internal sealed record InvestmentRun(LoadedStudy Study, Provenance Provenance, string Out)
    : CaseRun<LoadedCase>(Study, Study.Cases, Provenance, Out)
{
    protected override RunFile[] RunFiles => Comparison.AllFiles;

    protected override CaseWork Start(CancellationToken cancellation)
    {
        var candidates = Array.ConvertAll(Selected, loaded =>
        {
            cancellation.ThrowIfCancellationRequested();
            StudyRun.Prepare(Study, loaded.Case);
            return NamingCase(Cases.Length, loaded.Name, () => Candidates(loaded));
        });
        return new((index, folder, options) =>
        {
            var study = Selected[index].Case;
            var planning = new Planner(study, candidates[index]).Plan(options, progress =>
            {
                options.Status?.Invoke(Describe(progress));
                options.Progress?.Invoke(progress.Share);
            });
            var built = study with { Network = planning.Best.Plan.Build(study.Network) };
            var model = new Simulation(built).Model;
            var recorder = (Report as IMarketReport)?.Record(model);
            using var sink = new MarketSink(folder, Format, model, recorder);
            var result = InvestmentResult.Run(planning, built, sink, options with { Progress = null });
            PriceMapFile.Write(folder, PriceMap.Of(model, sink.BindingLines));
            recorder?.Write(folder);
            CaseTables.Write(folder, Format, result.Market);
            InvestmentTables.Write(folder, Format, result);
            string[] late = planning.RanOutOfTime ? ["The time limit ended the search. The plan is the best found until then."] : [];
            var summary = Summary.Of(study.Name, MarketColumns.Summary, result.Market).With(InvestmentTables.Summary, result);
            return (summary.WithAddedCost(Selected[index].AddedCostPerYear), [.. result.Market.Warnings, .. late]);
        });
    }

    // A nodal plan needs no search.
    protected override double Size(LoadedCase @case) =>
        @case.Case.Network.Snapshots.Length * (@case.Case.Market.Design == Design.Nodal ? 0.05 : 1);

    /// <summary>Throws unless <c>invest</c> can plan for the case.</summary>
    private InvestmentSettings Candidates(LoadedCase loaded)
    {
        if (loaded.Investment is not var (candidates, section))
            throw new InputException(
                new Place(Study.Path), "There is no [investment] table. 'windfall new investment DIR' writes an example.");
        if (section.Find("plan") is { } plan)
            throw plan.Error("investment.plan is for 'windfall run', which builds a given plan. Remove it to search for one.");
        return Planner.Obstacle(loaded.Case) is { } obstacle ? throw section.Error(obstacle) : candidates;
    }

    private static string Describe(PlanningProgress progress) => progress is { Best: { Plan: var plan } best, Bound: { } bound }
        ? FormattableString.Invariant(
            $"best {plan.LinkMw.Sum():N0} MW links, {plan.ElectrolyserMw.Sum():N0} MW H2, gap {Math.Max(bound - best.Welfare, 0):N0}")
        : progress.Stage;
}
