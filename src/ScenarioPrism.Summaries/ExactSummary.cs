using System.Numerics;
using Fractions;

namespace ScenarioPrism.Summaries;

/// <summary>
/// A summary in rationals, as whole numbers over one denominator, so that arithmetic needs no greatest common divisors.
/// Rows sum to 1 exactly only if the input's did: a hand-written model's decimals may miss it by 1e-16 either way.
/// </summary>
/// <param name="A">The numerators of A, row by row.</param>
/// <param name="B">The numerators of b.</param>
/// <param name="Denominator">Positive, and not always the least.</param>
internal sealed record ExactSummary(BigInteger[] A, BigInteger[] B, BigInteger Denominator) : IExactMap
{
    public int Size => B.Length;

    double IExactMap.Bits => BigInteger.Log(Denominator, 2);

    double IExactMap.Products => Size;

    /// <summary>Brings fractions, with <paramref name="a"/> row by row, over their least common denominator.</summary>
    public static ExactSummary Of(IReadOnlyList<Fraction> a, IReadOnlyList<Fraction> b)
    {
        BigInteger denominator = CommonDenominator(a.Concat(b));
        BigInteger Numerator(Fraction value) => value.IsZero ? BigInteger.Zero : value.Numerator * (denominator / value.Denominator);
        return new([.. a.Select(Numerator)], [.. b.Select(Numerator)], denominator);
    }

    public static BigInteger CommonDenominator(IEnumerable<Fraction> values)
    {
        BigInteger common = BigInteger.One;
        foreach (BigInteger denominator in values.Select(value => value.Denominator).Distinct())
        {
            common *= denominator / BigInteger.GreatestCommonDivisor(common, denominator);
        }

        return common;
    }

    /// <summary>The numerator of what a row with its b lacks of 1; negative if it has too much.</summary>
    public BigInteger Lack(int row) => A.Skip(row * Size).Take(Size).Aggregate(Denominator - B[row], (rest, entry) => rest - entry);

    /// <summary>Each entry as the nearest double, but never as 0 unless it is.</summary>
    public Summary ToNearest()
    {
        double Near(BigInteger entry) => entry.IsZero ? 0 : Math.Max(double.Epsilon, Rationals.ToNearest(entry, Denominator));
        return new(Array.ConvertAll(A, Near), Array.ConvertAll(B, Near));
    }

    /// <summary>The doubles of a summary, bit for bit.</summary>
    public static ExactSummary Of(Summary summary)
    {
        ExactVector all = ExactVector.Of([.. summary.Entries, .. summary.Errors]);
        return new(all.Numerators[..^summary.Size], all.Numerators[^summary.Size..], all.Denominator);
    }

    /// <summary>A·values, plus b if errors count.</summary>
    public ExactVector Backup(ExactVector values, bool withErrors)
    {
        var result = new BigInteger[Size];
        for (int i = 0; i < Size; i++)
        {
            result[i] = RowTimes(i, values.Numerators, 0, 1) + (withErrors ? B[i] * values.Denominator : BigInteger.Zero);
        }

        return new(result, Denominator * values.Denominator);
    }

    public ExactSummary Then(ExactSummary next)
    {
        var product = new BigInteger[A.Length];
        for (int entry = 0; entry < product.Length; entry++)
        {
            product[entry] = RowTimes(entry / Size, next.A, entry % Size, Size);
        }

        ExactVector errors = Backup(new(next.B, next.Denominator), withErrors: true);
        return new(product, errors.Numerators, errors.Denominator);
    }

    public ExactSummary Repeat(int count, CancellationToken cancellation) => count == 0
        ? new(Powers.Identity<BigInteger>(Size), new BigInteger[Size], BigInteger.One)
        : Powers.Of(this, count, (first, second) =>
        {
            cancellation.ThrowIfCancellationRequested();
            return first.Then(second);
        });

    /// <summary>
    /// This very summary if no row sums to more than 1; else a copy in which the largest entry of such a row gives up the excess.
    /// </summary>
    public ExactSummary Trimmed()
    {
        ExactSummary result = this;
        for (int i = 0; i < Size; i++)
        {
            (BigInteger excess, int largest) = (B[i] - Denominator, i * Size);
            for (int entry = i * Size; entry < (i + 1) * Size; entry++)
            {
                excess += A[entry];
                largest = A[entry] > A[largest] ? entry : largest;
            }

            if (excess.Sign > 0)
            {
                result = ReferenceEquals(result, this) ? new([.. A], [.. B], Denominator) : result;

                // b is left alone where it can be, since a smaller one would flatter the system.
                (A[largest] >= excess ? ref result.A[largest] : ref result.B[i]) -= excess;
            }
        }

        return result;
    }

    private BigInteger RowTimes(int row, BigInteger[] values, int first, int stride)
    {
        BigInteger sum = BigInteger.Zero;
        for (int j = 0; j < Size; j++)
        {
            if (!A[(row * Size) + j].IsZero)
            {
                sum += A[(row * Size) + j] * values[first + (j * stride)];
            }
        }

        return sum;
    }
}
