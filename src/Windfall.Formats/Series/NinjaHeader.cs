using System.Globalization;
using System.Text.RegularExpressions;
using Windfall.Tables;

namespace Windfall.Formats.Series;

/// <summary>What the comment lines atop a renewables.ninja download say.</summary>
/// <param name="CapacityKw">What the column <c>electricity</c>, in kW, is the output of.</param>
/// <param name="HeightM">The hub height, at which the column <c>wind_speed</c> is given.</param>
internal sealed partial record NinjaHeader(double? CapacityKw, double? HeightM)
{
    /// <summary>Null for any other file.</summary>
    public static NinjaHeader? Of(TableTop top)
    {
        var comments = string.Join('\n', top.Title.Select(row => string.Join(',', row)));
        // Cut into cells or saved by a spreadsheet, this is no longer JSON.
        double? Parameter(string name) => Number().Matches(comments).FirstOrDefault(match => match.Groups[1].Value == name) is { } found
            && double.Parse(found.Groups[2].Value, CultureInfo.InvariantCulture) is > 0 and var value ? value : null;
        return comments.Contains("ninja", StringComparison.OrdinalIgnoreCase) ? new(Parameter("capacity"), Parameter("height")) : null;
    }

    [GeneratedRegex("""
        (?<![\w])(capacity|height)"+:[ "]*([0-9]{1,12}(?:\.[0-9]{1,12})?)
        """)]
    private static partial Regex Number();
}
