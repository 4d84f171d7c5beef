using Windfall.Formats.Documents;

namespace Windfall.Formats.Markets.Contracts;

/// <summary>The keys that were given for every contract. One passes by a contract that has no use for it, but some contract must.</summary>
internal sealed class SharedTerms
{
    private readonly Dictionary<(Place, string), InputException?> faults = [];

    /// <param name="fault">Null if the contract takes the key.</param>
    public void Note(string key, Node value, InputException? fault)
    {
        if (fault is null)
            faults[(value.Place, key)] = null;
        else
            faults.TryAdd((value.Place, key), fault);
    }

    public void RefuseIdle()
    {
        foreach (var fault in faults.Values.OfType<InputException>())
            throw fault;
    }
}
