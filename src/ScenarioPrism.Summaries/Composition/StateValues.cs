namespace ScenarioPrism.Summaries;

/// <summary>A number for each boundary state, in doubles or in rationals.</summary>
internal abstract class StateValues
{
    public abstract int Count { get; }

    /// <summary>The nearest double to one entry.</summary>
    public abstract double this[int state] { get; }

    /// <summary>Whether the entry of one state is above that of another.</summary>
    public abstract bool IsAbove(int state, int other);

    /// <summary>The entries of some states, exactly.</summary>
    public abstract ExactVector At(int[] states);

    public double[] ToNearest()
    {
        double[] nearest = new double[Count];
        for (int i = 0; i < nearest.Length; i++)
        {
            nearest[i] = this[i];
        }

        return nearest;
    }
}

/// <summary>Values that can be compared state by state with others of their kind.</summary>
internal interface IPointwise<T>
{
    bool IsAtMost(T other);

    T Max(T other);
}
