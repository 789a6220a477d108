using Fractions;

namespace ScenarioPrism.Perception;

/// <summary>Where the numbers of a confusion matrix stand in its file, and which values their rows and columns are for.</summary>
/// <param name="Name">What messages call the matrix.</param>
/// <param name="Lines">The rows of numbers.</param>
/// <param name="FirstColumn">The column of the first number.</param>
/// <param name="RowValues">A value for each row.</param>
/// <param name="ColumnValues">A value for each column of numbers.</param>
internal sealed record MatrixLayout(string Name, List<MatrixLine> Lines, int FirstColumn, int[] RowValues, int[] ColumnValues)
{
    /// <summary>The entries that are not 0, with the values of their row and column.</summary>
    public IEnumerable<(SourcePosition At, int Row, int Column, Fraction Number, bool IsPercent)> Numbers(CellNumbers numbers)
    {
        foreach ((MatrixLine line, int row) in Lines.Zip(RowValues))
        {
            foreach ((int i, int value) in ColumnValues.Index())
            {
                int column = FirstColumn + i;
                var at = new SourcePosition(numbers.Records.Path, line.Line, column + 1);
                bool isPercent = line[column].EndsWith('%');
                string text = line[column][..^(isPercent ? 1 : 0)].TrimEnd();
                if (!CellNumbers.TryParseExactly(text, out Fraction number) || number.IsNegative
                    || number > new Fraction(Tally.MostSamples))
                {
                    throw Cells.NotA("a count or a probability", line[column], Name, at);
                }

                numbers.Note(text, line.Line, column, mayBeLarge: !isPercent);
                if (!number.IsZero)
                {
                    yield return (at, row, value, isPercent ? number / 100 : number, isPercent);
                }
            }
        }
    }
}
