using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>A comparison such as <c>&lt;= 0.28</c>, in exact decimals. In a column of classes such as <c>&lt;5</c> it names one.</summary>
internal sealed class RangeFilter(CellNumbers numbers, int column, FilterSpec.Within spec) : RowFilter(numbers.Records, column, spec)
{
    private readonly Binning interval = new([spec.Interval]);
    private (string Text, SourcePosition At)? firstWord;
    private bool passedByNumber;
    private bool passedByName;

    public override string? Advice => passedByNumber || passedByName ? null : $"no '{spec.Header}' is {spec.Text}";

    public override bool Passes()
    {
        ReadOnlySpan<char> cell = Records[Column];
        if (CellNumbers.TryParse(cell, out double number))
        {
            numbers.Note(cell, Records.Line, Column, mayBeLarge: true);
            bool passes = interval.ValueOf(number, cell) is not null;
            passedByNumber |= passes;
            return passes;
        }

        if (cell.IsEmpty || Cells.IsFailed(cell))
        {
            throw Untestable("a number", cell, Records.At(Column));
        }

        firstWord ??= (cell.ToString(), Records.At(Column));
        bool isNamed = cell.Equals(spec.Text, StringComparison.OrdinalIgnoreCase);
        passedByName |= isNamed;
        return isNamed;
    }

    public override void Finish(Action<StudyWarning> warn)
    {
        if (firstWord is var (text, at) && (passedByNumber || !passedByName))
        {
            throw Untestable("a number", text, at);
        }
    }
}
