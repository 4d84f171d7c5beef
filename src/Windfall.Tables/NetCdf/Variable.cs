using System.Globalization;
using System.Text;

namespace Windfall.Tables.NetCdf;

/// <summary>An array in a netCDF file, whose values are read when asked for.</summary>
/// <param name="Shape">Without the last dimension of text that is stored as characters.</param>
/// <param name="Attribute">Gives an attribute as text, with spaces between several numbers; or null.</param>
/// <param name="Read">Gives a <c>string[]</c> or a <c>double[]</c>, the last dimension running fastest.</param>
internal sealed record Variable(string Name, long[] Shape, Func<string, string?> Attribute, Func<Array> Read)
{
    // What the netCDF library leaves where nothing was written.
    private const double UnwrittenFloat = 9.969209968386869e36;

    private static readonly Dictionary<string, double> SecondsPerUnit = new()
    {
        ["days"] = 86_400,
        ["hours"] = 3600,
        ["minutes"] = 60,
        ["seconds"] = 1,
        ["milliseconds"] = 1e-3,
        ["microseconds"] = 1e-6,
        ["nanoseconds"] = 1e-9,
    };

    /// <summary>Cuts characters into texts of one width, less their padding.</summary>
    public static string[] Texts(ReadOnlySpan<byte> characters, long count)
    {
        var texts = new string[count];
        var width = count == 0 ? 0 : (int)(characters.Length / count);
        for (var i = 0; i < texts.Length; i++)
            texts[i] = Encoding.UTF8.GetString(characters.Slice(i * width, width).TrimEnd((byte)0));
        return texts;
    }

    /// <summary>The values as the CF conventions mean them: unpacked, NaN where missing, and times as text.</summary>
    public Array Values()
    {
        var values = Read();
        if (values is not double[] numbers)
            return values;
        double[] Numbers(string name) =>
            [.. (Attribute(name)?.Split(' ') ?? []).Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        var (scale, offset) = (Numbers("scale_factor").FirstOrDefault(1), Numbers("add_offset").FirstOrDefault(0));
        // A mark is often a double beside values that are floats.
        double[] marks = [.. Numbers("_FillValue"), .. Numbers("missing_value"), UnwrittenFloat];
        marks = [.. marks.Union(marks.Select(mark => (double)(float)mark).Where(double.IsFinite)).Where(mark => !double.IsNaN(mark))];
        var (least, most) = Numbers("valid_range") is [var low, var high] ? (low, high)
            : (Numbers("valid_min").FirstOrDefault(double.NaN), Numbers("valid_max").FirstOrDefault(double.NaN));
        for (var i = 0; i < numbers.Length; i++)
            numbers[i] = numbers[i] < least || numbers[i] > most || marks.Contains(numbers[i]) ? double.NaN : numbers[i] * scale + offset;
        if (Attribute("units")?.Split(" since ") is not [var unit, var since])
            return numbers;
        var isGregorian = Attribute("calendar") is null or "standard" or "gregorian" or "proleptic_gregorian";
        if (!isGregorian || !SecondsPerUnit.TryGetValue(unit, out var seconds) || Timestamp.Parse(since, dayFirst: true) is not { } zero)
            throw new NotSupportedException($"The times of {Name} are in an unknown unit or calendar.");
        var start = new DateTime(zero.Instant);
        return Array.ConvertAll(numbers, number => double.IsNaN(number)
            ? ""
            : start.AddSeconds(Math.Round(number * seconds)).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture));
    }
}

/// <param name="Attribute">Gives an attribute of the whole file as text, or null.</param>
internal sealed record Dataset(List<Variable> Variables, Func<string, string?> Attribute);
