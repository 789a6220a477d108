namespace ScenarioPrism.Perception;

/// <summary>The rows of a table in any format, one at a time, with every cell as text. <see cref="TableFile"/> opens them.</summary>
internal abstract class Records(string path) : IDisposable
{
    /// <summary>How many rows may stand above a header or a matrix.</summary>
    public const int MostTitleRows = 200;

    private bool isHeld;

    public string Path => path;

    /// <summary>The current row's place in the file, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>What parts the cells of a text file; null in other formats.</summary>
    public virtual char? Separator => null;

    /// <summary>The names of the columns, in a format that keeps them apart from the rows; else null.</summary>
    public virtual string[]? ColumnNames => null;

    /// <summary>Whether the format holds numbers alone, with no title, header or labels.</summary>
    public virtual bool IsBare => false;

    /// <summary>Whether a row of empty cells is given like any other. If not, it is taken for layout and passed over.</summary>
    public bool KeepsEmptyRows { get; set; }

    /// <summary>The rows of empty cells that were passed over and had a filled row after them.</summary>
    public RowCount EmptyRows { get; set; }

    /// <summary>The rows that were passed over because all their cells are merged with the row above.</summary>
    public RowCount MergedRows { get; set; }

    /// <summary>How far the reading has come, in bytes or rows.</summary>
    public abstract (long Done, long All) Progress { get; }

    /// <summary>A cell of the current row, without quotes and outer spaces.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>A cell's text as a message shows it: on one line, and short.</summary>
    public static string Show(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        string start = string.Concat(text[..Math.Min(text.Length, Longest)].ToArray().Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > Longest ? $"'{start}...'" : $"'{start}'";
    }

    /// <summary>Moves to the next row that holds anything.</summary>
    public bool Next()
    {
        if (isHeld)
        {
            isHeld = false;
            return true;
        }

        for (RowCount empty = EmptyRows; Advance(); empty = empty.With(Line))
        {
            if (KeepsEmptyRows || !IsEmpty())
            {
                EmptyRows = empty;
                return true;
            }
        }

        return false;
    }

    /// <summary>False if the format tells that a column holds something else, so that it need not be read to find out.</summary>
    public virtual bool MayHoldNumbers(int column) => true;

    /// <summary>Makes <see cref="Next"/> give the current row once more.</summary>
    public void Hold() => isHeld = true;

    public bool IsEmpty()
    {
        for (int column = 0; column < Count; column++)
        {
            if (!this[column].IsEmpty)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>A copy of the current row.</summary>
    public string[] Copy()
    {
        string[] cells = new string[Count];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = this[column].ToString();
        }

        return cells;
    }

    /// <summary>The place of a cell of the current row. Its column counts cells, not characters.</summary>
    public SourcePosition At(int column) => new(path, Line, ColumnNames is null ? column + 1 : 0);

    public abstract void Dispose();

    protected abstract bool Advance();
}

/// <summary>How many rows had something to tell of, and the first of them.</summary>
internal readonly record struct RowCount(long Rows, int FirstLine)
{
    public RowCount With(int line) => new(Rows + 1, Rows == 0 ? line : FirstLine);

    public override string ToString() => Rows == 1
        ? $"1 row (row {FirstLine.ToText()})"
        : $"{Rows.ToGroupedText()} rows (the first is row {FirstLine.ToText()})";
}
