namespace Windfall.Grid;

/// <summary>A quantity that is either constant or given for each snapshot of the network.</summary>
internal readonly record struct Series
{
    private readonly double constant;
    private readonly double[]? values;

    public Series(double constant) => this.constant = constant;

    /// <summary>Takes the array over; the caller must not change it afterwards.</summary>
    public Series(double[] values) => this.values = values;

    public bool Varies => values is not null;

    /// <summary>Whether it is the constant zero.</summary>
    public bool IsZero => values is null && constant == 0;

    public double Min => values?.Min() ?? constant;

    public double Max => values?.Max() ?? constant;

    public double this[int snapshot] => values is null ? constant : values[snapshot];

    public static implicit operator Series(double constant) => new(constant);

    public static implicit operator Series(double[] values) => new(values);

    public Series Select(Func<double, double> change) => values is null ? change(constant) : Array.ConvertAll(values, change.Invoke);

    /// <summary>Combines two series snapshot by snapshot. The result is constant if both are.</summary>
    public Series With(Series other, Func<double, double, double> combine)
    {
        if ((values ?? other.values) is not { Length: var count })
            return combine(constant, other.constant);
        var result = new double[count];
        for (var t = 0; t < count; t++)
            result[t] = combine(this[t], other[t]);
        return result;
    }

    public Series Slice(int first, int count) => values is null || count == values.Length ? this : values[first..(first + count)];
}
