using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>
/// Looks for a column of counts under any name. Read as a log, a count table would make every mistake as likely as the right answer.
/// Its sign is its shape: no pair of state and estimate repeats, and a column that nothing reads holds numbers.
/// </summary>
internal sealed class UnreadCounts
{
    // A count table that is also split by something unread, such as the weather, repeats each pair a few times.
    private const int MostRepeats = 50;

    private readonly LogRows rows;
    private readonly List<Suspect> suspects;
    private bool pairsRepeat;
    private long rowCount;

    public UnreadCounts(TableSpec.Log spec, LogRows rows, Study study)
    {
        this.rows = rows;
        IReadOnlyList<string> names = rows.Header.Cells;
        suspects = rows.HasCounts || spec.Previous.Count > 0 ? [] : [.. Enumerable.Range(0, names.Count)
            .Where(column => !rows.Header.IsUsed(column) && rows.Records.MayHoldNumbers(column)
                && !study.Slots.Any(variable => variable.Name == names[column]))
            .Select(column => new Suspect(column, names[column]))];
    }

    /// <summary>Call it for each row that was counted.</summary>
    public void Note(bool pairsRepeat)
    {
        if (suspects.Count == 0)
        {
            return;
        }

        this.pairsRepeat = pairsRepeat;
        rowCount++;
        for (int i = suspects.Count - 1; i >= 0; i--)
        {
            Suspect suspect = suspects[i];
            if ((pairsRepeat && !suspect.IsNamedLikeCounts) || suspect.Column >= rows.Records.Count
                || !suspect.Take(rows.Records[suspect.Column]))
            {
                suspects.RemoveAt(i);
            }
        }
    }

    /// <summary>Refuses a column that looks just like counts or shares, and warns of one that could be them.</summary>
    public void Finish(CountTable table, Action<StudyWarning> warn)
    {
        bool IsShares(Suspect suspect) => Array.Exists(
            [1, 100, table.Rows.Count, 100 * table.Rows.Count], whole => Math.Abs(suspect.Sum - whole) <= 0.001 * whole);
        if (rowCount < 2 || rowCount > (long)MostRepeats * table.Rows.Sum(row => row.Cells.Length))
        {
            return;
        }

        // A column of ones would change nothing, and pandas writes its index first, with no name.
        foreach (Suspect suspect in suspects.Where(suspect => suspect.Sum > 0 && !(suspect.IsConstant && suspect.Sum == rowCount)
            && suspect is not { Column: 0, Name: "" or "Unnamed: 0", IsWhole: true }))
        {
            SourcePosition at = rows.Header.At with { Column = rows.Header.At.Line == 0 ? 0 : suspect.Column + 1 };
            string name = rows.Header.IsNumbered ? suspect.Name : Records.Show(suspect.Name);
            string cause = $"the column {name} is not read, and looks like counts"
                + (pairsRepeat ? "" : ": no pair of state and estimate repeats") + ". Without it each row is one sample";
            string remedy = suspect.Name.Length == 0 ? "head it 'count'; if it is something else, name it and list it under 'ignore'"
                : $"add \"columns: {{count: {name}}}\"; only if each row is one sample, add \"ignore: [{name}]\"";
            if (!pairsRepeat && (suspect.IsWhole ? !suspect.IsRising && !suspect.IsConstant : IsShares(suspect)))
            {
                throw new InputException(at, cause, remedy);
            }

            if (!pairsRepeat || (suspect.IsWhole && !suspect.IsRising))
            {
                warn(new StudyWarning(WarningCode.CountsColumn, at, cause, remedy));
            }
        }
    }

    private sealed class Suspect(int column, string name)
    {
        private double? last;

        public int Column => column;

        public string Name => name;

        public bool IsNamedLikeCounts { get; } =
            string.Concat(Text.Words(name)) is "SIZE" or "LEN" or "TOTAL" or "NUM" or "OCCURRENCES" or "GROUPCOUNT" or "NSAMPLES" or "0";

        public double Sum { get; private set; }

        public bool IsWhole { get; private set; } = true;

        public bool IsConstant { get; private set; } = true;

        /// <summary>Whether it rises from row to row, as the numbers and times of frames do.</summary>
        public bool IsRising { get; private set; } = true;

        /// <summary>False if the cell shows that the column holds no counts.</summary>
        public bool Take(ReadOnlySpan<char> cell)
        {
            // pandas leaves the cell empty for a pair that never occurred.
            double number = 0;
            if (!Cells.IsBlank(cell) && (!CellNumbers.TryParse(cell.TrimEnd("% "), out number) || number < 0))
            {
                return false;
            }

            Sum += number;
            IsWhole &= number == Math.Floor(number);
            IsConstant &= last is null || number == last;
            IsRising &= last is null || number > last;
            last = number;
            return true;
        }
    }
}
