namespace ScenarioPrism.Summaries;

/// <summary>A double for each boundary state. Nothing may change the array.</summary>
internal sealed class FloatVector(double[] values) : StateValues, IPointwise<FloatVector>
{
    /// <summary>
    /// Entries this close, relatively, count as equal, or vectors that differ by rounding would all be kept as worst cases.
    /// </summary>
    public const double Alike = 4e-15;

    public double[] Values => values;

    public override int Count => values.Length;

    public override double this[int state] => values[state];

    public override bool IsAbove(int state, int other) => values[state] > values[other];

    public override ExactVector At(int[] states) => ExactVector.Of(Array.ConvertAll(states, state => values[state]));

    /// <summary>Whether no entry is above the other's by more than rounding.</summary>
    public bool IsAtMost(FloatVector other)
    {
        double[] bounds = other.Values;
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] > Roundoff.Moved(bounds[i], Alike))
            {
                return false;
            }
        }

        return true;
    }

    public FloatVector Max(FloatVector other) => new([.. values.Zip(other.Values, Math.Max)]);
}
