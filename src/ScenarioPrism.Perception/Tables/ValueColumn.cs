using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>A column that holds a variable: its values or class names, or measured numbers that go through bins.</summary>
internal sealed class ValueColumn(CellNumbers numbers, int column, int slot, Variable variable, IReadOnlyList<Bin>? bins)
    : VariableColumn(numbers.Records, column, slot, variable)
{
    private readonly Binning? binning = bins is null ? null : new Binning(bins);
    private readonly CellValues values = new(variable);

    /// <summary>The value of a cell that is empty or NaN; null if that is a fault.</summary>
    public int? Blank { get; init; }

    public bool IsEstimate { get; init; }

    public override bool TakesBlanks => Blank is not null;

    public override bool HasBins => binning is not null;

    public override CellReading Read(out int value)
    {
        ReadOnlySpan<char> text = Records[Column];
        if (binning is null)
        {
            if (text is [>= '0' and <= '9' and var digit] && Variable.Contains(value = digit - '0') && !values.IsRenumbered)
            {
                return CellReading.Value;
            }

            if (values.TryParse(text, out value))
            {
                if (!values.TryName(text, out _))
                {
                    numbers.Note(text, Records.Line, Column, mayBeLarge: Variable.High >= 1000 || Variable.Low <= -1000);
                }

                return CellReading.Value;
            }
        }
        else if (CellNumbers.TryParse(text, out double number))
        {
            numbers.Note(text, Records.Line, Column, binning.ReachesThousands);
            int? bin = binning.ValueOf(number, text);
            value = bin.GetValueOrDefault();
            PlaceInBin = IsEstimate ? default : binning.PlaceOfLast(number);
            return bin is null ? CellReading.InNoBin : CellReading.Value;
        }
        else if (values.TryName(text, out value))
        {
            return CellReading.Value;
        }

        value = Blank.GetValueOrDefault();
        return Blank is not null && Cells.IsBlank(text) ? CellReading.Value : CellReading.Bad;
    }

    public override InputException Fault(CellReading reading)
    {
        ReadOnlySpan<char> text = Records[Column];
        (string name, SourcePosition at) = (Variable.Name, Records.At(Column));
        string useBlank = $"if it means that nothing was detected, add \"blank: {{{name}: VALUE}}\" to the table, "
            + "with the value that the controller then gets. Keep the row: without it the answer would be too safe";
        return reading == CellReading.InNoBin ? new(at, $"{name} is {Records.Show(text)}, which is in none of its bins", IsEstimate
                ? "widen the outer bins, to inf if need be: dropping a wild estimate would hide a fault"
                : "widen the bins; or, only if the system is never in such a state while it matters, drop these rows with 'outside: skip'")
            : Cells.IsBlank(text) && IsEstimate ? Cells.NotA(binning is null ? "a value" : "a finite number", text, name, at, useBlank)
            : binning is null ? values.Fault(text, at)
            : Cells.NotA("a finite number", text, name, at);
    }
}
