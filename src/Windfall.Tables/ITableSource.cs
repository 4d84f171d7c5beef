namespace Windfall.Tables;

/// <summary>Where a set of named tables comes from.</summary>
internal interface ITableSource
{
    /// <summary>The tables' names, in lower case.</summary>
    IReadOnlyCollection<string> Names { get; }

    /// <summary>The paths of the other files beside the tables, and in folders beside them.</summary>
    IReadOnlyCollection<string> OtherFiles => [];

    /// <summary>Where a table is, or would be if it existed.</summary>
    Place PlaceOf(string name);

    /// <summary>May be called for several tables at once.</summary>
    Table Read(string name, ColumnChoice choose);

    /// <summary>Reads a table only to see what it is.</summary>
    Table Peek(string name, ColumnChoice choose) => Read(name, choose);
}
