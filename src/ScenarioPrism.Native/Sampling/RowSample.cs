namespace ScenarioPrism.Native;

/// <summary>The samples of one row of a table, counted by groups of estimates, with an interval for each group's probability.</summary>
internal sealed class RowSample(long[] counts)
{
    // More than the rounding of 1 − Σ lows for each term, so that the worst distribution is never short of mass.
    private const double Rounding = 2.3e-16;

    private readonly double[] lows = new double[counts.Length];
    private readonly double[] highs = new double[counts.Length];

    public long Total { get; } = counts.Sum();

    public int Groups => counts.Length;

    /// <summary>The one-sided bounds that can miss. One group is certain, and of two, each one's bounds are the other's.</summary>
    public int Risks => Groups switch { 1 => 0, 2 => 2, _ => 2 * Groups };

    public void SetIntervals(BinomialBounds bounds)
    {
        for (int group = 0; group < Groups; group++)
        {
            (lows[group], highs[group]) = Groups == 1 ? (1, 1) : (bounds.Low(counts[group], Total), bounds.High(counts[group], Total));
        }
    }

    public void AsCounted(Span<double> distribution)
    {
        for (int group = 0; group < Groups; group++)
        {
            distribution[group] = (double)counts[group] / Total;
        }
    }

    /// <summary>The distribution inside the intervals with the largest mean of <paramref name="moveValues"/>.</summary>
    /// <param name="moveValues">A value for each group.</param>
    /// <param name="distribution">Receives a probability for each group.</param>
    /// <param name="order">Scratch space, one for each group.</param>
    public void AtWorst(ReadOnlySpan<double> moveValues, Span<double> distribution, Span<int> order)
    {
        double spare = 1 + (Groups * Rounding);
        for (int group = 0; group < Groups; group++)
        {
            (order[group], distribution[group], spare) = (group, moveValues[group], spare - lows[group]);
        }

        distribution.Sort(order);
        for (int rank = Groups - 1; rank >= 0; rank--)
        {
            int group = order[rank];
            double extra = Math.Min(spare, highs[group] - lows[group]);
            (distribution[group], spare) = (lows[group] + extra, spare - extra);
        }
    }
}
