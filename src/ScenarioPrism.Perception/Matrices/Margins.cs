namespace ScenarioPrism.Perception;

/// <summary>Drops a last row and a last column of totals from a matrix, once they are seen to be the sums.</summary>
internal sealed class Margins(string path, MatrixAxis rows, MatrixAxis columns)
{
    // Shares are saved in single floats at worst. Counts must agree exactly.
    private const double Closeness = 1e-6;

    public static bool IsWord(string cell) =>
        Text.Words(cell) is [.., "ALL" or "TOTAL" or "TOTALS" or "SUM" or "SUPPORT" or "\u03A3"] and { Length: <= 2 } || cell == "\u2211";

    /// <param name="lines">The matrix with its labels, from which the totals are removed.</param>
    /// <param name="left">Its first column.</param>
    public void Drop(List<MatrixLine> lines, int left)
    {
        int last = lines.Max(line => line.Cells.Length) - 1;
        if (lines.Count < 2 || last <= left)
        {
            return;
        }

        bool hasHeader = !MatrixLine.IsNumber(lines[0][last]) || (!MatrixLine.IsNumber(lines[0][left]) && !rows.IsLabel(lines[0][left]));
        bool hasStub = lines.Skip(1).Any(line => !MatrixLine.IsNumber(line[left])) || (hasHeader && !columns.IsLabel(lines[0][left]));
        (int top, int first) = (hasHeader ? 1 : 0, left + (hasStub ? 1 : 0));
        bool namesColumn = hasHeader && IsWord(lines[0][last]) && !columns.IsLabel(lines[0][last]);
        bool namesRow = hasStub && IsWord(lines[^1][left]) && !rows.IsLabel(lines[^1][left]);

        // Totals with no label are known by both being there and adding up, which the counts of a further class would not.
        bool mayBeUnnamed = !hasHeader && !hasStub && lines.Count == rows.Variable.Count + 1 && last - left == columns.Variable.Count;
        SourcePosition? wrongInColumn = lines[top..^(namesRow && lines[^1][last].Length == 0 ? 1 : 0)]
            .Where(line => !IsSum(line.NumberAt(last), Enumerable.Range(first, last - first).Select(line.NumberAt)))
            .Select(line => (SourcePosition?)new SourcePosition(path, line.Line, last + 1)).FirstOrDefault();
        SourcePosition? wrongInRow = Enumerable.Range(first, last - first + (namesColumn ? 0 : 1))
            .Where(column => !IsSum(lines[^1].NumberAt(column), lines[top..^1].Select(line => line.NumberAt(column))))
            .Select(column => (SourcePosition?)new SourcePosition(path, lines[^1].Line, column + 1)).FirstOrDefault();
        if (((namesColumn ? wrongInColumn : null) ?? (namesRow ? wrongInRow : null)) is SourcePosition at)
        {
            throw new InputException(
                at, "this total is not the sum of its row or column", "check that no class is missing from the matrix, and correct it");
        }

        bool areUnnamed = mayBeUnnamed && wrongInColumn is null && wrongInRow is null;
        if (namesRow || areUnnamed)
        {
            lines.RemoveAt(lines.Count - 1);
        }

        for (int i = 0; i < lines.Count && (namesColumn || areUnnamed); i++)
        {
            lines[i] = lines[i].Without(last);
        }
    }

    // A cell that is no number has a fault of its own, which says more.
    private static bool IsSum(double total, IEnumerable<double> parts) => parts.Any(double.IsNaN)
        ||
        Math.Abs(total - parts.Sum()) <= (parts.All(double.IsInteger) ? 0 : Closeness * total);
}
