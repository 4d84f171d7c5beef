using System.Collections.Immutable;

namespace Windfall.Markets;

/// <summary>A number that may differ by name, as by carrier or by zone.</summary>
/// <param name="Default">For a name that is not listed.</param>
internal sealed record ByName(double Default)
{
    public ImmutableDictionary<string, double> Listed { get; init; } = ImmutableDictionary<string, double>.Empty;

    public double Max => Listed.Values.Append(Default).Max();

    public double this[string name] => Listed.GetValueOrDefault(name, Default);

    public static implicit operator ByName(double number) => new(number);

    public ByName With(string name, double value) => this with { Listed = Listed.SetItem(name, value) };

    public bool Equals(ByName? other) =>
        Default == other?.Default && Listed.Keys.Concat(other.Listed.Keys).All(name => this[name] == other[name]);

    public override int GetHashCode() => HashCode.Combine(Default, Max);
}
