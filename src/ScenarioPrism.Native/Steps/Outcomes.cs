namespace ScenarioPrism.Native;

/// <summary>A distribution over packed values and failure, gathered piece by piece. It is reused from state to state.</summary>
internal sealed class Outcomes<T>
    where T : struct, IWeight<T>
{
    // Up to here, an ordered insertion beats sorting afterwards.
    private const int Few = 24;

    private long[] codes = new long[2 * Few];
    private T[] weights = new T[2 * Few];

    public int Count { get; private set; }

    public T Failure { get; set; } = T.Of(0);

    /// <summary>After <see cref="Merge"/>, rising, and each once.</summary>
    public ReadOnlySpan<long> Codes => codes.AsSpan(0, Count);

    public ReadOnlySpan<T> Weights => weights.AsSpan(0, Count);

    public void Clear() => (Count, Failure) = (0, T.Of(0));

    public void Add(long code, T weight)
    {
        if (Count >= Few)
        {
            Append(code, weight);
            return;
        }

        int place = Count;
        while (place > 0 && codes[place - 1] > code)
        {
            place--;
        }

        if (place > 0 && codes[place - 1] == code)
        {
            weights[place - 1] += weight;
            return;
        }

        for (int i = Count++; i > place; i--)
        {
            (codes[i], weights[i]) = (codes[i - 1], weights[i - 1]);
        }

        (codes[place], weights[place]) = (code, weight);
    }

    /// <summary>Adds up the pieces that have the same code.</summary>
    public void Merge()
    {
        if (Count > Few)
        {
            SortAndMerge();
        }
    }

    private void Append(long code, T weight)
    {
        if (Count == codes.Length)
        {
            SortAndMerge();
            if (2 * Count > codes.Length)
            {
                Array.Resize(ref codes, 2 * codes.Length);
                Array.Resize(ref weights, codes.Length);
            }
        }

        (codes[Count], weights[Count]) = (code, weight);
        Count++;
    }

    private void SortAndMerge()
    {
        Array.Sort(codes, weights, 0, Count);
        int last = 0;
        for (int i = 1; i < Count; i++)
        {
            if (codes[i] == codes[last])
            {
                weights[last] += weights[i];
            }
            else
            {
                last++;
                (codes[last], weights[last]) = (codes[i], weights[i]);
            }
        }

        Count = last + 1;
    }
}
