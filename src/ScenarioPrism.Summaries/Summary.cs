namespace ScenarioPrism;

/// <summary>
/// What a scenario does: from boundary state i it ends safely in state j with probability A[i, j], and fails with
/// probability b[i]. A start distribution x fails with probability x·b and otherwise leaves xA.
/// </summary>
public sealed class Summary
{
    private readonly double[] a;
    private readonly double[] b;

    /// <summary>Takes over the arrays, which nothing may change afterwards. <paramref name="a"/> is row by row.</summary>
    internal Summary(double[] a, double[] b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Length, (long)b.Length * b.Length);
        (this.a, this.b) = (a, b);
    }

    /// <summary>The number of boundary states.</summary>
    public int Size => b.Length;

    /// <summary>b: the probability of an error from each boundary state.</summary>
    public ReadOnlySpan<double> Errors => b;

    /// <summary>All of A, row by row.</summary>
    internal ReadOnlySpan<double> Entries => a;

    /// <summary>A row of A: the probability of ending safely in each boundary state, from one.</summary>
    public ReadOnlySpan<double> Row(int from) => a.AsSpan(from * Size, Size);

    /// <summary>A·values + errorValue·b.</summary>
    internal double[] Pull(ReadOnlySpan<double> values, double errorValue)
    {
        double[] result = new double[Size];
        for (int i = 0; i < result.Length; i++)
        {
            ReadOnlySpan<double> row = Row(i);
            double sum = errorValue * b[i];
            for (int j = 0; j < row.Length; j++)
            {
                sum += row[j] * values[j];
            }

            result[i] = sum;
        }

        return result;
    }
}
