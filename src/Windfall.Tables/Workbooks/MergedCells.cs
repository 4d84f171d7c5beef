namespace Windfall.Tables.Workbooks;

/// <summary>A block of merged cells. Columns count from 0, and rows as the spreadsheet shows them.</summary>
internal readonly record struct Merge(int Left, int Right, int Top, int Bottom);

/// <summary>Gives each cell of a merge the value that all of them show, and that only the first holds. Rows must come in order.</summary>
internal sealed class MergedCells(List<Merge> merges)
{
    private readonly ILookup<int, Merge> byTop = merges.ToLookup(merge => merge.Top);
    private readonly Dictionary<int, (int Bottom, SheetCell Cell)> byColumn = [];

    /// <param name="width">The column after the table's last.</param>
    public void Fill(Place row, List<SheetCell> cells, int width, InputLog log)
    {
        foreach (var merge in byTop[row.Line].Where(merge => merge.Left >= 0 && merge.Left < cells.Count).DistinctBy(merge => merge.Left))
        {
            var (cell, right) = (cells[merge.Left], Math.Min(merge.Right, width - 1));
            if (cell.Kind == SheetValue.Empty)
                continue;
            for (var column = merge.Left; column <= right; column++)
                byColumn[column] = (merge.Bottom, cell);
            if (right > merge.Left)
                log.Warn(new Place(row.File), "A cell that is merged over several columns counts for each. If they differ, unmerge it.");
            else
                log.Guess(new Place(row.File), "A merged cell counts for each of its rows.");
        }

        foreach (var (column, merged) in byColumn.Where(one => one.Value.Bottom >= row.Line))
        {
            while (cells.Count <= column)
                cells.Add(default);
            cells[column] = merged.Cell;
        }
    }
}
