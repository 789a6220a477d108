namespace ScenarioPrism.Perception;

/// <summary>Tells the titles, labels and numbers of a confusion matrix apart.</summary>
/// <param name="path">The file.</param>
/// <param name="rows">What the study says that the rows are.</param>
/// <param name="columns">What it says that the columns are.</param>
/// <param name="isBare">Whether the format holds numbers alone.</param>
/// <param name="warn">Gets the readings that are likely but not sure.</param>
internal sealed class MatrixLayouts(string path, MatrixAxis rows, MatrixAxis columns, bool isBare, Action<StudyWarning> warn)
{
    private const string AddLabels = "label the rows and columns with their values, and leave the corner empty";

    private readonly Orientation orientation = new(path, rows, columns, warn);

    public long Height => rows.Variable.Count;

    private long Width => columns.Variable.Count;

    // Words that span the matrix may be labels in an order of their own, so they are never passed over.
    public bool IsTitle(MatrixLine line) => !isBare && line.Filled is var filled && (filled.Length == 1
        ? !MatrixLine.IsNumber(filled[0]) && !(Width == 1 && columns.IsLabel(filled[0]))
        : filled.Length < Width ? !filled.Skip(1).All(cell => MatrixLine.IsNumber(cell) || columns.IsLabel(cell) || Margins.IsWord(cell))
        : line.IsProse);

    public void Warn(MatrixLine line, string cause, string remedy) =>
        warn(new StudyWarning(WarningCode.MatrixLabels, new SourcePosition(path, line.Line), cause, remedy));

    public MatrixLayout Find(List<MatrixLine> all)
    {
        List<MatrixLine> lines = orientation.WithoutTitles(all, IsTitle);
        if (lines.Count == 0)
        {
            throw new InputException(new SourcePosition(path), "the file holds no matrix", "give a row of numbers for each true value");
        }

        int left = lines.Min(line => Array.FindIndex(line.Cells, cell => cell.Length > 0));
        MendCorner(lines, left);
        new Margins(path, rows, columns).Drop(lines, left);
        int right = lines.Max(line => line.Cells.Length);
        (bool hasHeader, bool hasStub) = FindLabels(lines, left, right);
        int first = left + (hasStub ? 1 : 0);
        List<MatrixLine> body = lines[(hasHeader ? 1 : 0)..];
        (string Text, SourcePosition At)[] top =
            [.. Enumerable.Range(first, Math.Max(0, right - first)).Select(column => (lines[0][column], At(lines[0], column)))];
        (string Text, SourcePosition At)[] side = [.. body.Select(line => (line[left], At(line, left)))];
        if (body.Count == 0 || top.Length == 0)
        {
            throw new InputException(
                At(lines[0], left), "the matrix has labels but no numbers", "give a row of numbers for each true value");
        }

        orientation.Check(hasStub ? side : [], hasHeader ? top : [], hasHeader && hasStub ? lines[0][left] : "", At(lines[0], left));
        return new MatrixLayout(
            $"{rows.Variable.Name} against {columns.Variable.Name}",
            body,
            first,
            hasStub ? Labels(side, rows) : InOrder(side, rows.Variable, "rows"),
            hasHeader ? Labels(top, columns) : InOrder(top, columns.Variable, "columns"));
    }

    private static int[] Labels((string Text, SourcePosition At)[] cells, MatrixAxis axis)
    {
        // Classes that share a value, such as 'car' and 'van', add up.
        HashSet<(int, string)> seen = [];
        return Array.ConvertAll(cells, cell =>
            axis.ValueOf(cell.Text, cell.At) is var value && seen.Add((value, axis.Values.TryName(cell.Text, out _) ? cell.Text : ""))
                ? value
                : throw new InputException(
                    cell.At,
                    $"the label {Records.Show(cell.Text)} is repeated, or the matrix is too large for {axis.Variable.Name}",
                    AddLabels));
    }

    private static bool CountsUp(IEnumerable<string> cells, MatrixAxis axis) =>
        cells.Select(cell => (long?)axis.Split(cell)?.Value).Index().All(label => label.Item == axis.Variable.Low + label.Index);

    private SourcePosition At(MatrixLine line, int column) => new(path, line.Line, column + 1);

    private void MendCorner(List<MatrixLine> lines, int left)
    {
        string[] top = lines[0].Cells;
        if (lines.Count > 2 && lines[1].Cells is [var name] && !rows.IsLabel(name)
            && (Header.Matches(name, rows.Variable.Name) || rows.SpeaksOfTruth(name) is not null))
        {
            // pandas can put the name of the columns in the corner, and that of the rows on a line of its own.
            orientation.Check(rows, name, At(lines[1], 0));
            lines[0] = lines[0] with { Cells = ["", .. top[1..]] };
            lines.RemoveAt(1);
        }
        else if (!isBare && lines[0][left].Length > 0 && top.Length == lines.Max(line => line.Cells.Length) - 1
            && lines.Count == Height + (Margins.IsWord(lines[^1][left]) ? 2 : 1))
        {
            // R writes no corner cell, so its labels stand one column too far left.
            lines[0] = lines[0] with { Cells = [.. top[..left], "", .. top[left..]] };
        }
    }

    // Labels are told from numbers by an empty or worded corner, by being words, or by one row or column too many.
    private (bool OnTop, bool OnTheLeft) FindLabels(List<MatrixLine> lines, int left, int right)
    {
        if (isBare || lines.TrueForAll(line => line.Cells.Length == right && line.Cells.Skip(left).All(MatrixLine.IsNumber)))
        {
            return LabelsAmongNumbers(lines, left, right);
        }

        // In a grid of just the right size, a word or a gap is a bad cell, unless the rest of the top row can be labels.
        if (lines.Count == Height && right - left == Width && !lines[0].Cells.Skip(left + 1).All(columns.IsLabel))
        {
            return (false, false);
        }

        string corner = lines[0][left];
        bool worded = !MatrixLine.IsNumber(lines[^1][left]) && lines[^1][left].Length > 0;
        bool cornered = !MatrixLine.IsNumber(corner) && lines[0].Cells.Skip(left + 1).All(MatrixLine.IsNumber) && !worded;
        bool onTop = cornered || corner.Length == 0 || !MatrixLine.IsNumber(lines[0][right - 1]) || lines.Count == Height + 1;
        bool namedCorner =
            onTop && !MatrixLine.IsNumber(corner) && !columns.IsLabel(corner) && lines[0].Cells.Skip(left + 1).All(columns.IsLabel);
        return (onTop, cornered || corner.Length == 0 || worded || namedCorner || right - left == Width + 1);
    }

    // An extra row or column of numbers may be labels, or the counts of a class that the study lacks, such as 'background'.
    private (bool OnTop, bool OnTheLeft) LabelsAmongNumbers(List<MatrixLine> lines, int left, int right)
    {
        (bool onTop, bool onTheLeft) = (lines.Count == Height + 1, right - left == Width + 1);
        if (lines.Count == Height && right - left == Width)
        {
            return (false, false);
        }

        string[] top = onTop ? lines[0].Cells[Math.Min(lines[0].Cells.Length, left + (onTheLeft ? 1 : 0))..] : [];
        string[] side = onTheLeft ? [.. lines.Skip(onTop ? 1 : 0).Select(line => line[left])] : [];
        bool arePlain = CountsUp(top, columns) && CountsUp(side, rows) && Math.Max(top.Length, side.Length) > 2;
        string sizes = $"the matrix is {lines.Count.ToText()} by {(right - left).ToText()}, "
            + $"but {rows.Variable.Name} against {columns.Variable.Name} is {Height.ToGroupedText()} by {Width.ToGroupedText()}";
        string remedy = "if it has a further class, such as background or missed, give the variables a value for it, since to cut it off "
            + $"would hide those mistakes; {(isBare ? "else check the ranges" : $"else {AddLabels}")}";
        string? misfit = !onTheLeft && right - left != Width ? $"{(right - left).ToText()} columns"
            : !onTop && lines.Count != Height ? $"{lines.Count.ToText()} rows" : null;
        if (isBare || misfit is not null || (onTop && onTheLeft && !(arePlain && lines[0].NumberAt(left) == 0)))
        {
            throw new InputException(At(lines[0], left), sizes + (misfit is null ? "" : $": it has {misfit} and no labels"), remedy);
        }

        try
        {
            Labels([.. top.Select((label, i) => (label, At(lines[0], right - top.Length + i)))], columns);
            Labels([.. side.Select((label, i) => (label, At(lines[lines.Count - side.Length + i], left)))], rows);
        }
        catch (InputException fault)
        {
            throw new InputException(fault.Diagnostics[0].At, $"{fault.Diagnostics[0].Cause}, so it is no label; {sizes}", remedy);
        }

        if (!arePlain || (onTop && onTheLeft))
        {
            Warn(lines[0], $"{sizes}, so its first {(onTop ? onTheLeft ? "row and column are" : "row is" : "column is")} taken for labels",
                remedy);
        }

        return (onTop, onTheLeft);
    }

    private int[] InOrder((string Text, SourcePosition At)[] cells, Variable variable, string what)
    {
        if (cells.Length != variable.Count)
        {
            throw new InputException(
                cells[0].At,
                $"the matrix has {cells.Length.ToText()} {what} and no labels for them, but {variable.Name} is {variable.RangeText}",
                $"give one for each value, or {AddLabels}");
        }

        int[] values = [.. Enumerable.Range(variable.Low, cells.Length)];
        return !isBare && cells.Length > 2 && cells.Select(cell => cell.Text).SequenceEqual(values.Select(value => value.ToText()))
            ? throw new InputException(cells[0].At, $"these numbers may be counts, or labels for the {what}", AddLabels)
            : values;
    }
}
