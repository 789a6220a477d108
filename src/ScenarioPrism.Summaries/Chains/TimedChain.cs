namespace ScenarioPrism.Summaries;

/// <summary>A scenario as a chain: some steps, then a handoff. The boundary states are the chain's first states.</summary>
/// <param name="Step">One step.</param>
/// <param name="Horizon">The number of steps.</param>
/// <param name="Handoff">From each state that the steps can end in, to the boundary states; null if nothing changes.</param>
/// <param name="Size">The number of boundary states.</param>
internal sealed record TimedChain(SparseChain Step, int Horizon, SparseChain? Handoff, int Size)
{
    public double BackupCost => ((double)Step.Transitions + Step.Size) * (Horizon + 1.0);

    /// <summary>A·values + errorValue·b, without forming A.</summary>
    public double[] Backup(ReadOnlySpan<double> values, double errorValue, int bits, WorkContext work)
    {
        double largest = Math.Abs(errorValue);
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        double scale = largest < 1e60 ? SparseChain.Magnification : 1;
        (double[] current, double[] spare) = (LargeArray.Uninitialized(Step.Size), LargeArray.Uninitialized(Step.Size));
        current.AsSpan(values.Length).Clear();
        for (int i = 0; i < values.Length; i++)
        {
            current[i] = values[i] * scale;
        }

        for (int i = Handoff is null ? 0 : -1; i < Horizon; i++)
        {
            (i < 0 ? Handoff! : Step).Backup(current, errorValue * scale, spare, bits, work);
            (current, spare) = (spare, current);
        }

        Array.Resize(ref current, Size);
        for (int i = 0; i < Size; i++)
        {
            current[i] /= scale;
        }

        return current;
    }

    /// <summary>(A, b), computed with vectors of <paramref name="bits"/> bits.</summary>
    public Summary Summarize(int bits, WorkContext work) =>
        new(ColumnKernel.Compute(Step, Horizon, Handoff, Size, bits, work), Backup(new double[Size], 1, bits, work));
}
