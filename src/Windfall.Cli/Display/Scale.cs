using Windfall.Sweeps;

namespace Windfall.Cli.Display;

/// <summary>
/// The multiple of a thousand in which some columns are shown, so that those side by side share the scale of a leading one.
/// </summary>
internal sealed record Scale(string Unit, double Divisor)
{
    public static Scale Money(Summary[] cases, string leading) => Of(["money", "thousand", "million", "billion"], cases, leading);

    public static Scale Energy(Summary[] cases, string leading) => Of(["MWh", "GWh", "TWh", "PWh"], cases, leading);

    public static Scale Mass(Summary[] cases, string leading) => Of(["t", "kt", "Mt", "Gt"], cases, leading);

    public Figure Figure(string heading, Func<Summary, double> value) => new(heading, Unit, summary => value(summary) / Divisor);

    private static Scale Of(string[] units, Summary[] cases, string leading)
    {
        var thousands = ComparisonTable.Thousands(cases.Max(c => Math.Abs(c[leading].Number)));
        return new(units[thousands], Math.Pow(1000, thousands));
    }
}
