using System.Runtime.CompilerServices;
using Windfall.Explanations;
using Windfall.Formats.Markets.Results;
using Windfall.Markets;
using Windfall.Studies;
using Windfall.Tables.Output;

namespace Windfall.Formats.Markets;

/// <summary>
/// Clears the cases of a run. A case that clears like a finished one gets that one's outcome and a copy of its series, and one on the same
/// nodal market gets its base cases. Both are held only while a case that can use them is still to end.
/// </summary>
internal sealed class SharedClearings
{
    private static readonly int[] NoBuses = [];

    private readonly StudyCase[] cases;
    private readonly ITableFormat format;
    private readonly IMarketReport? report;
    private readonly Lock gate = new();
    private readonly (Family Family, Twins Twins)[] groups;
    private readonly Clearing?[] drafts;

    // That of the last case to end with no twin left to read it.
    private Ledger? spent;

    public SharedClearings(StudyCase[] cases, ITableFormat format, IMarketReport? report)
    {
        (this.cases, this.format, this.report) = (cases, format, report);
        (groups, drafts) = (new (Family, Twins)[cases.Length], new Clearing?[cases.Length]);
        List<int[]> families = [];
        static int NodalKey(StudyCase c) => HashCode.Combine(RuntimeHelpers.GetHashCode(c.Network), c.Market.ValueOfLostLoad, c.Forecast);
        foreach (var kin in Partition(Enumerable.Range(0, cases.Length), NodalKey, (a, b) => a.HasBaseCaseOf(b)))
        {
            var alike = Partition(kin, c => (c.Market, c.Redispatch, c.FlowBased with { SlackBuses = NoBuses }), (a, b) => a.ClearsLike(b));
            var family = new Family { Open = kin.Count, SharesBaseCases = alike.Count > 1 };
            foreach (var members in alike)
            {
                var twins = new Twins { Open = members.Count };
                members.ForEach(index => groups[index] = (family, twins));
            }

            families.Add([.. alike.SelectMany(members => members)]);
        }

        Families = [.. families.OrderBy(family => family[0])];
    }

    /// <summary>The cases by nodal market, with those that clear alike next to each other.</summary>
    public int[][] Families { get; }

    /// <summary>Splits cases of one family into those that clear alike.</summary>
    public int[][] Branches(int[] indices) => [.. indices.GroupBy(index => groups[index].Twins).Select(twins => twins.ToArray())];

    /// <param name="folder">Empty so far.</param>
    public ClearedStudy Clear(int index, Simulation simulation, RunOptions options, string folder)
    {
        var (family, twins) = groups[index];

        // The user may have moved the finished case away.
        if (twins.Done is { } done && Array.TrueForAll(done.Files, name => File.Exists(Path.Combine(done.Folder, name))))
        {
            Array.ForEach(done.Files, name => File.Copy(Path.Combine(done.Folder, name), Path.Combine(folder, name)));
            return done.Cleared;
        }

        // Base cases serve one case at a time: those that another is still filling would make the solver's path hang on the timing.
        // Coupled ones serve many, as they come in whole stretches that are the same whoever clears them.
        var (network, baseCases) = (cases[index].Network, (BaseCases?)null);
        lock (gate)
        {
            if (family.SharesBaseCases && !family.Spare.TryPop(out baseCases))
                baseCases = new BaseCases(network.Snapshots.Length);
            if (baseCases is not null && network.CouplesSnapshots)
                family.Spare.Push(baseCases);
        }

        ClearedStudy cleared;
        var recorder = report?.Record(simulation.Model);
        using (var sink = new MarketSink(folder, format, simulation.Model, recorder))
        {
            cleared = simulation.Clear(sink, options, baseCases, Interlocked.Exchange(ref spent, null));
            PriceMapFile.Write(folder, PriceMap.Of(cleared.Ledger.Model, sink.BindingLines));
        }

        recorder?.Write(folder, options.Threads);
        drafts[index] = new(cleared, folder, Array.ConvertAll(new DirectoryInfo(folder).GetFiles(), file => file.Name));
        lock (gate)
        {
            if (baseCases is not null && !network.CouplesSnapshots)
                family.Spare.Push(baseCases);
        }

        return cleared;
    }

    /// <param name="folder">Where the case's files are now; null if it failed.</param>
    public void End(int index, string? folder)
    {
        var (family, twins) = groups[index];
        lock (gate)
        {
            if (folder is not null && drafts[index] is { } draft)
                twins.Done = draft with { Folder = folder };
            drafts[index] = null;
            if (--twins.Open == 0)
                (spent, twins.Done) = (twins.Done?.Cleared.Ledger, null);
            if (--family.Open == 0)
                family.Spare.Clear();
        }
    }

    /// <param name="key">Equal for cases that are alike. It only spares comparing each with every other.</param>
    private List<List<int>> Partition<TKey>(IEnumerable<int> indices, Func<StudyCase, TKey> key, Func<StudyCase, StudyCase, bool> areAlike)
    {
        List<List<int>> all = [];
        foreach (var candidates in indices.GroupBy(index => key(cases[index])))
        {
            var first = all.Count;
            foreach (var index in candidates)
            {
                // Some cases are like no other, nor like themselves.
                var at = areAlike(cases[index], cases[index]) ? all.FindIndex(first, part => areAlike(cases[part[0]], cases[index])) : -1;
                if (at < 0)
                    all.Add([index]);
                else
                    all[at].Add(index);
            }
        }

        return all;
    }

    private sealed record Clearing(ClearedStudy Cleared, string Folder, string[] Files);

    private sealed class Twins
    {
        public int Open { get; set; }

        public Clearing? Done { get; set; }
    }

    private sealed class Family
    {
        public int Open { get; set; }

        public bool SharesBaseCases { get; init; }

        public Stack<BaseCases> Spare { get; } = [];
    }
}
