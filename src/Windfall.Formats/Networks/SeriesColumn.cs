using System.Runtime.CompilerServices;
using Windfall.Tables;

namespace Windfall.Formats.Networks;

/// <summary>One component's column in a series file. It is checked when first used, and its arrays are shared between cases.</summary>
/// <param name="rows">By snapshot, the row of the table.</param>
internal sealed class SeriesColumn(Table table, int index, int[] rows, ComponentColumn column)
{
    private readonly Dictionary<(double, Place), SeriesColumn> scaled = [];
    private readonly Dictionary<string, double[]> views = [];
    private double[]? values;

    public string File => table.File;

    /// <summary>By snapshot, the time of its row in ticks of UTC; null unless a table of the network tells its clock.</summary>
    public long[]? Instants { get; init; }

    private (SeriesColumn Original, Place Place)? Scaling { get; init; }

    public Place PlaceOf(int snapshot) => table.PlaceOf(rows[snapshot], index);

    /// <summary>The series as if its file held each value times a factor.</summary>
    /// <param name="place">Of the factor, which is to blame for a value that it puts out of bounds.</param>
    public SeriesColumn Times(double factor, Place place)
    {
        if (factor == 1)
            return this;
        if (scaled.TryGetValue((factor, place), out var known))
            return known;
        var numbers = new double[]?[table.Numbers.Length];
        numbers[index] = Array.ConvertAll(table.Numbers[index]!, value => Product(value, factor));
        return scaled[(factor, place)] = new(table with { Numbers = numbers }, index, rows, column) { Scaling = (this, place) };
    }

    /// <summary>A gap stays a gap, and none of an infinite value is nothing.</summary>
    public static double Product(double value, double factor) => factor == 0 && !double.IsNaN(value) ? 0 : value * factor;

    /// <summary>The value as the file has it; NaN in a gap.</summary>
    public double Raw(int snapshot) => table.Numbers[index]![rows[snapshot]];

    /// <summary>A run of snapshots, each multiplied by a factor.</summary>
    public double[] Values(int first, int count, double factor)
    {
        values ??= Check();
        if (count == values.Length && factor == 1)
            return values;
        var key = FormattableString.Invariant($"{first} {count} {factor}");
        if (views.TryGetValue(key, out var view))
            return view;
        view = values[first..(first + count)];
        for (var i = 0; i < view.Length; i++)
            view[i] = Scale(view[i], factor);
        return views[key] = view;
    }

    /// <summary>A product in which no share of an infinite rating is still nothing.</summary>
    public static double Scale(double value, double factor) => value == 0 ? 0 : value * factor;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Check()
    {
        Scaling?.Original.Check();
        var (cells, bounds) = (table.Numbers[index]!, column.Bounds);
        var isInOrder = rows.Length == cells.Length;
        for (var snapshot = 0; snapshot < rows.Length; snapshot++)
        {
            isInOrder &= rows[snapshot] == snapshot;
            if (!bounds.Contains(cells[rows[snapshot]]) && !(double.IsNaN(cells[rows[snapshot]]) && double.IsNaN(column.Default)))
                throw Fault(snapshot);
        }

        return isInOrder ? cells : Array.ConvertAll(rows, row => cells[row]);
    }

    private InputException Fault(int snapshot) => new(
        Scaling?.Place ?? PlaceOf(snapshot),
        Scaling is not null
            ? $"Scaled, the series at {PlaceOf(snapshot)} is out of range: {column.Bounds.Complaint(column.Name, Raw(snapshot))}"
        : double.IsNaN(Raw(snapshot))
            ? "The series has a gap here: the value is missing. Fill it in; gaps are never filled for you."
            : column.Bounds.Complaint(column.Name, Raw(snapshot)));
}
