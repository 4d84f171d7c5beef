using Windfall.Tables;

namespace Windfall.Formats.Networks;

internal enum ColumnType { Number, Text, Flag }

/// <summary>Whether a column's values are modelled: all, only while they are fixed, or none but the default.</summary>
internal enum Support { Modelled, Fixed, Refused }

/// <summary>One column of a network table. The same row reads and checks the cells and makes the line in the docs.</summary>
/// <param name="Default">What an empty cell means: NaN for nothing, and 1 or 0 for a flag. Text defaults to empty.</param>
internal sealed record ComponentColumn(string Name, ColumnType Type, string Unit, double Default, string Meaning)
{
    public Bounds Bounds { get; init; } = Bounds.Any;

    public bool Required { get; init; }

    /// <summary>Whether a table named <c>COMPONENT-COLUMN</c> may give it for each snapshot.</summary>
    public bool Varies { get; init; }

    /// <summary>The name under which a study can leave it out, and under which it is refused if it is not modelled.</summary>
    public Omission? Needs { get; init; }

    public Support Support { get; init; }

    /// <summary>Whether a series of it is modelled.</summary>
    public bool TakesSeries => Varies && Support == Support.Modelled;

    public static ComponentColumn Number(string name, string unit, double usual, string meaning, Bounds? bounds = null) =>
        new(name, ColumnType.Number, unit, usual, meaning) { Bounds = bounds ?? Bounds.Any };

    public static ComponentColumn Varying(string name, string unit, double usual, string meaning, Bounds? bounds = null) =>
        Number(name, unit, usual, meaning, bounds) with { Varies = true };

    public static ComponentColumn Text(string name, string meaning) => new(name, ColumnType.Text, "", double.NaN, meaning);

    public static ComponentColumn Bus(string name, string meaning) => Text(name, meaning) with { Required = true };

    public static ComponentColumn Flag(string name, bool usual, string meaning) => new(name, ColumnType.Flag, "", usual ? 1 : 0, meaning);
}

/// <summary>A kind of component: its table and the columns that are read.</summary>
/// <param name="Noun">What one row is called in messages.</param>
internal sealed record Component(string Table, string Noun, ComponentColumn[] Columns)
{
    private readonly Dictionary<string, ComponentColumn> byHeading =
        Columns.ToDictionary(column => Windfall.Tables.Table.Fold(column.Name));

    private readonly Dictionary<string, ComponentColumn> byName = Columns.ToDictionary(column => column.Name);

    /// <summary>The column that a user's heading means, if any. One that is named for port 2 stands for all later ports too.</summary>
    public ComponentColumn? Find(string heading)
    {
        if ((byName.GetValueOrDefault(heading) ?? byHeading.GetValueOrDefault(heading = Windfall.Tables.Table.Fold(heading))) is { } column)
            return column;
        return PortOf(heading) is > 2 and var port && byName.GetValueOrDefault($"{heading[..^$"{port}".Length]}2") is { } second
            ? second with { Name = heading }
            : null;
    }

    /// <summary>The number that a column's name ends in; 0 if it has none.</summary>
    public static int PortOf(string name) =>
        name[(name.AsSpan().LastIndexOfAnyExceptInRange('0', '9') + 1)..] is { Length: 1 or 2 } and [not '0', ..] and var digits
            ? int.Parse(digits, System.Globalization.CultureInfo.InvariantCulture)
            : 0;

    public override string ToString() => Table;
}
