using System.Globalization;
using Windfall.Tables;

namespace Windfall.Formats.Documents;

/// <summary><c>[sensitivity]</c> and <c>[draws]</c>: further cases around each case of a file, which is their base.</summary>
internal sealed class Variations
{
    public const string Draw = "draw";

    private static readonly TableType DrawKeys = new(
        new("count", NumberType.WholeFrom(1), null, "It says how many cases to draw around each case.") { Required = true },
        new("seed", NumberType.WholeFrom(0), 1, "The random seed."));

    public Variations(TableNode file, TableType keys)
    {
        if (keys.Keys.Contains(Sensitivity) && file.Find(Sensitivity.Name) is { } sensitivity)
        {
            Place = sensitivity.Place;
            foreach (var axis in Matrix.Axes(sensitivity, Sensitivity.Name, keys, new TableNode(file.Place)))
            {
                Keys.Add(new Leaf(axis.Path, axis.Variants[0].Layers[0].At(axis.Path)!));
                Variants.AddRange(axis.Variants.Select(one => one with { Varied = string.Join('.', axis.Path) }));
            }
        }

        if (keys.Keys.Contains(Draws) && file.Find(Draws.Name) is { } draws)
        {
            Place = draws.Place;
            AddDraws(draws as TableNode ?? throw draws.Error("draws must be a table. Head it with single brackets: [draws]."), keys);
        }
    }

    public static Key Sensitivity { get; } = new("sensitivity", new MapType(KeyType.Anything), null,
        "Keys with lists of values, which are tried [one at a time](what-if.md#sensitivities) around each case.")
    {
        Optional = true,
    };

    public static Key Draws { get; } = new("draws", new MapType(KeyType.Anything), null,
        "A `count`, a `seed` and keys with ranges, for [random cases](what-if.md#random-draws) around each case.")
    {
        Optional = true,
    };

    public Place? Place { get; }

    /// <summary>The keys that vary, each with a value that tells where it is written.</summary>
    public List<Leaf> Keys { get; } = [];

    public List<Variant> Variants { get; } = [];

    /// <summary>Those of the two tables that a kind of file has.</summary>
    public static string[] In(TableType keys) => [.. keys.Keys.Intersect([Sensitivity, Draws]).Select(key => key.Name)];

    private void AddDraws(TableNode table, TableType keys)
    {
        var ranges = table.Without("count", "seed");
        var own = DrawKeys.Resolve(table.Without([.. ranges.Entries.Keys]), new KeyScope(DrawKeys, IsWhole: true, Draws.Name));
        if (own["count"].WholeNumber is var count && count >= Limits.Cases)
            throw own["count"].Error($"With their base, the draws are more than the limit of {Limits.Cases} cases. Draw fewer.");
        var leaves = Matrix.Lists(ranges, Draws.Name);
        if (leaves is [])
            throw table.Error("[draws] has nothing to draw. Give a key a range, as in market.co2_price = [60, 120].");
        Keys.AddRange(leaves);

        // Each key has a stream of its own, so that one more key, or more draws, leave the others' values as they were.
        var samplers = leaves.ConvertAll(leaf => (leaf, Sampler(leaf, IsWhole(keys, leaf.Path))));
        for (var number = 1; number <= count; number++)
        {
            var layers = samplers.Select(one =>
            {
                var ((path, range), sample) = one;
                var value = sample(new Windfall.Draws(own["seed"].WholeNumber).For(string.Join('.', path)).Uniform(number));
                return TableNode.Holding(path, new ValueNode(range.Place, value, value.ToString(CultureInfo.InvariantCulture)));
            });
            Variants.Add(new Variant($"{Draw} {number}", table.Place, [.. layers]) { Varied = Draw });
        }
    }

    private static bool IsWhole(TableType keys, string[] path) => keys.AllKeys().Any(known =>
        known.Key.Type is NumberType { Whole: true } && known.Key.Name == path[^1] && known.Path.Split('.')[0] == path[0]);

    // Values have the six decimals of summary.csv, so that its row makes the very same case again.
    private static Func<double, double> Sampler(Leaf leaf, bool isWhole)
    {
        double[] points = [.. leaf.Value.Items.Select(item => item is ValueNode { Value: double number } ? number : double.NaN)];
        if (points.Length is not (2 or 3) || !points.All(double.IsFinite) || !points.Order().SequenceEqual(points)
            || points[0] == points[^1])
        {
            throw leaf.Value.Error(
                $"In [draws], {string.Join('.', leaf.Path)} needs a range of rising numbers: [low, high], or [low, most likely, high].");
        }

        var (low, mode, high) = (points[0], points[1], points[^1]);
        if (points.Length == 2 && isWhole)
            return share => Math.Floor(low + share * (high + 1 - low));
        double Triangular(double share) => share * (high - low) < mode - low
            ? low + Math.Sqrt(share * (high - low) * (mode - low))
            : high - Math.Sqrt((1 - share) * (high - low) * (high - mode));
        return share => Math.Clamp(
            Math.Round(points.Length == 2 ? low + share * (high - low) : Triangular(share), isWhole ? 0 : 6), low, high);
    }
}
