namespace ScenarioPrism.Summaries;

/// <summary>
/// A large grid, renumbered so that its widest variable runs fastest. Neighbours along that variable mostly behave alike,
/// so the chain's rows come in long runs, which <see cref="RowKernel"/> takes many at a time.
/// </summary>
internal sealed class TurnedGrid
{
    // Smaller grids are quick as they are, and may be asked for their matrix A, which needs the study's own order.
    private const int FewStates = 2 * RowBlock.MostRows;

    private readonly int width;
    private readonly int inner;

    private TurnedGrid(StateSpace states, int widest)
    {
        States = new StateSpace(new StateCoding(states.Variables, default, fastest: widest));
        width = (int)states.Variables[widest].Count;
        inner = states.Variables.Skip(widest + 1).Aggregate(1, (product, variable) => product * (int)variable.Count);
    }

    /// <summary>The same states in the new order.</summary>
    public StateSpace States { get; }

    /// <summary>Null if there is nothing to gain.</summary>
    public static TurnedGrid? Of(StateSpace states)
    {
        if (!states.IsWhole || states.Count <= FewStates)
        {
            return null;
        }

        int widest = Enumerable.Range(0, states.Variables.Count).Reverse().MaxBy(i => states.Variables[i].Count);
        return widest + 1 < states.Variables.Count ? new TurnedGrid(states, widest) : null;
    }

    /// <summary>From the study's order to the new one.</summary>
    public double[] Turn(double[] values) => Transpose(values, width, inner);

    public double[] TurnBack(double[] values) => Transpose(values, inner, width);

    // Transposes each of the matrices that follow one another in the array, in strips whose rows stay in the cache.
    private static double[] Transpose(double[] values, int rows, int columns)
    {
        const int Strip = 16;
        double[] result = LargeArray.Uninitialized(values.Length);
        for (int first = 0; first < values.Length; first += rows * columns)
        {
            for (int top = 0; top < rows; top += Strip)
            {
                for (int column = 0, bottom = Math.Min(top + Strip, rows); column < columns; column++)
                {
                    for (int row = top; row < bottom; row++)
                    {
                        result[first + (column * rows) + row] = values[first + (row * columns) + column];
                    }
                }
            }
        }

        return result;
    }
}
