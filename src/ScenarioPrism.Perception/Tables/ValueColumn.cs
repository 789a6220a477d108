using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>A column that holds a variable: its values themselves, or measured numbers that go through bins.</summary>
internal sealed class ValueColumn(Records records, CellNumbers numbers, int column, int slot, Variable variable, IReadOnlyList<Bin>? bins)
{
    private readonly Binning? binning = bins is null ? null : new Binning(bins);

    public int Slot => slot;

    /// <summary>The value that a cell names, where there are no bins.</summary>
    public static int Parse(ReadOnlySpan<char> text, Variable variable, SourcePosition at)
    {
        if (variable.IsBool && Text.Truth(text) is bool truth)
        {
            return truth ? 1 : 0;
        }

        if (!CellNumbers.TryParseWhole(text, out long value))
        {
            throw CellNumbers.TryParse(text, out _) && !variable.IsBool
                ? new InputException(
                    at,
                    $"{variable.Name} is {Records.Show(text)}, which is not a whole number",
                    "for measured numbers, give 'bins' and name the column under 'columns'")
                : CellNumbers.NotA(variable.IsBool ? "true or false" : "a whole number", text, variable.Name, at);
        }

        return value >= variable.Low && value <= variable.High
            ? (int)value
            : throw new InputException(
                at,
                $"{variable.Name} is {Records.Show(text)}, outside its range {variable.RangeText}",
                "correct the cell, or widen the range in the study");
    }

    /// <summary>The value in the current row; null for a number in no bin.</summary>
    public int? Read()
    {
        ReadOnlySpan<char> text = records[column];
        if (binning is null)
        {
            if (text is [>= '0' and <= '9' and var digit] && variable.Contains(digit - '0'))
            {
                return digit - '0';
            }

            int value = Parse(text, variable, records.At(column));
            numbers.Note(text, records.Line, column, mayBeLarge: variable.High >= 1000 || variable.Low <= -1000);
            return value;
        }

        if (!CellNumbers.TryParse(text, out double number))
        {
            throw CellNumbers.NotA("a finite number", text, variable.Name, records.At(column));
        }

        numbers.Note(text, records.Line, column, binning.ReachesThousands);
        return binning.ValueOf(number, text);
    }

    /// <summary>The fault of the current row when <see cref="Read"/> gives null.</summary>
    public InputException InNoBin(string remedy) =>
        new(records.At(column), $"{variable.Name} is {Records.Show(records[column])}, which is in none of its bins", remedy);
}
