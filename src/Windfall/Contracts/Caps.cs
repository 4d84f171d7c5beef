using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>The most that a contract pays out, and takes back, over all its farms and its whole life. Either may be infinite.</summary>
/// <param name="AreNet">Whether they limit the balance, so that what is taken back can be paid out again.</param>
internal sealed record Caps(double Payment, double Clawback, bool AreNet = false)
{
    /// <summary>
    /// Limits the payments of a contract's farms to what the caps left in each snapshot of a study. In the snapshot in which a cap runs
    /// out, the farms share the rest in proportion to their claims.
    /// </summary>
    /// <param name="due">By farm, what is due before the caps, as settled on the study.</param>
    /// <param name="bids">
    /// If given, these are limited in its place. Bidders do not know the others' claims, and count on a share by availability.
    /// </param>
    public Formula[] Limit(Ledger history, int[] farms, Formula[] due, Formula[]? bids = null)
    {
        var count = history.Snapshots.Length;
        var most = Array.ConvertAll(farms, _ => new (double TopUp, double Clawback)[count]);
        var (account, claims) = (new CapAccount(this), new double[farms.Length]);
        for (var t = 0; t < count; t++)
        {
            var (hours, topUp, clawback, availableMw) = (history.Snapshots[t].Hours, 0.0, 0.0, 0.0);
            for (var i = 0; i < farms.Length; i++)
            {
                claims[i] = hours * due[i](new Position(t, farms[i], history[t]));
                (topUp, clawback) = (topUp + Math.Max(claims[i], 0), clawback + Math.Max(-claims[i], 0));
                availableMw += history.Farms[farms[i]].AvailableMw(t);
            }

            var room = bids is null ? account.Room(topUp, clawback) : account.Room(0, 0);
            for (var i = 0; i < farms.Length; i++)
            {
                var share = history.Farms[farms[i]].AvailableMw(t) / availableMw;
                most[i][t] = bids is null ? (Part(room.TopUp, topUp, claims[i]) / hours, Part(room.Clawback, clawback, -claims[i]) / hours)
                    : share > 0 ? (share * room.TopUp / hours, share * room.Clawback / hours)
                    : default;
            }

            account.Pay(topUp, clawback);
        }

        return [.. (bids ?? due).Zip(most, (payment, own) =>
            (Formula)((in p) => Math.Max(Math.Min(payment(p), own[p.Snapshot].TopUp), -own[p.Snapshot].Clawback)))];
    }

    /// <summary>The most that one farm can have of the room, with the others' claims held.</summary>
    private static double Part(double room, double all, double own) =>
        all <= room ? room - all + Math.Max(own, 0) : room * Math.Max(own, 0) / all;
}

/// <summary>What a capped contract has paid so far. It moves on a period at a time: a study's snapshot, or a cash flow's year.</summary>
internal struct CapAccount(Caps caps)
{
    private double paid;
    private double takenBack;

    /// <summary>The most that a period with these claims may pay out and take back.</summary>
    public readonly (double TopUp, double Clawback) Room(double topUp, double clawback) => (
        Math.Max(caps.Payment - paid + (caps.AreNet ? takenBack + clawback : 0), 0),
        Math.Max(caps.Clawback - takenBack + (caps.AreNet ? paid + topUp : 0), 0));

    /// <summary>Settles a period's claims, both zero or more, and returns what the farms get, net.</summary>
    public double Pay(double topUp, double clawback)
    {
        var room = Room(topUp, clawback);
        (topUp, clawback) = (Math.Min(topUp, room.TopUp), Math.Min(clawback, room.Clawback));
        (paid, takenBack) = (paid + topUp, takenBack + clawback);
        return topUp - clawback;
    }
}
