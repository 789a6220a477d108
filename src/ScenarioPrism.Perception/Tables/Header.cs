using System.Text;

namespace ScenarioPrism.Perception;

/// <summary>The row that names a table's columns. It remembers which of them were asked for.</summary>
internal sealed class Header
{
    public const string NoHeader = "if the file has no header, add 'header: false', and give positions from 1 under 'columns'";

    private readonly string[] cells;
    private readonly bool[] used;
    private readonly IReadOnlyCollection<string> known;

    private Header(string[] cells, SourcePosition at, IReadOnlyCollection<string> known)
    {
        (this.cells, this.known, At) = (cells, known, at);
        used = new bool[cells.Length];
        Width = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
    }

    public SourcePosition At { get; }

    public IReadOnlyList<string> Cells => cells;

    /// <summary>Whether it is a row of the file, and not names that the format or the columns' positions give.</summary>
    public bool IsRow { get; private init; }

    /// <summary>Whether the columns go by their positions, from 1.</summary>
    public bool IsNumbered { get; private init; }

    /// <summary>Whether a column was asked for.</summary>
    public bool IsUsed(int column) => column < used.Length && used[column];

    /// <summary>The number of columns up to the last that has a name.</summary>
    public int Width { get; }

    /// <summary>The named columns that nothing has asked for.</summary>
    public IEnumerable<int> Unused => Enumerable.Range(0, Width).Where(column => !used[column] && cells[column].Length > 0);

    /// <summary>Whether a cell is this name, but for letter case and the <c>#</c> that NumPy puts before a header.</summary>
    public static bool Matches(string cell, string name) =>
        cell.AsSpan().TrimStart("# ").Equals(name.AsSpan().Trim().TrimStart("# "), StringComparison.OrdinalIgnoreCase)
        || (!(Ascii.IsValid(name) && Ascii.IsValid(cell)) && Text.Canonical(cell) == Text.Canonical(name));

    /// <summary>The header of a table that has none. Its first row says how many columns there are.</summary>
    public static Header Numbered(Records records)
    {
        if (!records.Next())
        {
            throw new InputException(new SourcePosition(records.Path), "the file is empty", "give it a row for each sample");
        }

        records.Hold();
        string[] positions = [.. Enumerable.Range(1, records.Count).Select(position => position.ToText())];
        return new Header(positions, new SourcePosition(records.Path, records.Line), []) { IsNumbered = true };
    }

    /// <summary>Reads past any title, to the first row with one of <paramref name="needed"/> or two of <paramref name="known"/>.</summary>
    public static Header Find(Records records, IReadOnlyList<string> needed, IReadOnlyCollection<string> known)
    {
        if (records.ColumnNames is string[] names)
        {
            return new Header(names, new SourcePosition(records.Path), known);
        }

        Header? widest = null;
        List<(int Line, string[] Cells)> above = [];
        while (above.Count < Records.MostTitleRows && records.Next())
        {
            string[] row = records.Copy();
            row = records.Separator == ' ' && row is ["#", .. var rest] ? rest : row;
            var header = new Header(row, new SourcePosition(records.Path, records.Line), known) { IsRow = true };
            if (needed.Any(header.Has) || known.Count(header.Has) >= 2)
            {
                header.RefuseDataAbove(above);
                return header;
            }

            above.Add((records.Line, header.cells));
            widest = widest is null || header.Width > widest.Width ? header : widest;
        }

        throw widest is null
            ? new InputException(new SourcePosition(records.Path), "the file is empty", "give it a header row and a row for each sample")
            : widest.Lacks(needed[0]);
    }

    /// <summary>The column with this name, or null. The very spelling wins, since variables may differ only by case.</summary>
    public int? Optional(string name)
    {
        int? found = null;
        bool exact = Array.IndexOf(cells, name) >= 0;
        for (int column = 0; column < Width; column++)
        {
            if (exact ? cells[column] == name : Matches(cells[column], name) && !known.Contains(cells[column]))
            {
                found = found is null ? Use(column) : throw new InputException(
                    At with { Column = column + 1 }, $"two columns are called '{name}'", "rename or remove one of them");
            }
        }

        return found;
    }

    /// <summary>Marks a column as asked for, and returns it.</summary>
    public int Use(int column)
    {
        used[column] = true;
        return column;
    }

    public int Required(string name) => Optional(name) ?? throw Lacks(name);

    /// <summary>The fault of a column that is not there.</summary>
    public InputException Lacks(string name)
    {
        if (IsNumbered)
        {
            return CellNumbers.TryParse(name, out _)
                ? new InputException(At, $"there is no column {name}: the first row has {Width.ToText()} cells", "check the positions")
                : new InputException(At, $"no column is given for '{name}'", "give its position under 'columns'");
        }

        if (IsRow && cells.Count(cell => CellNumbers.TryParse(cell, out _)) > Width / 2)
        {
            return new InputException(At, $"there is no column '{name}', and this row of numbers is no header", NoHeader);
        }

        string known = Names.OneOf(name, cells.Where(cell => cell.Length > 0).Select(cell => Records.Show(cell)[1..^1]));
        return new InputException(At, $"there is no column '{name}'", $"add it to the header, or name another under 'columns'; {known}");
    }

    /// <summary>Whether the current row is this header again, as in logs that were joined end to end.</summary>
    public bool IsRepeatedBy(Records records)
    {
        if (!IsRow)
        {
            return false;
        }

        for (int column = 0; column < Width; column++)
        {
            if (!records[column].Equals(cells[column], StringComparison.OrdinalIgnoreCase))
            {
                return false;
            }
        }

        // pandas calls unnamed columns 0, 1, 2, and a row of data may hold just those numbers.
        return !cells.Take(Width).All(cell => CellNumbers.TryParse(cell, out _));
    }

    private bool Has(string name) => cells.Any(cell => Matches(cell, name));

    private void RefuseDataAbove(List<(int Line, string[] Cells)> above)
    {
        foreach ((int line, string[] row) in above)
        {
            if (row.Length >= Width && Enumerable.Range(0, Width).All(
                column => !known.Any(name => Matches(cells[column], name)) || CellNumbers.TryParse(row[column], out _)))
            {
                throw new InputException(
                    At with { Line = line }, "this row of numbers stands above the header", $"move the header to the top; or {NoHeader}");
            }
        }
    }
}
