using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>
/// A state variable's column and <c>count</c> may be left out, so a misspelt one would change the answer and show no fault.
/// This looks for them among the columns that nothing reads.
/// </summary>
internal static class MissingColumns
{
    private static readonly string[] OtherWordsForCount = ["N", "CNT", "FREQ", "FREQUENCY", "SAMPLES", "WEIGHT", "PROBABILITY", "PROB"];

    public static void Check(LogRows rows, Study study, int[] estimates, Action<StudyWarning> warn)
    {
        int[] unused = [.. rows.Header.Unused.Where(column => !study.Slots.Any(variable => variable.Name == rows.Header.Cells[column]))];
        for (int slot = 0; slot < study.State.Count; slot++)
        {
            if (Array.IndexOf(rows.Given, slot) >= 0)
            {
                continue;
            }

            string name = study.State[slot].Name;
            bool isEstimated = estimates.Any(estimate => Pairing.TruthOf(study, estimate) == slot);
            Refuse(rows.Header, unused, name, cell => Text.IsSlipOf(cell, name) || (isEstimated && Mentions(cell, name)));
            if (isEstimated)
            {
                warn(new StudyWarning(
                    WarningCode.MissingColumn,
                    rows.Header.At,
                    $"there is no column '{name}', so its estimate does not depend on its true value",
                    $"add the column, or name it with \"columns: {{{name}: HEADER}}\""));
            }
        }

        if (!rows.HasCounts)
        {
            Refuse(
                rows.Header, unused, "count", cell => Text.IsSlipOf(cell, "count") || OtherWordsForCount.Contains(cell.ToUpperInvariant()));
        }
    }

    private static bool Mentions(string cell, string name) => Text.Words(cell).AsSpan().IndexOf(Text.Words(name)) >= 0;

    private static void Refuse(Header header, int[] unused, string name, Func<string, bool> isSuspect)
    {
        foreach (int column in unused)
        {
            if (isSuspect(header.Cells[column]))
            {
                string cell = Records.Show(header.Cells[column]);
                throw new InputException(
                    header.At with { Column = column + 1 },
                    $"there is no column '{name}', and {cell} looks as if it were meant for it",
                    $"rename it or add \"columns: {{{name}: {cell}}}\"; if it is something else, add \"ignore: [{cell}]\"");
            }
        }
    }
}
