using Windfall.Optimization;
using Windfall.Studies;

namespace Windfall.Investment;

/// <summary>One line of search: the plans that it tried, in order, and the best of them.</summary>
internal sealed class SearchPath(string name, PlanJudge judge, RunOptions options)
{
    private readonly Dictionary<string, Verdict> own = [];
    private readonly BasisShelf? shelf = judge.NewShelf();

    public string Name => name;

    public List<Verdict> Tried { get; } = [];

    /// <summary>Of plans that are equally good, the first.</summary>
    public Verdict Best { get; private set; } = null!;

    /// <summary>Whether there is nothing left to gain, or no time to.</summary>
    public bool IsOver => Tried.Count > 0 && (judge.IsOptimal(Best) || judge.IsOutOfTime());

    public Verdict Try(IEnumerable<double> linkMw)
    {
        var verdict = judge.Judge(linkMw, own, shelf, options);
        if (Tried.Count == 0 || verdict.Welfare > Best.Welfare + Tolerances.OfCost(Best.Welfare))
            Best = verdict;
        Tried.Add(verdict);
        return verdict;
    }
}
