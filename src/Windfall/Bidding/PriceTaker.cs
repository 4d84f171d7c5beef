using Windfall.Contracts;
using Windfall.Markets;
using Windfall.Optimization;

namespace Windfall.Bidding;

/// <summary>The loop of Gupte (2025): at the last prices each farm offers all or nothing, and the market clears again.</summary>
internal sealed class PriceTaker(DayAheadMarket market, Portfolio portfolio, BiddingSettings settings)
    : Behaviour(market, portfolio, settings)
{
    private const int Withheld = 0;
    private const int Offered = 1;
    private const int Shared = 2;
    private readonly OfferLine line = new(market);
    private readonly List<Piece> pieces = [];

    // What was done with each piece, round by round.
    private readonly List<int[]> rounds = [];

    public override BiddingOutcome Bid()
    {
        FindPieces(pieces);
        rounds.Clear();
        var choice = new int[pieces.Count];
        Array.Fill(choice, Offered);
        for (var round = 1; round <= Settings.MaxRounds; round++)
        {
            rounds.Add(choice);
            var last = choice;
            choice = new int[pieces.Count];
            for (var i = 0; i < choice.Length; i++)
                choice[i] = last[i] == Shared ? Shared : Wants(pieces[i], !Settings.WithholdsWhenIndifferent) ? Offered : Withheld;
            if (choice.SequenceEqual(last))
                return new BiddingOutcome(round, Settled: true);

            var flips = ShareWhatFlips(choice);
            NotePrices();
            Offer(choice);

            // After a cycle the others must still answer to the prices that the common share brings.
            if (ClearsAtSamePrices() && !flips)
                return new BiddingOutcome(round, Settled: true);
        }

        return new BiddingOutcome(Settings.MaxRounds, Settled: false);
    }

    private bool Wants(Piece piece, bool whenIndifferent) =>
        piece.Margin(Market, Portfolio) > (whenIndifferent ? -Tolerances.Primal : Tolerances.Primal);

    /// <summary>If the choice has been made before, the pieces that changed since then would flip for ever.</summary>
    private bool ShareWhatFlips(int[] choice)
    {
        var start = rounds.FindIndex(earlier => earlier.SequenceEqual(choice));
        for (var round = start + 1; round < rounds.Count && start >= 0; round++)
        {
            for (var i = 0; i < choice.Length; i++)
                choice[i] = rounds[round][i] == choice[i] ? choice[i] : Shared;
        }

        return start >= 0;
    }

    private void Offer(int[] choice)
    {
        var shares = Array.ConvertAll(choice, one => one == Offered ? 1.0 : 0);
        int[] shared = [.. Enumerable.Range(0, choice.Length).Where(i => choice[i] == Shared)];
        if (shared.Length > 0)
        {
            var common = With(shares, shared, LargestShare(shares, shared).Share);
            shares = Apart(common, shared) ?? common;
        }

        Offer(shares);
    }

    /// <param name="shares">By piece.</param>
    private void Offer(double[] shares)
    {
        StartAt(shares);
        for (var farm = 0; farm < Farms.Length; farm++)
            Market.Offer(farm, line.StartMw[farm]);
    }

    private void StartAt(double[] shares)
    {
        for (var farm = 0; farm < Farms.Length; farm++)
            line.StartMw[farm] = Farms[farm].LeastMw(Market.Snapshot);
        for (var i = 0; i < shares.Length; i++)
            line.StartMw[pieces[i].Farm] += shares[i] * pieces[i].Mw;
    }

    private static double[] With(double[] shares, IEnumerable<int> some, double share)
    {
        double[] changed = [.. shares];
        foreach (var i in some)
            changed[i] = share;
        return changed;
    }

    /// <summary>A share for each group of pieces that cannot move the others' prices. Null if all are one group.</summary>
    private double[]? Apart(double[] common, int[] shared)
    {
        if (Groups(common, shared) is not { Length: > 1 } groups)
            return null;
        var found = Array.ConvertAll(groups, group => LargestShare(common, group));
        var shares = groups.Zip(found).Aggregate(common, (all, one) => With(all, one.First, one.Second.Share));
        Offer(shares);
        Market.Clear();

        // Groups may move a price together that none moves alone.
        return groups.Zip(found).All(one => one.Second.Share == 0 || one.First.All(i => Wants(pieces[i], one.Second.IsIndifferent)))
            ? shares
            : null;
    }

    /// <summary>Each zone's pieces go from nothing to everything, and join those whose price or margin moves with that.</summary>
    private int[][] Groups(double[] common, int[] shared)
    {
        int[][] zones = [.. shared.GroupBy(i => Farms[pieces[i].Farm].Zone).Select(zone => zone.ToArray())];
        var sets = new Partition(zones.Length);
        (double Price, double Margin)[] At(int[] zone, double share)
        {
            Offer(With(common, zone, share));
            Market.Clear();
            return [.. pieces.Select(piece => (Market.Farms[piece.Farm].Price, piece.Margin(Market, Portfolio)))];
        }

        for (var z = 0; z < zones.Length && Enumerable.Range(0, zones.Length).Any(other => sets.Find(other) > 0); z++)
        {
            var (none, all) = (At(zones[z], 0), At(zones[z], 1));
            bool Moves(int i) => Math.Abs(none[i].Price - all[i].Price) + Math.Abs(none[i].Margin - all[i].Margin) >= Tolerances.PriceTick;
            foreach (var other in Enumerable.Range(0, zones.Length).Where(other => Array.Exists(zones[other], Moves)))
                sets.Join(z, other);
        }

        return [.. zones.Index().GroupBy(zone => sets.Find(zone.Index)).Select(group => group.SelectMany(zone => zone.Item).ToArray())];
    }

    /// <summary>The largest share, in whole ticks of their sum, that some pieces can offer while each still earns something.</summary>
    private (double Share, bool IsIndifferent) LargestShare(double[] shares, int[] group)
    {
        StartAt(With(shares, group, 0));
        Array.Clear(line.RiseMw);
        foreach (var i in group)
            line.RiseMw[pieces[i].Farm] += pieces[i].Mw;
        var indifferent = false;
        bool AllWant() => Array.TrueForAll(group, i => Wants(pieces[i], indifferent));
        Tangent Probe(double mw)
        {
            line.Offer(mw);
            Market.Clear();
            return line.TangentAt(mw);
        }

        var good = Probe(0);

        // If no share earns anything, farms that offer when indifferent settle for losing nothing.
        indifferent = !AllWant() && !Settings.WithholdsWhenIndifferent;
        if (!AllWant())
            return (0, indifferent);
        var bad = Probe(line.LengthMw);
        if (AllWant())
            return (1, indifferent);

        // The tangents lead straight to the price steps. Halving takes over should they crawl.
        var (low, high) = (0L, (long)Math.Ceiling((bad.Mw / Tolerances.VolumeTickMw) - Tolerances.Primal));
        for (var probes = 0; high - low > 1; probes++)
        {
            var guess = probes < 12 && good.Meets(bad) is { } step
                ? (long)((step / Tolerances.VolumeTickMw) + Tolerances.Primal)
                : (low + high) / 2;
            var ticks = Math.Clamp(guess, low + 1, high - 1);
            var tangent = Probe(ticks * Tolerances.VolumeTickMw);
            if (AllWant())
                (low, good) = (ticks, tangent);
            else
                (high, bad) = (ticks, tangent);
        }

        return (good.Mw / line.LengthMw, indifferent);
    }
}
