using System.Runtime.InteropServices;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Gives the variables under <c>previous</c> their values, from the row before in the same run, kept or not.</summary>
internal sealed class RowHistory
{
    private const int BeforeFirstRow = LogRows.Unreadable + 1;

    private readonly PreviousSpec[] links;
    private readonly LogRows rows;

    // For each run, the source of each link in its last row, and then whether that row was kept.
    private readonly List<int> last = [];
    private RowCount afterUnreadable;
    private long afterKept;
    private long afterDropped;

    public RowHistory(TableSpec.Log spec, Study study, LogRows rows, int[] estimates)
    {
        (links, this.rows) = ([.. spec.Previous], rows);
        if (rows.HasCounts)
        {
            throw new InputException(
                links[0].At, $"'{spec.Path}' has counts, so its rows are not frames in time order", "give the raw log for 'previous'");
        }

        if (Array.Find(links, link => !rows.Given.Contains(link.Source) && !estimates.Contains(link.Source)) is PreviousSpec stray)
        {
            throw new InputException(
                stray.At, $"'{spec.Path}' does not give '{study.Slots[stray.Source].Name}'", "name its column under 'columns'");
        }
    }

    /// <summary>Fills in a row's slots. False if it is no sample: it is not kept, or has nothing to look back at.</summary>
    public bool Complete(Span<int> slots, LogRow row)
    {
        int width = links.Length + 1;
        while (last.Count < (row.Run + 1) * width)
        {
            last.Add(BeforeFirstRow);
        }

        Span<int> before = CollectionsMarshal.AsSpan(last).Slice(row.Run * width, width);
        bool isFirst = before[..^1].Contains(BeforeFirstRow);
        bool isUnknown = before.Contains(LogRows.Unreadable);
        bool followsKept = before[^1] == 1;
        for (int i = 0; i < links.Length; i++)
        {
            slots[links[i].Slot] = before[i];
        }

        for (int i = 0; i < links.Length; i++)
        {
            before[i] = slots[links[i].Source];
        }

        before[^1] = row.IsKept ? 1 : 0;
        if (!row.IsKept || isFirst)
        {
            return false;
        }

        afterUnreadable = isUnknown ? afterUnreadable.With(row.Line) : afterUnreadable;
        afterKept += followsKept ? 1 : 0;
        afterDropped += followsKept ? 0 : 1;
        return !isUnknown;
    }

    /// <summary>Call it after the last row.</summary>
    public void Finish()
    {
        if (afterUnreadable.Rows > 0)
        {
            rows.Warn(
                WarningCode.SkippedRows,
                $"skipped {afterUnreadable}, since the row before has no value for 'previous' to take",
                "give that row's cell a value, a bin or a 'blank'");
        }

        // A recording may pass from one condition to the next, but not at every third frame.
        if (2 * afterDropped > afterKept)
        {
            rows.Warn(
                WarningCode.MixedRuns,
                $"{afterDropped.ToGroupedText()} of {(afterDropped + afterKept).ToGroupedText()} rows "
                + "take 'previous' from a row that is not kept",
                "if the log interleaves recordings, let 'runs' name a column that tells them all apart");
        }
    }
}
