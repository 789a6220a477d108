using ExcelDataReader;

namespace ScenarioPrism.Perception;

/// <summary>Repeats the value of merged cells, row by row. A workbook keeps it in the first of them alone.</summary>
internal sealed class MergedCells(CellRange[] ranges)
{
    private readonly Queue<CellRange> coming = new(ranges.OrderBy(range => range.FromRow));
    private readonly List<(CellRange Range, string Text)> open = [];
    private readonly Dictionary<int, string> repeated = [];

    /// <summary>What a column of the current row repeats, or an empty text.</summary>
    public string this[int column] => repeated.GetValueOrDefault(column, "");

    /// <summary>Moves to a row, from 0. False if it only makes the row above taller: all that it holds is one stretch of merges.</summary>
    public bool MoveTo(int row, Func<int, string> own, int width)
    {
        open.RemoveAll(merge => merge.Range.ToRow < row);
        while (coming.TryPeek(out CellRange? range) && range.FromRow <= row)
        {
            coming.Dequeue();
            if (range.FromColumn >= 0 && range.FromColumn < width && own(range.FromColumn) is { Length: > 0 } text)
            {
                open.Add((range, text));
            }
        }

        repeated.Clear();
        foreach ((CellRange range, string text) in open)
        {
            // Words that span columns are a title, and stay one cell.
            int last = CellNumbers.TryParse(text, out _) ? Math.Min(range.ToColumn, width - 1) : range.FromColumn;
            for (int column = range.FromColumn; column <= last; column++)
            {
                repeated[column] = text;
            }
        }

        return open is not [var (first, _), ..] || first.FromRow == row
            || open.Exists(merge => (merge.Range.FromRow, merge.Range.ToRow) != (first.FromRow, first.ToRow))
            || Enumerable.Range(0, width).Any(column => own(column).Length > 0);
    }
}
