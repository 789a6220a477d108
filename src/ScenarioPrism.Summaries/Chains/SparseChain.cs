namespace ScenarioPrism.Summaries;

/// <summary>One step of a Markov chain: for each state, its successors and its probability of an error.</summary>
internal sealed class SparseChain
{
    /// <summary>
    /// Subnormal numbers slow some processors a hundredfold. So kernels work on values multiplied by this power of two,
    /// which changes no digit, and drop what falls under <see cref="Negligible"/>: far less than the least double, once scaled back.
    /// </summary>
    public static readonly double Magnification = Math.ScaleB(1, 800);

    public static readonly double Negligible = Math.ScaleB(1, -800);

    /// <param name="blocks">Blocks that follow one another from row 0.</param>
    public SparseChain(IReadOnlyList<RowBlock> blocks)
    {
        Blocks = blocks;
        Size = blocks[^1].End;
        foreach (RowBlock block in blocks)
        {
            RowPattern[] patterns = block.Patterns;
            (int row, long transitions, int least, int most) = (block.First, 0, LeastOffset, GreatestOffset);
            foreach (ushort number in block.PatternOfRow)
            {
                // The kernels check no index, so each row is checked here. Its moves are in rising order.
                (int start, int count) = (patterns[number].Start, patterns[number].Count);
                (int back, int ahead) = count == 0 ? (0, 0) : (block.Moves[start].Offset, block.Moves[start + count - 1].Offset);
                if (row + back < 0 || row + ahead >= Size)
                {
                    throw new ArgumentOutOfRangeException(nameof(blocks), "A move leaves the chain.");
                }

                (row, transitions, least, most) = (row + 1, transitions + count, Math.Min(least, back), Math.Max(most, ahead));
            }

            (Transitions, LeastOffset, GreatestOffset) = (Transitions + transitions, least, most);
        }
    }

    public IReadOnlyList<RowBlock> Blocks { get; }

    public int Size { get; }

    public long Transitions { get; }

    /// <summary>No move goes further back than this, which is 0 or less.</summary>
    public int LeastOffset { get; }

    public int GreatestOffset { get; }

    /// <summary>result = P·values + errorValue·e, on magnified values. Each row sums in one order, whatever the threads.</summary>
    public void Backup(double[] values, double errorValue, double[] result, int bits, WorkContext work)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(values.Length, result.Length), Size);
        if (Blocks.Count == 1)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            RowKernel.Backup(Blocks[0], values, errorValue, result, bits);
        }
        else
        {
            work.For(Blocks.Count, i => RowKernel.Backup(Blocks[i], values, errorValue, result, bits));
        }
    }

    /// <summary>The relative error of one step's arithmetic, and of taking its rows to sum to 1 where they miss that.</summary>
    /// <param name="fallsShort">Whether what a row lacks is accounted for elsewhere.</param>
    public double Accuracy(bool fallsShort)
    {
        double most = 0;
        foreach (RowBlock block in Blocks)
        {
            foreach (RowPattern pattern in block.Patterns)
            {
                double sum = pattern.Error;
                foreach (Move move in block.Moves.AsSpan(pattern.Start, pattern.Count))
                {
                    sum += move.Probability;
                }

                most = Math.Max(most, Roundoff.Of(2 * (pattern.Count + 2)) + (sum == 0 || (fallsShort && sum < 1) ? 0 : Math.Abs(sum - 1)));
            }
        }

        return most;
    }

    /// <summary>The states that one step can lead to from one state.</summary>
    public int[] SuccessorsOf(int row)
    {
        ReadOnlySpan<Move> moves = Blocks.First(block => row < block.End).MovesOf(row);
        int[] targets = new int[moves.Length];
        for (int i = 0; i < targets.Length; i++)
        {
            targets[i] = row + moves[i].Offset;
        }

        return targets;
    }

    /// <summary>The states that one step can lead to from <paramref name="states"/>.</summary>
    public bool[] Successors(bool[] states)
    {
        bool[] next = new bool[Size];
        foreach (RowBlock block in Blocks)
        {
            for (int row = block.First; row < block.End; row++)
            {
                foreach (Move move in states[row] ? block.MovesOf(row) : [])
                {
                    next[row + move.Offset] = true;
                }
            }
        }

        return next;
    }
}
