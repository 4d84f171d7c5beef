namespace Windfall.Tables.Output;

/// <summary>A table of a workbook.</summary>
/// <param name="Columns">Each with Excel's code for its numbers' format.</param>
/// <param name="Rows">Read once.</param>
internal sealed record Sheet(string Name, (string Name, string Unit, string Format)[] Columns, IEnumerable<Cell[]> Rows);
