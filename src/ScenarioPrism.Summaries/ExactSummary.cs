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
internal sealed record ExactSummary(BigInteger[] A, BigInteger[] B, BigInteger Denominator)
{
    public int Size => B.Length;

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

    /// <summary>Each entry as the nearest double.</summary>
    public Summary ToNearest() =>
        new([.. A.Select(entry => Rationals.ToNearest(entry, Denominator))], [.. B.Select(entry => Rationals.ToNearest(entry, Denominator))]);
}
