using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Counts a table whose rows hold both the true state and the estimate.</summary>
internal static class LogReader
{
    public static CountTable Read(TableSpec.Log spec, Study study, WorkContext work)
    {
        using var rows = LogRows.Open(spec, study, work, study.State.Count..);
        if (rows.Estimates.Length == 0)
        {
            throw study.Estimates.Count > 0
                ? rows.Header.Lacks(study.Estimates[0].Name)
                : new InputException(spec.At, "the study has no estimate for this table to give", "declare one under 'estimate'");
        }

        var tally = new LogTally(spec, study, rows, Array.ConvertAll(rows.Estimates, column => column.Slot), work);
        var unreadCounts = new UnreadCounts(spec, rows, study);
        int[] slots = new int[study.Slots.Count];
        while (rows.Next(slots))
        {
            tally.Add(slots, rows.Current);
            unreadCounts.Note(pairsRepeat: tally.Samples > tally.Pairs);
        }

        CountTable table = tally.ToTable();
        unreadCounts.Finish(table, work.Warn);
        return table;
    }
}
