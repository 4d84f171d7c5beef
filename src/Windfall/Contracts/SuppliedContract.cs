using Windfall.Markets;

namespace Windfall.Contracts;

/// <summary>A contract whose payment function comes from a program that uses the library.</summary>
internal sealed record SuppliedContract : Contract
{
    private readonly CustomContract own;

    public SuppliedContract(CustomContract own)
    {
        (this.own, Name, Payer, KinkMw) = (own, own.Name, own.IsPaidFromRent ? Payer.Rent : Payer.Public, own.KinkMw);
        (Farms, Place) = (own.Farms?.ToArray(), new Place(own.GetType().Name));
        if (string.IsNullOrWhiteSpace(Name))
            throw new InputException(Place, "The contract's Name is empty. Give it one, for the results to show.");
        if (!(KinkMw >= 0))
            throw new InputException(Place, $"KinkMw is {KinkMw}. Give a volume of 0 or more, or infinity for none.");
    }

    public string Name { get; }

    public override Payer Payer { get; }

    public override double KinkMw { get; }

    public override Formula Payment(Ledger history, int farm)
    {
        var (site, snapshots) = (history.Farms[farm], history.Snapshots);
        return (in p) =>
        {
            var amount = own.Payment(new FarmPosition
            {
                Name = site.Name,
                CapacityMw = site.CapacityMw,
                Snapshot = p.Snapshot,
                Start = snapshots[p.Snapshot].Start,
                AvailableMw = p.AvailableMw,
                ClearedMw = p.ClearedMw,
                Price = p.Price,
                HomePrice = p.HomePrice,
            });
            return double.IsFinite(amount) ? amount : throw new InputException(
                Place,
                $"The payment to '{site.Name}' in snapshot '{snapshots[p.Snapshot].Label}' is {amount}, for {p.ClearedMw} MW at a price of "
                + $"{p.Price}. Return a finite number for every volume and price.");
        };
    }
}
