namespace Windfall.Grid;

/// <summary>A line that is lost, and the share of its flow that moves to some other line: the line outage distribution factor.</summary>
internal readonly record struct Outage(int Line, double Factor);

/// <summary>
/// The single outages that a grid must withstand. Only the strongest few factors of each line are kept, so memory grows with the lines and
/// not with their square; the rest are found again when a line is so near its limit that they could matter. Workers share it.
/// </summary>
internal sealed class Outages
{
    private const int Kept = 96;

    // Whole rows are kept for the lines that have needed them, up to this many numbers.
    private const int MostFactors = 12_000_000;

    // A line that leaves less than this share of a transfer between its ends to other paths has it summed over those.
    private const double SmallShare = 1e-3;
    private readonly Line[] lines;

    // By line: 1 / (1 − its own share of a transfer between its ends), or 0 if its loss splits its area.
    private readonly double[] detour;
    private readonly Outage[][] strongest;
    private readonly double[]?[] rows;
    private long keptFactors;

    public Outages(Network network, PowerFlow flow)
    {
        lines = network.Lines;
        detour = new double[lines.Length];
        var isBridge = Forest.Bridges(network);
        for (var l = 0; l < lines.Length; l++)
            detour[l] = isBridge[l] ? 0 : Detour(l, flow);

        (strongest, rows) = (new Outage[lines.Length][], new double[lines.Length][]);
        var (factors, heap) = (new double[lines.Length], new PriorityQueue<int, double>(Kept + 1));
        for (var l = 0; l < lines.Length; l++)
        {
            Fill(l, flow, factors);
            heap.Clear();
            for (var k = 0; k < factors.Length; k++)
            {
                if (factors[k] != 0 && heap.Count < Kept)
                    heap.Enqueue(k, Math.Abs(factors[k]));
                else if (factors[k] != 0)
                    heap.EnqueueDequeue(k, Math.Abs(factors[k]));
            }

            strongest[l] = [.. heap.UnorderedItems.OrderByDescending(item => item.Priority)
                .Select(item => new Outage(item.Element, factors[item.Element]))];
        }
    }

    /// <summary>The lines whose loss would split their area. They are left out as outages.</summary>
    public IEnumerable<int> Skipped => Enumerable.Range(0, lines.Length).Where(line => detour[line] == 0);

    /// <summary>The outages that affect a line most, the strongest first.</summary>
    public ReadOnlySpan<Outage> Strongest(int line) => strongest[line];

    /// <summary>Whether weaker outages than <see cref="Strongest"/> affect the line too.</summary>
    public bool HasMore(int line) => strongest[line].Length == Kept;

    /// <summary>A line's factor for the loss of each line; zero where that changes nothing or is skipped.</summary>
    /// <param name="scratch">One number for each line, used once no more rows can be kept.</param>
    public double[] Factors(int line, PowerFlow flow, double[] scratch)
    {
        if (Volatile.Read(ref rows[line]) is { } known)
            return known;
        if (Interlocked.Add(ref keptFactors, lines.Length) > MostFactors)
            return Fill(line, flow, scratch);
        var row = Fill(line, flow, new double[lines.Length]);
        Volatile.Write(ref rows[line], row);
        return row;
    }

    /// <param name="flow">It has just given the PTDFs of the line that stays.</param>
    public double Factor(PowerFlow flow, int lost)
    {
        var factor = flow.Across(lost) * detour[lost];
        return Math.Abs(factor) > Tolerances.Snap ? factor : 0;
    }

    private double Detour(int line, PowerFlow flow)
    {
        flow.Ptdf(line);
        var (around, size, bus) = (1 - flow.Across(line), 0.0, lines[line].Bus0);
        if (Math.Abs(around) > SmallShare)
            return 1 / around;
        around = 0;
        for (var l = 0; l < lines.Length; l++)
        {
            if (l == line || (lines[l].Bus0 != bus && lines[l].Bus1 != bus))
                continue;
            var share = (lines[l].Bus0 == bus ? 1 : -1) * flow.Across(l) * lines[l].Susceptance / lines[line].Susceptance;
            (around, size) = (around + share, size + Math.Abs(share));
        }

        // The other paths may be no path at all, if negative reactances cancel them.
        return Math.Abs(around) > Tolerances.Split * size ? 1 / around : 0;
    }

    private double[] Fill(int line, PowerFlow flow, double[] factors)
    {
        flow.Ptdf(line);
        for (var k = 0; k < lines.Length; k++)
            factors[k] = Factor(flow, k);
        factors[line] = 0;
        return factors;
    }
}
