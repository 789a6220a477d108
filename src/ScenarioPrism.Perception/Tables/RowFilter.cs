using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>One test of <c>where</c>.</summary>
internal abstract class RowFilter(Records records, int column, FilterSpec spec)
{
    public int Column { get; } = column;

    public FilterSpec Spec { get; } = spec;

    /// <summary>Why none of the rows that came this far passed; null if some did.</summary>
    public abstract string? Advice { get; }

    protected Records Records { get; } = records;

    public static RowFilter Of(FilterSpec spec, Header header, CellNumbers numbers) => spec is FilterSpec.Within within
        ? new RangeFilter(numbers, header.Required(spec.Header), within)
        : new ValueFilter(numbers.Records, header.Required(spec.Header), (FilterSpec.OneOf)spec);

    /// <summary>Tests the current row.</summary>
    public abstract bool Passes();

    /// <summary>After the last row: refuses or warns of what may have been kept or left out by mistake.</summary>
    public abstract void Finish(Action<StudyWarning> warn);

    /// <summary>The fault of a cell that cannot be tested. To leave its row out would be a guess.</summary>
    protected InputException Untestable(string wanted, ReadOnlySpan<char> cell, SourcePosition at) => Cells.NotA(
        wanted, cell, $"'{Spec.Header}', which 'where' tests,", at, $"fill in {wanted}, so that it is clear if the row belongs");
}
