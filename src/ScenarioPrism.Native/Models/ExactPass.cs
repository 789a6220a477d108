using System.Numerics;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// Evaluates a circuit in rationals. A node's distribution over the outcomes is whole numbers over one denominator, since
/// a greatest common divisor for each entry would cost far more than the sums themselves.
/// </summary>
internal sealed class ExactPass(Circuit<ExactWeight> circuit, Budget budget)
{
    private readonly Distribution?[] values = new Distribution?[circuit.Sums.Count];
    private readonly BigInteger[] sums = new BigInteger[circuit.Outcomes];
    private long wordsHeld;

    /// <summary>The probability of each outcome, of which the last is the error, from each start.</summary>
    public ExactSummary Summarize(int[] starts)
    {
        int[] lastUse = LastUses(starts);
        for (int node = 0; node < values.Length; node++)
        {
            if (lastUse[node] > 0)
            {
                Hold(node, node < circuit.Outcomes ? new Distribution([node], [BigInteger.One], BigInteger.One, 0) : Sum(node));
                foreach (int term in circuit.Sums.Targets(node))
                {
                    Hold(term, lastUse[term] == node ? null : values[term]);
                }
            }
        }

        return Gather([.. starts.Select(node => values[node]!)]);
    }

    private static long Words(BigInteger number) => (number.GetBitLength() / 32) + 1;

    // For each node the last that needs it, or 0 if the starts do not depend on it.
    private int[] LastUses(int[] starts)
    {
        int[] lastUse = new int[values.Length];
        Array.ForEach(starts, node => lastUse[node] = int.MaxValue);
        for (int node = values.Length - 1; node >= 0; node--)
        {
            foreach (int term in lastUse[node] > 0 ? circuit.Sums.Targets(node) : [])
            {
                lastUse[term] = Math.Max(lastUse[term], node);
            }
        }

        return lastUse;
    }

    private void Hold(int node, Distribution? value)
    {
        Reserve((value?.Size ?? 0) - (values[node]?.Size ?? 0));
        values[node] = value;
    }

    // Two words take the room of one entry of a dense matrix.
    private void Reserve(long words)
    {
        if ((wordsHeld += words) / 2 > budget.Limits[Limit.Dense])
        {
            throw budget.Exceeded(Limit.Dense, "the exact solution of the model");
        }
    }

    private BigInteger CommonMultiple(BigInteger a, BigInteger b)
    {
        BigInteger extra = a.IsOne ? b : b / BigInteger.GreatestCommonDivisor(a, b);
        budget.Spend(200 + (a.IsOne ? 0 : 8 * Words(a) * (Words(extra) + 4)));
        budget.CheckBits(a.GetBitLength() + extra.GetBitLength());
        return a * extra;
    }

    private Distribution Sum(int node)
    {
        ReadOnlySpan<int> terms = circuit.Sums.Targets(node);
        ReadOnlySpan<ExactWeight> weights = circuit.Sums.Weights(node);
        var denominators = new BigInteger[terms.Length];
        (BigInteger common, long reducedBits) = (BigInteger.One, 0);
        for (int i = 0; i < terms.Length; i++)
        {
            denominators[i] = weights[i].Value.Denominator * values[terms[i]]!.Denominator;
            common = CommonMultiple(common, denominators[i]);
            reducedBits = Math.Max(reducedBits, values[terms[i]]!.ReducedBits);
        }

        List<int> outcomes = [];
        for (int i = 0; i < terms.Length; i++)
        {
            AddScaled(values[terms[i]]!, weights[i].Value.Numerator * (common / denominators[i]), outcomes);
        }

        var sum = new Distribution([.. outcomes], [.. outcomes.Select(outcome => sums[outcome])], common, reducedBits);
        outcomes.ForEach(outcome => sums[outcome] = BigInteger.Zero);
        return common.GetBitLength() > (2 * reducedBits) + 1_024 ? Reduced(sum) : sum;
    }

    private void AddScaled(Distribution term, BigInteger factor, List<int> outcomes)
    {
        budget.Spend(term.Outcomes.Length * (100 + (Words(term.Denominator) * (Words(factor) + 2))));
        for (int i = 0; i < term.Outcomes.Length; i++)
        {
            if (sums[term.Outcomes[i]].IsZero)
            {
                outcomes.Add(term.Outcomes[i]);
            }

            sums[term.Outcomes[i]] += factor * term.Numerators[i];
        }
    }

    private Distribution Reduced(Distribution value)
    {
        budget.SpendOn(2, value.Denominator.GetBitLength());
        BigInteger divisor = value.Numerators.Aggregate(value.Denominator, BigInteger.GreatestCommonDivisor);
        BigInteger denominator = value.Denominator / divisor;
        return new Distribution(
            value.Outcomes, Array.ConvertAll(value.Numerators, entry => entry / divisor), denominator, denominator.GetBitLength());
    }

    private ExactSummary Gather(Distribution[] rows)
    {
        int size = rows.Length;
        BigInteger common = rows.Aggregate(BigInteger.One, (multiple, row) => CommonMultiple(multiple, row.Denominator));
        Reserve((4L * size * size) + (rows.Sum(row => (long)row.Outcomes.Length) * Words(common)));
        (BigInteger[] a, BigInteger[] b) = (new BigInteger[size * size], new BigInteger[size]);
        for (int row = 0; row < size; row++)
        {
            BigInteger factor = common / rows[row].Denominator;
            budget.Spend(rows[row].Size * Words(factor));
            foreach ((int outcome, BigInteger numerator) in rows[row].Outcomes.Zip(rows[row].Numerators))
            {
                (outcome < size ? ref a[(row * size) + outcome] : ref b[row]) = numerator * factor;
            }
        }

        return new ExactSummary(a, b, common);
    }

    /// <param name="Outcomes">Those whose probability is not 0.</param>
    /// <param name="Numerators">One for each of them.</param>
    /// <param name="Denominator">Not always the least.</param>
    /// <param name="ReducedBits">The denominator's length when it was last reduced, which is done again once that has doubled.</param>
    private sealed record Distribution(int[] Outcomes, BigInteger[] Numerators, BigInteger Denominator, long ReducedBits)
    {
        /// <summary>About how many words it takes.</summary>
        public long Size => (Outcomes.Length + 1) * (Words(Denominator) + 10);
    }
}
