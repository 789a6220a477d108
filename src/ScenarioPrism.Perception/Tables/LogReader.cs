using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Counts a table whose rows hold both the true state and the estimate.</summary>
internal static class LogReader
{
    public static CountTable Read(TableSpec.Log spec, Study study, WorkContext work)
    {
        int first = study.State.Count;
        using var rows = LogRows.Open(spec, study, work, first..);
        ValueColumn[] columns = rows.ColumnsOf(first, study.Estimates.Count);
        if (columns.Length == 0)
        {
            throw study.Estimates.Count > 0
                ? rows.Header.Lacks(study.Estimates[0].Name)
                : new InputException(spec.At, "the study has no estimate for this table to give", "declare one under 'estimate'");
        }

        int[] estimates = Array.ConvertAll(columns, column => column.Slot);
        MissingColumns.Check(rows, study, estimates, work.Warn);
        var tally = new Tally(study.Slots, rows.Given, estimates, spec.At, work.Limits);
        int[] values = new int[rows.Given.Length + columns.Length];
        while (rows.Next(values))
        {
            for (int i = 0; i < columns.Length; i++)
            {
                values[rows.Given.Length + i] = columns[i].Read()
                    ?? throw columns[i].InNoBin("widen the outer bins, to inf if need be: dropping a wild estimate would hide a fault");
            }

            tally.Add(values, rows.Count);
        }

        rows.Finish(tally.Samples, work.Warn);
        return tally.ToTable(spec.Path);
    }
}
