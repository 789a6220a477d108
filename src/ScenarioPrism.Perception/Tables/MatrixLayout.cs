using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>A row of a matrix file, up to its last filled cell. Prose is a sentence that the separator happens to cut up.</summary>
internal sealed record MatrixLine(int Line, string[] Cells, bool IsProse)
{
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Where the numbers of a confusion matrix stand in its file, and which values their rows and columns are for.</summary>
/// <param name="Lines">The rows of numbers.</param>
/// <param name="FirstColumn">The column of the first number.</param>
/// <param name="RowValues">A value for each row.</param>
/// <param name="ColumnValues">A value for each column of numbers.</param>
internal sealed record MatrixLayout(List<MatrixLine> Lines, int FirstColumn, int[] RowValues, int[] ColumnValues)
{
    private const string AddLabels = "label the rows and columns with their values, and leave the corner empty";

    public static bool IsNumber(string cell) => CellNumbers.TryParse(cell.AsSpan().TrimEnd("% "), out _);

    public static MatrixLayout Find(List<MatrixLine> all, TableSpec.Matrix spec, Variable rows, Variable columns)
    {
        List<MatrixLine> lines = [.. all.SkipWhile(line => IsTitle(line, columns))];
        if (lines.Count == 0)
        {
            throw new InputException(
                new SourcePosition(spec.Path), "the file holds no matrix", "give a row of numbers for each true value");
        }

        int left = lines.Min(line => Array.FindIndex(line.Cells, cell => cell.Length > 0));
        int right = lines.Max(line => line.Cells.Length);
        MendCorner(lines, left, right, rows);
        (bool hasHeader, bool hasStub) = FindLabels(lines, left, right, rows, columns);
        int first = left + (hasStub ? 1 : 0);
        List<MatrixLine> body = lines[(hasHeader ? 1 : 0)..];
        if (hasHeader && hasStub && Header.Matches(lines[0][left], columns.Name))
        {
            throw new InputException(
                new SourcePosition(spec.Path, lines[0].Line, left + 1),
                $"the file's rows are for '{columns.Name}', but the study says that they are for '{rows.Name}'",
                "swap 'rows' and 'columns' in the study");
        }

        SourcePosition At(MatrixLine line, int column) => new(spec.Path, line.Line, column + 1);
        (string, SourcePosition)[] top =
            [.. Enumerable.Range(first, right - first).Select(column => (lines[0][column], At(lines[0], column)))];
        (string, SourcePosition)[] side = [.. body.Select(line => (line[left], At(line, left)))];
        return body.Count > 0 && top.Length > 0
            ? new MatrixLayout(
                body,
                first,
                hasStub ? Labels(side, rows) : InOrder(side, rows, "rows"),
                hasHeader ? Labels(top, columns) : InOrder(top, columns, "columns"))
            : throw new InputException(
                At(lines[0], left), "the matrix has labels but no numbers", "give a row of numbers for each true value");
    }

    private static void MendCorner(List<MatrixLine> lines, int left, int right, Variable rows)
    {
        string[] top = lines[0].Cells;
        if (lines.Count > 2 && lines[1].Cells is [var name] && Header.Matches(name, rows.Name))
        {
            // pandas can put the name of the columns in the corner, and that of the rows on a line of its own.
            lines[0] = lines[0] with { Cells = ["", .. top[1..]] };
            lines.RemoveAt(1);
        }
        else if (top[left].Length > 0 && top.Length == right - 1 && lines.Count == rows.Count + 1)
        {
            // R writes no corner cell, so its labels stand one column too far left.
            lines[0] = lines[0] with { Cells = [.. top[..left], "", .. top[left..]] };
        }
    }

    // Labels are told from numbers by an empty or worded corner, by being words, or by one row or column too many.
    private static (bool OnTop, bool OnTheLeft) FindLabels(List<MatrixLine> lines, int left, int right, Variable rows, Variable columns)
    {
        // In a grid of just the right size, a word or a gap is a bad cell, unless the rest of the top row can be labels.
        if (lines.Count == rows.Count && right - left == columns.Count
            && !lines[0].Cells.Skip(left + 1).All(cell => IsLabel(cell, columns)))
        {
            return (false, false);
        }

        string corner = lines[0][left];
        bool worded = !IsNumber(lines[^1][left]) && lines[^1][left].Length > 0;
        bool cornered = !IsNumber(corner) && lines[0].Cells.Skip(left + 1).All(IsNumber) && !worded;
        bool onTop = cornered || corner.Length == 0 || !IsNumber(lines[0][right - 1]) || lines.Count == rows.Count + 1;
        return (onTop, cornered || corner.Length == 0 || worded || right - left == columns.Count + 1);
    }

    // Words that span the matrix may be labels in an order of their own, so they are never passed over.
    private static bool IsTitle(MatrixLine line, Variable columns)
    {
        string[] filled = [.. line.Cells.Where(cell => cell.Length > 0)];
        return filled.Length == 1 ? !IsNumber(filled[0]) && !(columns.Count == 1 && IsLabel(filled[0], columns))
            : filled.Length < columns.Count ? !filled.Skip(1).All(cell => IsNumber(cell) || IsLabel(cell, columns))
            : line.IsProse;
    }

    private static bool IsLabel(string cell, Variable variable) => CellNumbers.TryParseWhole(Bare(cell), out long value)
        ? value >= variable.Low && value <= variable.High
        : variable.IsBool && Text.Truth(cell) is not null;

    // "pred 2", "cte=2" and R's "X2" are labels for 2.
    private static string Bare(string label)
    {
        int start = label.AsSpan().IndexOfAnyInRange('0', '9');
        start -= start > 0 && label[start - 1] is '-' or '\u2212' ? 1 : 0;
        return start > 0 && char.IsLetter(label[0]) && label[start - 1] != '.' ? label[start..] : label;
    }

    private static int[] Labels((string Text, SourcePosition At)[] cells, Variable variable)
    {
        HashSet<int> seen = [];
        return Array.ConvertAll(cells, cell => ValueColumn.Parse(Bare(cell.Text), variable, cell.At) is var value && seen.Add(value)
            ? value
            : throw new InputException(
                cell.At, $"the label {Records.Show(cell.Text)} is repeated, or the matrix is too large for {variable.Name}", AddLabels));
    }

    private static int[] InOrder((string Text, SourcePosition At)[] cells, Variable variable, string what)
    {
        if (cells.Length != variable.Count)
        {
            throw new InputException(
                cells[0].At,
                $"the matrix has {cells.Length.ToText()} {what} and no labels for them, but {variable.Name} is {variable.RangeText}",
                $"give one for each value, or {AddLabels}");
        }

        int[] values = [.. Enumerable.Range(variable.Low, cells.Length)];
        return cells.Length > 2 && cells.Select(cell => cell.Text).SequenceEqual(values.Select(value => value.ToText()))
            ? throw new InputException(cells[0].At, $"these numbers may be counts, or labels for the {what}", AddLabels)
            : values;
    }
}
