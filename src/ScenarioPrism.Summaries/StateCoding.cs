namespace ScenarioPrism.Summaries;

/// <summary>Packs the values of some variables into one integer. Codes are ordered as the values are, first variable first.</summary>
internal sealed class StateCoding
{
    private readonly int[] lows;
    private readonly long[] counts;

    public StateCoding(IReadOnlyList<Variable> variables, SourcePosition at)
    {
        Variables = variables;
        lows = new int[variables.Count];
        counts = new long[variables.Count];
        for (int i = 0; i < lows.Length; i++)
        {
            (lows[i], counts[i]) = (variables[i].Low, variables[i].Count);
            Count = Count <= long.MaxValue / counts[i]
                ? Count * counts[i]
                : throw new InputException(at, "the variables' ranges multiply to more than 2^63 states", "narrow the ranges");
        }
    }

    public IReadOnlyList<Variable> Variables { get; }

    /// <summary>The product of the ranges; codes run from 0 to one less.</summary>
    public long Count { get; } = 1;

    /// <summary>The code of the first values of <paramref name="values"/>, or -1 if one is out of its range.</summary>
    public long Encode(ReadOnlySpan<int> values)
    {
        long code = 0;
        for (int i = 0; i < lows.Length; i++)
        {
            long digit = (long)values[i] - lows[i];
            if ((ulong)digit >= (ulong)counts[i])
            {
                return -1;
            }

            code = (code * counts[i]) + digit;
        }

        return code;
    }

    /// <summary>Fills the first values of <paramref name="values"/>.</summary>
    public void Decode(long code, Span<int> values)
    {
        for (int i = lows.Length - 1; i >= 0; i--)
        {
            (code, long digit) = i == 0 ? (0, code) : Math.DivRem(code, counts[i]);
            values[i] = (int)(digit + lows[i]);
        }
    }

    public State StateOf(long code)
    {
        int[] values = new int[lows.Length];
        Decode(code, values);
        return new State(Variables, values);
    }
}
