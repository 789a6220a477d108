using Fractions;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Reads a confusion matrix of counts, or of probabilities if any entry is not a whole number.</summary>
internal static class MatrixReader
{
    // What a program that divides in doubles may miss 1 by; PRISM allows the same.
    private static readonly Fraction Slack = new(1, 1_000_000_000_000);

    public static CountTable Read(TableSpec.Matrix spec, Study study, WorkContext work)
    {
        (Variable rows, Variable columns) = (study.Slots[spec.RowSlot], study.Slots[spec.ColumnSlot]);
        using var records = Records.Open(spec, work.Limits, MatrixLayout.IsNumber);
        var layout = MatrixLayout.Find(Lines(records, spec, work.Limits), spec, rows, columns);
        List<Entry> entries = Entries(layout, records, transposed: spec.RowSlot > spec.ColumnSlot, $"{rows.Name} against {columns.Name}");
        int[] given = [Math.Min(spec.RowSlot, spec.ColumnSlot)];
        int[] estimates = [Math.Max(spec.RowSlot, spec.ColumnSlot)];
        if (entries.Count == 0)
        {
            throw new InputException(new SourcePosition(spec.Path), "the matrix has no samples", "fill in the counts");
        }

        if (entries.Exists(entry => entry.IsPercent || !entry.Number.Denominator.IsOne))
        {
            Entry[][] byTruth = [.. entries.GroupBy(entry => entry.Truth).OrderBy(row => row.Key).Select(row => row.ToArray())];
            CountRow[] shares = Array.ConvertAll(byTruth, row => Shares(row, study.Slots[given[0]]));
            if (byTruth.Count(row => Sum(row) != Fraction.One) is int missing and > 0)
            {
                work.Warn(new StudyWarning(
                    WarningCode.Rescaled,
                    new SourcePosition(spec.Path),
                    $"the probabilities of {missing.ToText()} true value(s) miss 1 by at most 1e-12, and are divided by their sum",
                    "give the counts instead"));
            }

            return new CountTable(spec.Path, fingerprint: null, given, estimates, shares);
        }

        var tally = new Tally(study.Slots, given, estimates, spec.At, work.Limits);
        entries.ForEach(entry => tally.Add([entry.Truth, entry.Estimate], (long)entry.Number.Numerator));
        return tally.ToTable(spec.Path);
    }

    private static List<MatrixLine> Lines(Records records, TableSpec spec, Limits limits)
    {
        limits.Check(Limit.FileSize, records.Progress.All, spec.At, $"'{spec.Path}'");
        List<MatrixLine> lines = [];
        long cellCount = 0;
        while (records.Next())
        {
            // A row costs as much memory as a few cells.
            limits.Check(Limit.TableCells, cellCount += records.Count + 2, spec.At, $"'{spec.Path}'");
            string[] cells = records.Cells();
            cells = cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
            lines.Add(
                new MatrixLine(
                    records.Line, cells, records.Separator == ' ' && cells[0].StartsWith('#') && !cells.Any(MatrixLayout.IsNumber)));
        }

        return lines;
    }

    private static List<Entry> Entries(MatrixLayout layout, Records records, bool transposed, string name)
    {
        var numbers = new CellNumbers(records);
        List<Entry> entries = [];
        foreach ((MatrixLine line, int row) in layout.Lines.Zip(layout.RowValues))
        {
            for (int i = 0; i < layout.ColumnValues.Length; i++)
            {
                (int column, int value) = (layout.FirstColumn + i, layout.ColumnValues[i]);
                var at = new SourcePosition(records.Path, line.Line, column + 1);
                bool isPercent = line[column].EndsWith('%');
                ReadOnlySpan<char> text = line[column].AsSpan(0, line[column].Length - (isPercent ? 1 : 0)).TrimEnd();
                if (!CellNumbers.TryParseExactly(text, out Fraction number) || number.IsNegative
                    || number > new Fraction(Tally.MostSamples))
                {
                    throw CellNumbers.NotA("a count or a probability", line[column], name, at);
                }

                numbers.Note(text, line.Line, column, mayBeLarge: !isPercent);
                if (!number.IsZero)
                {
                    entries.Add(
                        new Entry(at, transposed ? value : row, transposed ? row : value, isPercent ? number / 100 : number, isPercent));
                }
            }
        }

        numbers.CheckUnambiguous();
        return entries;
    }

    private static Fraction Sum(Entry[] row) => row.Aggregate(Fraction.Zero, (total, entry) => total + entry.Number);

    private static CountRow Shares(Entry[] row, Variable truth)
    {
        Fraction sum = Sum(row);
        return (sum - Fraction.One).Abs() <= Slack
            ? new CountRow(
                [row[0].Truth],
                [.. row.OrderBy(entry => entry.Estimate).Select(entry => new CountCell([entry.Estimate], 0, entry.Number / sum))],
                null)
            : throw new InputException(
                row[0].At,
                "the matrix is not of whole counts, "
                + $"yet the probabilities for {truth.Name}={truth.Format(row[0].Truth)} sum to {sum.ToNearest().ToText()}",
                "give the counts, or unrounded probabilities that sum to 1 for each true value");
    }

    private sealed record Entry(SourcePosition At, int Truth, int Estimate, Fraction Number, bool IsPercent);
}
