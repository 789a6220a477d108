using Fractions;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Reads a confusion matrix of counts, or of probabilities if any entry is not a whole number.</summary>
internal static class MatrixReader
{
    // Each share that is divided and saved in single floats is off by at most three roundings of 2^-24, and so is their sum.
    private static readonly Fraction Slack = new(3, 10_000_000);

    private static readonly Comparer<int[]> ByValues = Comparer<int[]>.Create((a, b) => a.SequenceCompareTo(b));

    public static CountTable Read(TableSpec.Matrix spec, Study study, WorkContext work)
    {
        (var rows, var columns) = (new MatrixAxis(study, spec.RowSlot), new MatrixAxis(study, spec.ColumnSlot));
        using Records records = TableFile.Open(spec, work, cell => MatrixLine.IsNumber(cell) || columns.Values.TryName(cell, out _));
        var layouts = new MatrixLayouts(spec.Path, rows, columns, records.IsBare, work.Warn);
        int[] given = [Math.Min(spec.RowSlot, spec.ColumnSlot)];
        int[] estimates = [.. spec.Blocks.Append(Math.Max(spec.RowSlot, spec.ColumnSlot)).Order()];
        var numbers = new CellNumbers(records);
        List<Entry> entries = [];
        int[] slots = new int[study.Slots.Count];
        foreach (MatrixLayout layout in MatrixBlocks.Read(Lines(records, spec, work.Limits), spec, study, layouts, slots))
        {
            foreach ((SourcePosition at, int row, int column, Fraction number, bool isPercent) in layout.Numbers(numbers))
            {
                (slots[spec.RowSlot], slots[spec.ColumnSlot]) = (row, column);
                entries.Add(new Entry(at, slots[given[0]], Array.ConvertAll(estimates, slot => slots[slot]), number, isPercent));
            }
        }

        numbers.CheckUnambiguous();
        if (entries.Count == 0)
        {
            throw new InputException(new SourcePosition(spec.Path), "the matrix has no samples", "fill in the counts");
        }

        if (entries.Exists(entry => entry.IsPercent || !entry.Number.Denominator.IsOne))
        {
            Entry[][] byTruth = [.. entries.GroupBy(entry => entry.Truth).OrderBy(row => row.Key).Select(row => row.ToArray())];
            CountRow[] shares = Array.ConvertAll(byTruth, row => Shares(row, study.Slots[given[0]]));
            if (byTruth.Select(row => (Sum(row) - Fraction.One).Abs()).Where(miss => !miss.IsZero).ToArray() is [_, ..] misses)
            {
                work.Warn(new StudyWarning(
                    WarningCode.Rescaled,
                    new SourcePosition(spec.Path),
                    $"the probabilities of {misses.Length.ToText()} true value(s) miss 1 by at most "
                    + $"{misses.Max().ToNearest().ToRoughText()}, and are divided by their sum",
                    "give the counts instead"));
            }

            return new CountTable(spec.Path, fingerprint: null, given, estimates, shares);
        }

        var tally = new Tally(study.Slots, given, estimates, spec.At, work.Limits);
        entries.ForEach(entry => tally.Add([entry.Truth, .. entry.Estimate], (long)entry.Number.Numerator));
        return tally.ToTable(spec.Path);
    }

    private static List<MatrixLine> Lines(Records records, TableSpec spec, Limits limits)
    {
        if (records.ColumnNames is not null)
        {
            throw new InputException(
                spec.At, $"'{spec.Path}' is a table of named columns, not a matrix",
                "give it as 'file', or save the matrix as CSV or .npy");
        }

        limits.Check(Limit.FileSize, records.Progress.All, spec.At, $"'{spec.Path}'");
        List<MatrixLine> lines = [];
        long cellCount = 0;
        while (records.Next())
        {
            // A row costs as much memory as a few cells.
            limits.Check(Limit.TableCells, cellCount += records.Count + 2, spec.At, $"'{spec.Path}'");
            string[] cells = records.Copy();
            cells = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
            lines.Add(
                new MatrixLine(
                    records.Line, cells, records.Separator == ' ' && cells[0].StartsWith('#') && !cells.Any(MatrixLine.IsNumber)));
        }

        return lines;
    }

    private static Fraction Sum(Entry[] row) => row.Aggregate(Fraction.Zero, (total, entry) => total + entry.Number);

    private static CountRow Shares(Entry[] row, Variable truth)
    {
        Fraction sum = Sum(row);
        return (sum - Fraction.One).Abs() <= Slack
            ? new CountRow(
                [row[0].Truth],
                [.. row.GroupBy(entry => string.Join(' ', entry.Estimate), (_, same) => same.ToArray())
                    .OrderBy(same => same[0].Estimate, ByValues).Select(same => new CountCell(same[0].Estimate, 0, Sum(same) / sum))],
                null)
            : throw new InputException(
                row[0].At,
                "the matrix is not of whole counts, "
                + $"yet the probabilities for {truth.Name}={truth.Display(row[0].Truth)} sum to {sum.ToNearest().ToText()}",
                "give the counts, or unrounded probabilities that sum to 1 for each true value");
    }

    private sealed record Entry(SourcePosition At, int Truth, int[] Estimate, Fraction Number, bool IsPercent);
}
