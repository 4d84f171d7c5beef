using Windfall.Optimization;

namespace Windfall.Markets;

/// <summary>The orders of one snapshot. An order injects between its bounds at its price; where it stands never changes.</summary>
internal class OrderBook(int busCount, int[] bus)
{
    /// <summary>A book whose orders each stand as some true order does.</summary>
    /// <param name="origins">By order, its true order.</param>
    protected OrderBook(TrueOrders truth, int[] origins)
        : this(truth.FixedMw.Length, Array.ConvertAll(origins, origin => truth.Bus[origin]))
    {
        foreach (var (order, origin) in origins.Index())
            (Seldom[order], IsSide[order], Ports[order]) = (truth.Seldom[origin], truth.IsSide[origin], truth.Ports[origin]);
        Converters.AddRange(Enumerable.Range(0, Count).Where(order => Ports[order].Length > 0));
        Opposites.AddRange(truth.Opposites);
        Curves.AddRange(truth.Curves);
    }

    public int Count => bus.Length;

    public int[] Bus => bus;

    /// <summary>By order, whether it is a last resort that the solver need not carry until it is used.</summary>
    public bool[] Seldom { get; } = new bool[bus.Length];

    /// <summary>By order, whether it is one of the <see cref="SideOrders"/>, which inject nothing.</summary>
    public bool[] IsSide { get; } = new bool[bus.Length];

    /// <summary>By order, the other buses at which it injects, each with the MW per MW of its volume in this snapshot.</summary>
    public Term[][] Ports { get; } = Array.ConvertAll(bus, _ => Array.Empty<Term>());

    /// <summary>The orders that have such ports.</summary>
    public List<int> Converters { get; } = [];

    public double[] LowerMw { get; } = new double[bus.Length];

    public double[] UpperMw { get; } = new double[bus.Length];

    public double[] Price { get; } = new double[bus.Length];

    /// <summary>By bus, what is injected whatever the price. Load counts as negative.</summary>
    public double[] FixedMw { get; } = new double[busCount];

    /// <summary>Pairs of true orders, one that injects and one that takes, which must not both be accepted.</summary>
    public List<(int Plus, int Minus)> Opposites { get; } = [];

    /// <summary>Of true orders.</summary>
    public List<CostCurve> Curves { get; } = [];

    /// <summary>The orders whose volumes, added to <see cref="StartMw"/>, are what one true order comes to.</summary>
    public virtual int[] PartsOf(int order) => [order];

    public virtual double StartMw(int order) => 0;

    public void Set(int order, double lowerMw, double upperMw, double price) =>
        (LowerMw[order], UpperMw[order], Price[order]) = (lowerMw, upperMw, price);

    /// <summary>What each bus injects at the given volumes, links aside.</summary>
    public void Inject(ReadOnlySpan<double> volumeMw, Span<double> busInjectionMw)
    {
        FixedMw.CopyTo(busInjectionMw);
        var isSide = IsSide;
        for (var order = 0; order < bus.Length; order++)
            busInjectionMw[bus[order]] += isSide[order] ? 0 : volumeMw[order];
        foreach (var order in Converters)
        {
            foreach (var (at, perMw) in Ports[order])
                busInjectionMw[at] += perMw * volumeMw[order];
        }
    }

    /// <summary>What one MW of an order is paid per hour, at all its buses.</summary>
    public double Worth(int order, ReadOnlySpan<double> busPrice)
    {
        var worth = IsSide[order] ? 0 : busPrice[bus[order]];
        foreach (var (at, perMw) in Ports[order])
            worth += perMw * busPrice[at];
        return worth;
    }
}
