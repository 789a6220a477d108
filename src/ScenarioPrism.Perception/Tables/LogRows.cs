using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>The rows of a count table or raw log that <c>where</c> and <c>outside</c> keep, each with its true state and count.</summary>
internal sealed class LogRows : IDisposable
{
    private readonly TableSpec.Log spec;
    private readonly Study study;
    private readonly WorkContext work;
    private readonly ValueColumn[] state;
    private readonly RowFilter[] filters;
    private readonly int? countColumn;
    private long matched;
    private (long Rows, int FirstLine) outside;

    private LogRows(TableSpec.Log spec, Study study, WorkContext work, Records records, Header header)
    {
        (this.spec, this.study, this.work, Records, Header, Numbers) = (spec, study, work, records, header, new CellNumbers(records));
        state = ColumnsOf(0, study.State.Count);
        Given = Array.ConvertAll(state, column => column.Slot);
        filters = [.. spec.Where.Select(entry => new RowFilter(records, header.Required(entry.Header), entry.Header, entry.Value))];
        bool countIsVariable = study.State.Concat(study.Estimates).Any(variable => variable.Name == "count")
            && !spec.Columns.Any(column => study.Slots[column.Slot].Name == "count" && column.Header != "count");
        countColumn = spec.CountHeader is { } name ? header.Required(name) : countIsVariable ? null : header.Optional("count");
        foreach (string ignored in spec.Ignored)
        {
            header.Optional(ignored);
        }
    }

    public Records Records { get; }

    public Header Header { get; }

    public CellNumbers Numbers { get; }

    /// <summary>The slots of the state variables that have a column.</summary>
    public int[] Given { get; }

    public bool HasCounts => countColumn is not null;

    /// <summary>How many samples the current row stands for.</summary>
    public long Count { get; private set; }

    /// <summary>The number of rows read so far, kept or not.</summary>
    public long RowsRead { get; private set; }

    /// <summary>Opens the file and finds its header, by a column for one of the variables in <paramref name="neededSlots"/>.</summary>
    public static LogRows Open(TableSpec.Log spec, Study study, WorkContext work, Range neededSlots)
    {
        string[] names =
            [.. study.State.Concat(study.Estimates).Select((variable, slot) => NamedColumn(spec, slot)?.Header ?? variable.Name)];
        string[] known = [.. names.Append(spec.CountHeader ?? "count").Concat(spec.Where.Select(entry => entry.Header)).Distinct()];
        var records = Records.Open(spec, work.Limits, cell => Array.Exists(known, name => Header.Matches(cell, name)));
        try
        {
            return new LogRows(
                spec, study, work, records, Header.Find(records, names[neededSlots] is [_, ..] needed ? needed : known, known));
        }
        catch
        {
            records.Dispose();
            throw;
        }
    }

    /// <summary>The columns of those variables among some slots that have one.</summary>
    public ValueColumn[] ColumnsOf(int firstSlot, int count)
    {
        List<ValueColumn> columns = [];
        IReadOnlyList<Variable> slots = study.Slots;
        for (int slot = firstSlot; slot < firstSlot + count; slot++)
        {
            ColumnSpec? named = NamedColumn(spec, slot);
            string name = slots[slot].Name;
            bool isTaken = name == spec.CountHeader || spec.Ignored.Contains(name)
                || spec.Columns.Any(other => other.Header == name && other.Slot != slot);
            if ((named is not null ? Header.Required(named.Header) : isTaken ? null : Header.Optional(name)) is int column)
            {
                columns.Add(new ValueColumn(Records, Numbers, column, slot, slots[slot], named?.Bins));
            }
        }

        return [.. columns];
    }

    /// <summary>Moves to the next row that is kept, and puts its true state at the start of <paramref name="values"/>.</summary>
    public bool Next(Span<int> values)
    {
        while (Records.Next())
        {
            CheckWidth();
            if (Header.IsRepeatedBy(Records))
            {
                continue;
            }

            if (++RowsRead % 4096 == 0)
            {
                work.Cancellation.ThrowIfCancellationRequested();
            }

            if (PassesFilters() && ReadState(values))
            {
                Count = countColumn is int column ? ReadCount(column) : 1;
                return true;
            }
        }

        return false;
    }

    /// <summary>After the last row: refuses a table with no samples, and tells of the rows that were dropped.</summary>
    public void Finish(long samples, Action<StudyWarning> warn)
    {
        Numbers.CheckUnambiguous();
        if (RowsRead > 0 && matched == 0)
        {
            int last = Array.FindIndex(filters, filter => filter.Advice is not null);
            string advice = (last > 0 ? "in the rows that the earlier entries keep, " : "") + filters[last].Advice;
            throw new InputException(spec.At, $"'where' matches no row of '{spec.Path}'", advice);
        }

        if (samples == 0)
        {
            throw outside.Rows > 0
                ? new InputException(
                    spec.At, $"no sample in '{spec.Path}' has a true state within the bins", "check the bins and the units")
                : new InputException(Header.At, "the table has no samples", "add rows below the header");
        }

        foreach (string doubt in filters.Select(filter => filter.Doubt).OfType<string>())
        {
            warn(new StudyWarning(WarningCode.FilterNearMiss, new SourcePosition(spec.Path), doubt, "correct the cells"));
        }

        if (outside.Rows > 0)
        {
            warn(new StudyWarning(
                WarningCode.SkippedRows,
                new SourcePosition(spec.Path),
                $"skipped {outside.Rows.ToGroupedText()} of {matched.ToGroupedText()} rows, whose true state is in no bin; "
                + $"the first is row {outside.FirstLine.ToText()}",
                "if the system can be in those states, give them bins of their own: the answer says nothing of them"));
        }
    }

    public void Dispose() => Records.Dispose();

    private static ColumnSpec? NamedColumn(TableSpec.Log spec, int slot) => spec.Columns.FirstOrDefault(column => column.Slot == slot);

    // With a cell too many or too few, every later cell may be in the wrong column.
    private void CheckWidth()
    {
        bool fits = Records.Count >= Header.Width;
        for (int column = Header.Width; column < Records.Count; column++)
        {
            fits &= Records.Separator is null || Records[column].IsEmpty;
        }

        if (!fits)
        {
            throw new InputException(
                Records.At(Math.Min(Records.Count, Header.Width)),
                $"this row has {Records.Count.ToText()} cells, but the header names {Header.Width.ToText()}",
                "give each row a cell for each column, and quote any cell that holds the separator");
        }
    }

    private bool PassesFilters()
    {
        foreach (RowFilter filter in filters)
        {
            if (!filter.Passes())
            {
                return false;
            }
        }

        matched++;
        return true;
    }

    private bool ReadState(Span<int> values)
    {
        bool inside = true;
        for (int i = 0; i < state.Length; i++)
        {
            int? value = state[i].Read();
            if (value is null && !spec.SkipsOutside)
            {
                throw state[i].InNoBin("widen the bins, or drop such rows with 'outside: skip'");
            }

            (values[i], inside) = (value.GetValueOrDefault(), inside && value is not null);
        }

        if (!inside)
        {
            outside = (outside.Rows + 1, outside.Rows == 0 ? Records.Line : outside.FirstLine);
        }

        return inside;
    }

    private long ReadCount(int column)
    {
        ReadOnlySpan<char> text = Records[column];
        if (!CellNumbers.TryParseWhole(text, out long count) || count < 0)
        {
            throw CellNumbers.NotA("a whole number from 0 to 1e15", text, "count", Records.At(column));
        }

        Numbers.Note(text, Records.Line, column, mayBeLarge: true);
        return count;
    }
}
