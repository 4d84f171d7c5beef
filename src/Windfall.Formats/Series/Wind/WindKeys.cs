using Windfall.Formats.Documents;
using Windfall.Tables;
using Windfall.Wind;

namespace Windfall.Formats.Series.Wind;

/// <summary>The keys of <c>[[wind]]</c>.</summary>
internal static class WindKeys
{
    public const string Synthetic = "synthetic";

    private static readonly WindClimate Usual = new();
    private static readonly NumberType Height = new(new Bounds(2, 500));
    private static readonly NumberType Speed = new(new Bounds(0, 60));

    private static readonly Key[] OfFile =
    [
        new("columns", new ListType(KeyType.Text), null, "The file's columns of u and v, or of speed; found by heading if left out."),
        new("match", ChoiceType.Of("time", "position", "resample"), null, "How rows meet snapshots; by time if both have timestamps."),
        SeriesKeys.TimeZone,
        RowFilter.Key,
        .. GapFill.Keys,
    ];

    private static readonly Key[] OfClimate =
    [
        new("mean_speed", new NumberType(new Bounds(1, 20)), Usual.MeanSpeed, "Synthetic: the mean at `height_m`.") { Unit = "m/s" },
        new("weibull_shape", new NumberType(new Bounds(1, 10)), Usual.WeibullShape, "Synthetic: of the speeds at one time of year."),
        new("seasonality", NumberType.Share, Usual.Seasonality, "Synthetic: the share by which mid-January is above the mean."),
        new("persistence_hours", NumberType.Positive, Usual.Field.PersistenceHours, "Synthetic: the lag at which correlation is 1/e.")
        {
            Unit = "h",
        },
        new("correlation_km", new NumberType(new Bounds(1)), Usual.Field.ReachKm, "Synthetic: the distance at which correlation is 1/e.")
        {
            Unit = "km",
        },
    ];

    private static readonly TableType Block = new(
    [
        new("farms", new ListType(KeyType.Text), null, "The farms that get this wind; all if left out.") { Optional = true },
        new("weather", KeyType.Text, null, "The path of a weather file, from the study file, or \"synthetic\".") { Required = true },
        new("height_m", Height, null, "The height of the speeds; from the file's headings, or 100 if synthetic.") { Unit = "m" },
        .. OfFile.Select(key => key with { Optional = true }),
        .. OfClimate,
        new("shift", new NumberType(Bounds.Any, Whole: true), 0, "By how many snapshots the wind comes later."),
        new("turbine", KeyType.Text, null, "A built-in turbine (`15MW` if left out), or a row of `power_curve`."),
        new("power_curve", KeyType.Text, null, "The path of a file with a power curve, or with one in each row."),
        new("rated_mw", NumberType.Positive, null, "One turbine's rated power, for a derived curve.") { Unit = "MW" },
        new("rotor_diameter_m", new NumberType(new Bounds(1, 500)), null, "For a derived curve.") { Unit = "m" },
        new("cut_in", Speed, null, "The speed below which the turbine stands still.") { Unit = "m/s" },
        new("cut_out", Speed, null, "The speed above which it stands still.") { Unit = "m/s" },
        new("hub_height_m", Height, null, "Required with `power_curve`.") { Unit = "m" },
        new("roughness_m", new NumberType(new Bounds(1e-6, 1)), WindProfile.SeaRoughnessM, "The roughness length.") { Unit = "m" },
        new("losses", new LossesType(), 0.15, "The share of output lost; `random` draws 0.1 to 0.3 for each farm and snapshot."),
        new("seed", NumberType.WholeFrom(0), WindClimate.DefaultSeed, "The random seed of synthetic wind and random losses."),
    ]);

    public static Key Key { get; } = new("wind", new ListType(Block), null, "Farms' availability from [weather](wind.md); any number.");

    public static Key Years { get; } = new(
        "weather_years", new NumberType(new Bounds(1, 100), Whole: true), 1, "How often to repeat them, each time with other wind.");

    public static bool IsSynthetic(Node block) => block["weather"].Text.Equals(Synthetic, StringComparison.OrdinalIgnoreCase);

    /// <summary>The block without the keys of the other kind of weather, which the user must not have set.</summary>
    public static TableNode Applicable(Node block)
    {
        var others = Array.ConvertAll(IsSynthetic(block) ? OfFile : OfClimate, key => key.Name);
        if (Array.Find(others, name => block.Find(name) is { IsDefault: false }) is { } stray)
            throw block[stray].Error(
                $"wind.{stray} applies only to {(IsSynthetic(block) ? "a weather file" : "synthetic weather")}. Remove it.");
        return ((TableNode)block).Without(others);
    }

    public static WindClimate Climate(Node block) => new()
    {
        MeanSpeed = block["mean_speed"].Number,
        WeibullShape = block["weibull_shape"].Number,
        Seasonality = block["seasonality"].Number,
        Field = new(block["persistence_hours"].Number, block["correlation_km"].Number),
    };

    /// <summary>A share or a word, with a share's advice on percentages.</summary>
    private sealed record LossesType : KeyType
    {
        private static readonly ChoiceType Random = ChoiceType.Of("random");
        private static readonly NumberType Share = NumberType.Share;

        public override string Description => $"{Share.Description}, or \"random\"";

        public override KeyType Plain => new EitherType(Share, Random);

        public override bool Fits(Node node) => Random.Fits(node) || Share.Fits(node) || node is ValueNode { Written: [.., '%'] };

        protected override Node Check(Node node, KeyScope scope) =>
            Random.Fits(node) ? Random.Resolve(node, scope) : Share.Resolve(node, scope);
    }
}
