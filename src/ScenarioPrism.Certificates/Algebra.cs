using System.Diagnostics;
using System.Numerics;
using Fractions;

namespace ScenarioPrism.Certificates;

/// <summary>A rational for each state, as whole numbers over one positive denominator.</summary>
internal sealed record Vector(BigInteger[] Entries, BigInteger Denominator);

/// <summary>A step of the proof does not hold, or cannot be checked.</summary>
internal sealed class StepException(string message) : Exception(message)
{
    /// <summary>Whether it is only the work that ran out.</summary>
    public bool IsTooLong { get; init; }
}

/// <summary>
/// All the arithmetic of the checker: sums, products and comparisons of whole numbers. It counts its work, so that no
/// certificate can make it run or grow without end.
/// </summary>
internal sealed class Algebra(int size, IReadOnlyDictionary<string, CertifiedSummary> summaries)
{
    // In products of machine words. Storing a word is charged so much that all the vectors ever made fit in 512 MB.
    private const double Budget = 2e10;
    private const double CallCost = 50;
    private const double StorageCost = 160;

    private double spent;

    public Vector Constant(Fraction value) => Make(_ => value.Numerator, value.Denominator);

    public Vector Of(Fraction[] values)
    {
        // Denominators are mostly powers of 2 or of 10, which divide the largest, so this stays short without a gcd.
        BigInteger common = BigInteger.One;
        foreach (BigInteger denominator in values.Select(value => value.Denominator).Distinct().OrderDescending())
        {
            BigInteger product = Times(common, denominator);
            common = (common % denominator).IsZero ? common : product;
        }

        return Make(state => Times(values[state].Numerator, common) / values[state].Denominator, common);
    }

    /// <summary>left + factor·right.</summary>
    public Vector Add(Vector left, Fraction factor, Vector right)
    {
        if (factor.IsZero)
        {
            return left;
        }

        (BigInteger ofLeft, BigInteger ofRight) = (Times(right.Denominator, factor.Denominator), Times(left.Denominator, factor.Numerator));
        return Make(state => Times(left.Entries[state], ofLeft) + Times(right.Entries[state], ofRight), Times(left.Denominator, ofLeft));
    }

    public bool IsAtMost(Vector left, Vector right) =>
        Enumerable.Range(0, size)
            .All(state => Times(left.Entries[state], right.Denominator) <= Times(right.Entries[state], left.Denominator));

    /// <summary>The numerator of a scalar product, which has its sign.</summary>
    public BigInteger Dot(IReadOnlyList<BigInteger> left, BigInteger[] right) =>
        Enumerable.Range(0, size).Aggregate(BigInteger.Zero, (sum, state) => sum + Times(left[state], right[state]));

    /// <summary>
    /// A·values, plus b if errors count, for the orders of a sequence. A has no negative entry, so a vector that is below
    /// another in every state stays below it whatever comes before, and is dropped.
    /// </summary>
    public List<Vector> Pull(Word word, List<Vector> later, bool withErrors)
    {
        Spend(CallCost);
        return word switch
        {
            { Length: 0 } => later,
            Word.Scenario scenario => [.. later.Select(values => Pull(summaries[scenario.Name], values, withErrors))],
            Word.Row row => Enumerable.Reverse(row.Parts).Aggregate(later, (vectors, part) => Pull(part, vectors, withErrors)),
            Word.Repeat repeat =>
                Enumerable.Range(0, repeat.Count).Aggregate(later, (vectors, _) => Pull(repeat.Body, vectors, withErrors)),
            Word.Choice choice => Undominated(choice.Options.SelectMany(option => Pull(option, later, withErrors))),
            _ => throw new UnreachableException(),
        };
    }

    public BigInteger Times(BigInteger left, BigInteger right)
    {
        Spend(CallCost + (Words(left) * Words(right)));
        return left * right;
    }

    private static double Words(BigInteger value) => (value.GetBitLength() + 31) / 32;

    private Vector Pull(CertifiedSummary summary, Vector values, bool withErrors) => Make(
        state => Dot(summary.A[state], values.Entries) + (withErrors ? Times(summary.B[state], values.Denominator) : 0),
        Times(summary.Denominator, values.Denominator));

    private List<Vector> Undominated(IEnumerable<Vector> vectors)
    {
        var kept = new List<Vector>();
        foreach (Vector vector in vectors.Where(vector => !kept.Exists(other => IsAtMost(vector, other))))
        {
            kept.RemoveAll(other => IsAtMost(other, vector));
            kept.Add(vector);
        }

        return kept;
    }

    private Vector Make(Func<int, BigInteger> entry, BigInteger denominator)
    {
        var entries = new BigInteger[size];
        for (int state = 0; state < size; state++)
        {
            entries[state] = entry(state);
            Spend(StorageCost * (4 + Words(entries[state])));
        }

        return new(entries, denominator);
    }

    private void Spend(double cost)
    {
        spent += cost;
        if (spent > Budget)
        {
            throw new StepException("checking it takes more arithmetic than the checker allows") { IsTooLong = true };
        }
    }
}
