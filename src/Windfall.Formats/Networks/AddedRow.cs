namespace Windfall.Formats.Networks;

/// <summary>A row that a study adds to a table. It is read as if the file had it.</summary>
/// <param name="Cells">By column.</param>
internal sealed record AddedRow(string Name, Place Place, Dictionary<string, CellEdit> Cells);
