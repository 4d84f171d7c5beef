using Windfall.Bidding;
using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Markets.Guides;
using Windfall.Markets.Operation;
using Windfall.Markets.Windows;
using Windfall.Optimization;
using Windfall.Risk;

namespace Windfall.Studies;

/// <summary>Runs one case. The constructor checks all that can be checked without solving.</summary>
internal sealed class Simulation
{
    // Of the progress.
    private const double GuideShare = 0.15;

    // Some 8 GB of text.
    private const double MostDomainNumbers = 1e9;
    private readonly StudyCase study;
    private readonly MarketModel model;
    private readonly int domainSize;
    private (Guide? Nodal, Guide? Market) guides;

    public Simulation(StudyCase study)
    {
        this.study = study;
        model = study.Conflict is { } conflict ? throw new InputException(conflict) : study.NewModel();
        foreach (var contract in study.Contracts)
            contract.Check(model);
        if (study.Network.CouplesSnapshots)
            WindowMemory.Check(model);
        var size = model.WritesDomain ? DomainColumns.Size(model) : 0;
        domainSize = size * Math.Max(SnapshotCount, 120) <= MostDomainNumbers ? (int)size : throw new InputException(
            FormattableString.Invariant($"The domain has {size:N0} numbers in each of {SnapshotCount:N0} snapshots, too many to write. ")
            + "Raise flow_based.cne_threshold, lower snapshots.count, or set flow_based.write_domain to false.");
    }

    public MarketModel Model => model;

    public ZoneMap Zones => model.Zones;

    private int SnapshotCount => study.Network.Snapshots.Length;

    /// <summary>
    /// Whether it has windows that wait for each other, and are small enough for other cases to run beside it. Bidding can make a case so
    /// much longer than the others that it is better off with all threads.
    /// </summary>
    public bool LeavesRoom(int threads) => study.Network.CouplesSnapshots && !model.Timetable.IsOneWindow
        && (study.Bidding.Behaviour == BehaviourKind.Full || model.Timetable.StretchCount == 1)
        && WindowMemory.MostWorkers(model) >= 2 * threads;

    public CaseResult Run(IResultSink sink, RunOptions options) => new(Clear(sink, options), study.Contracts, study.Owners);

    /// <param name="baseCases">Those of this network that are known, and a place for the rest.</param>
    /// <param name="spent">The ledger of a case that has ended, whose memory can be used again.</param>
    public ClearedStudy Clear(IResultSink sink, RunOptions options, BaseCases? baseCases = null, Ledger? spent = null)
    {
        if (model.Timetable.UsesGuide)
        {
            MakeGuides(baseCases, options.Part(0, GuideShare));
            options = options.Part(GuideShare, 1 - GuideShare);
        }

        var bidding = study.Bidding;
        var bidOn = Array.FindAll(study.Contracts, bidding.BearsOnBids);
        if (!Array.Exists(bidOn, contract => contract.HangsOnOtherHours))
        {
            // Bids are made on an empty ledger.
            var ledger = new Ledger(model, bidOn is [] ? spent : null);
            var portfolio = new Portfolio(bidOn, ledger, findStrikes: false, forBids: true);
            return Warn(Finish(portfolio, ledger, baseCases, sink, options));
        }

        // What hangs on other hours comes from the last round, starting with full offers. Each round takes a part of the progress left.
        baseCases ??= new BaseCases(SnapshotCount);
        var done = 0.0;
        RunOptions Part(double share)
        {
            var (from, span) = (done, share * (1 - done));
            done += span;
            return options.Part(from, span);
        }

        var history = Rehearse(new Portfolio([], new Ledger(model)), new BiddingSettings(), baseCases, Part(0.1));
        var terms = new Portfolio(study.Contracts, history, forBids: true);
        var rounds = 1;
        for (var still = false; !still && rounds < bidding.MaxRounds; rounds++)
        {
            var (last, lastTerms) = (history, terms);
            history = Rehearse(terms, bidding, baseCases, Part(0.25));
            terms = new Portfolio(study.Contracts, history, forBids: true, last: lastTerms);
            still = terms.StrikeMove(lastTerms) < bidding.Tolerance && !terms.GivesUpMore(lastTerms)
                && Enumerable.Range(0, SnapshotCount).All(t => history.PriceMove(last, t) < bidding.Tolerance);
        }

        var cleared = Finish(terms, new Ledger(model), baseCases, sink, Part(1));
        var strikesHold = new Portfolio(study.Contracts, cleared.Ledger).StrikeMove(terms) < bidding.Tolerance;
        for (var t = 0; t < SnapshotCount; t++)
        {
            if (!strikesHold || cleared.Ledger.PriceMove(history, t) >= bidding.Tolerance)
                cleared.Bidding[t] = cleared.Bidding[t] with { Settled = false };
        }

        return Warn(cleared with { StudyRounds = rounds });
    }

    private void MakeGuides(BaseCases? baseCases, RunOptions options)
    {
        var (share, nodal) = (model.DayAhead == model.Physical ? 1 : 0.7, baseCases?.Guide);
        nodal ??= new LimitPass(model, new Watch(options.Cancellation), options.Part(0, share).Progress!).Run();
        baseCases?.Guide = nodal;
        guides = (nodal, nodal);
        if (model.DayAhead == model.Physical)
            return;
        var (pass, done) = (new ZonalGuidePass(model, nodal), 0);
        Parallelism.For(pass.PieceCount, options, piece =>
        {
            pass.Clear(piece, new Watch(options.Cancellation));
            lock (pass)
                options.Progress?.Invoke(share + ((1 - share) * ++done / pass.PieceCount));
        });
        guides.Market = pass.Guide;
    }

    /// <summary>Clears the day-ahead markets to learn their prices and volumes, and goes on only if a contract needs meters.</summary>
    private Ledger Rehearse(Portfolio portfolio, BiddingSettings bidding, BaseCases baseCases, RunOptions options)
    {
        var (ledger, delivers) = (new Ledger(model), study.Contracts.Any(c => c.SettlesOnDelivery || c.LeavesCurtailmentUnpaid));
        RunBlocks(portfolio, bidding, baseCases, options, (worker, snapshots) =>
        {
            foreach (var t in snapshots)
            {
                worker.ClearDayAhead(t, ledger.Open(t));
                if (delivers)
                    Deliver(worker, ledger[t]);
            }

            return null;
        });
        return ledger;
    }

    private ClearedStudy Finish(Portfolio portfolio, Ledger ledger, BaseCases? baseCases, IResultSink sink, RunOptions options)
    {
        var sites = Shores.Sites(model);
        var total = new Tally(model, sites);
        var outcomes = new BiddingOutcome[SnapshotCount];
        RunBlocks(portfolio, study.Bidding, baseCases, options, (worker, snapshots) =>
        {
            var (block, tally) = (sink.BeginBlock(), new Tally(model, sites));
            foreach (var t in snapshots)
            {
                outcomes[t] = worker.ClearDayAhead(t, ledger.Open(t));
                tally.Add(Deliver(worker, ledger[t]), worker, ledger[t]);
                block.Add(worker.Result);
            }

            return () =>
            {
                total.Append(tally);
                block.Commit();
            };
        });
        var full = study.Bidding.Behaviour == BehaviourKind.Full;
        return new ClearedStudy(total.Accounts, ledger, total.Prices, total.Flexible, full ? [] : outcomes, full ? 0 : 1,
            [.. total.Imbalances.Describe(study.Network), .. total.Couplings.Describe(guides.Nodal), .. total.Later.Describe()])
        {
            Countries = total.Countries,
            Margins = total.Margins,
            Later = total.Later,
            TiesUnsettled = total.Couplings.TiesUnsettled,
            Limits = total.Limits,
        };
    }

    private Accounts Deliver(Worker worker, Span<FarmHour> farms)
    {
        var accounts = worker.Deliver(farms);
        for (var f = 0; f < farms.Length; f++)
            farms[f].TurnedDownMw = Math.Max(worker.Delivery.StartMw[model.Farms[f].Order] - farms[f].DeliveredMw, 0);
        return accounts;
    }

    private void RunBlocks(
        Portfolio portfolio, BiddingSettings bidding, BaseCases? baseCases, RunOptions options,
        Func<Worker, IEnumerable<int>, Action?> process)
    {
        var width = study.Network.Buses.Length + study.Network.Lines.Length + study.Network.Generators.Length + domainSize;
        if (study.Network.CouplesSnapshots)
        {
            new StretchRunner(model, options, BlockRunner.BlockLength(SnapshotCount, width + (3 * study.Network.Storage.Length)))
                .Run(own => new WindowWorker(model, portfolio, bidding, guides, baseCases, own), process);
            return;
        }

        SnapshotWorker Create() => new(model, portfolio, bidding, baseCases);
        new BlockRunner(SnapshotCount, options, width).Run(Create, (worker, snapshots) =>
        {
            worker.Restart();
            return process(worker, snapshots);
        });
    }

    private static ClearedStudy Warn(ClearedStudy cleared) =>
        cleared with { Warnings = [.. cleared.Warnings, .. CaseWarnings.Of(cleared)] };
}
