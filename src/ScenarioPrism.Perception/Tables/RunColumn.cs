using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>Numbers the recordings of a log from 0, by the text in the column that <c>runs</c> names.</summary>
internal sealed class RunColumn(Records records, int column, TableSpec.Log spec, Limits limits)
{
    private readonly Dictionary<string, int> numbers = [];
    private string? last;
    private int lastNumber;

    /// <summary>The number of the current row's run.</summary>
    public int Read()
    {
        ReadOnlySpan<char> cell = records[column];
        if ((last is not null && cell.SequenceEqual(last))
            || numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out last, out lastNumber))
        {
            return lastNumber;
        }

        if (cell.IsEmpty || Cells.IsFailed(cell))
        {
            throw Cells.NotA("the name of its run", cell, $"'{spec.Runs}'", records.At(column));
        }

        limits.Check(Limit.TableCells, numbers.Count, spec.At, $"the number of runs in '{spec.Path}'");
        (last, lastNumber) = (cell.ToString(), numbers.Count);
        return numbers[last] = lastNumber;
    }
}
