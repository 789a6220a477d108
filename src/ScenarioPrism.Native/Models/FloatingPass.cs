namespace ScenarioPrism.Native.Models;

/// <summary>Evaluates a circuit in doubles, from the outcomes up. The last outcome is the error.</summary>
internal static class FloatingPass
{
    private const int MostHeld = 1 << 22;

    /// <summary>What each of <paramref name="starts"/> is worth, given what each outcome is worth.</summary>
    public static double[] Backup(Circuit<FloatingWeight> circuit, int[] starts, ReadOnlySpan<double> outcomes)
    {
        double[] values = new double[circuit.Sums.Count];
        outcomes.CopyTo(values);
        Evaluate(circuit, values, 1);
        return Array.ConvertAll(starts, node => values[node]);
    }

    /// <summary>The probability of each outcome from each start, a block of outcomes to a pass.</summary>
    public static Summary Summarize(Circuit<FloatingWeight> circuit, int[] starts, WorkContext work)
    {
        int size = starts.Length;
        int width = Math.Clamp(MostHeld / circuit.Sums.Count, 1, Math.Min(64, circuit.Outcomes));
        (double[] a, double[] b) = (new double[size * size], new double[size]);
        work.For((circuit.Outcomes + width - 1) / width, block =>
        {
            (int first, int end) = (block * width, Math.Min((block + 1) * width, circuit.Outcomes));
            double[] values = new double[circuit.Sums.Count * width];
            for (int outcome = first; outcome < end; outcome++)
            {
                values[(outcome * width) + outcome - first] = 1;
            }

            Evaluate(circuit, values, width);
            for (int row = 0; row < size; row++)
            {
                for (int outcome = first; outcome < end; outcome++)
                {
                    (outcome < size ? ref a[(row * size) + outcome] : ref b[row]) = values[(starts[row] * width) + outcome - first];
                }
            }
        });
        return new Summary(a, b);
    }

    private static void Evaluate(Circuit<FloatingWeight> circuit, double[] values, int width)
    {
        for (int node = circuit.Outcomes; node < circuit.Sums.Count; node++)
        {
            Span<double> sum = values.AsSpan(node * width, width);
            ReadOnlySpan<int> terms = circuit.Sums.Targets(node);
            ReadOnlySpan<FloatingWeight> weights = circuit.Sums.Weights(node);
            for (int i = 0; i < terms.Length; i++)
            {
                ReadOnlySpan<double> term = values.AsSpan(terms[i] * width, width);
                double weight = weights[i].Nearest;
                for (int column = 0; column < sum.Length; column++)
                {
                    sum[column] += weight * term[column];
                }
            }
        }
    }
}
