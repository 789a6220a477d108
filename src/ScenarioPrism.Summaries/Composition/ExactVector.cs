using System.Numerics;
using Fractions;

namespace ScenarioPrism.Summaries;

/// <summary>Rationals as whole numbers over one positive denominator, which is never reduced: a gcd costs many products.</summary>
internal sealed class ExactVector(BigInteger[] numerators, BigInteger denominator) : StateValues, IPointwise<ExactVector>
{
    public BigInteger[] Numerators => numerators;

    public BigInteger Denominator => denominator;

    public override int Count => numerators.Length;

    public bool HasPositiveEntry => Array.Exists(numerators, entry => entry.Sign > 0);

    public override double this[int state] => Rationals.ToNearest(numerators[state], denominator);

    public static ExactVector Constant(int count, Fraction value) => new([.. Enumerable.Repeat(value.Numerator, count)], value.Denominator);

    public static ExactVector Of(IReadOnlyList<Fraction> values)
    {
        BigInteger common = ExactSummary.CommonDenominator(values);
        return new([.. values.Select(value => value.Numerator * (common / value.Denominator))], common);
    }

    /// <summary>Finite doubles, bit for bit.</summary>
    public static ExactVector Of(double[] values)
    {
        int least = 0;
        foreach (double value in values)
        {
            least = Math.Min(least, Split(value).Exponent);
        }

        var whole = new BigInteger[values.Length];
        for (int i = 0; i < whole.Length; i++)
        {
            (long digits, int exponent) = Split(values[i]);
            whole[i] = (BigInteger)digits << (exponent - least);
        }

        return new(whole, BigInteger.One << -least);
    }

    public override bool IsAbove(int state, int other) => numerators[state] > numerators[other];

    public override ExactVector At(int[] states) => new(Array.ConvertAll(states, state => numerators[state]), denominator);

    public bool IsAtMost(int index, Fraction bound) => numerators[index] * bound.Denominator <= bound.Numerator * denominator;

    public bool IsAtMost(ExactVector other)
    {
        bool alike = denominator == other.Denominator;
        for (int i = 0; i < Count; i++)
        {
            if (alike ? numerators[i] > other.Numerators[i] : numerators[i] * other.Denominator > other.Numerators[i] * denominator)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The greater entry in each state, over the least common denominator, so that doing it again and again stays cheap.</summary>
    public ExactVector Max(ExactVector other)
    {
        BigInteger shared = BigInteger.GreatestCommonDivisor(denominator, other.Denominator);
        (BigInteger mine, BigInteger theirs) = (other.Denominator / shared, denominator / shared);
        return new([.. numerators.Zip(other.Numerators, (a, b) => BigInteger.Max(a * mine, b * theirs))], denominator * mine);
    }

    /// <summary>This plus factor·other.</summary>
    public ExactVector Plus(Fraction factor, ExactVector other) => factor.IsZero ? this : Add(other, factor);

    /// <summary>This with <paramref name="amount"/> taken from every entry.</summary>
    public ExactVector Minus(Fraction amount) => Plus(Fraction.MinusOne, Constant(Count, amount));

    public ExactVector Abs() => new(Array.ConvertAll(numerators, BigInteger.Abs), denominator);

    // value = Digits·2^Exponent, with odd digits unless it is zero.
    private static (long Digits, int Exponent) Split(double value)
    {
        if (value == 0)
        {
            return (0, 0);
        }

        int exponent = Math.ILogB(value) - 52;
        long digits = (long)Math.ScaleB(value, -exponent);
        int zeros = BitOperations.TrailingZeroCount(digits);
        return (digits >> zeros, exponent + zeros);
    }

    private ExactVector Add(ExactVector other, Fraction factor)
    {
        BigInteger theirs = other.Denominator * factor.Denominator;
        (BigInteger mine, BigInteger scale) = theirs == denominator ? (1, factor.Numerator) : (theirs, factor.Numerator * denominator);
        var joined = new BigInteger[Count];
        for (int i = 0; i < joined.Length; i++)
        {
            joined[i] = (numerators[i] * mine) + (other.Numerators[i] * scale);
        }

        return new(joined, denominator * mine);
    }
}
