using System.Numerics;
using Fractions;

namespace ScenarioPrism.Language;

/// <summary>The roots and logarithms that are fractions, such as log(125, 5). Doubles guess each, and whole numbers confirm it.</summary>
internal static class RationalPowers
{
    private const int MostDegree = 64;
    private const int MostBits = 20_000;

    /// <summary>The root of a positive number; null if it is no fraction.</summary>
    public static Fraction? Root(Fraction x, BigInteger degree)
    {
        BigInteger? WholeRoot(BigInteger whole) =>
            new BigInteger(Math.Round(Math.Exp(BigInteger.Log(whole) / (int)degree))) is var root
                && BigInteger.Pow(root, (int)degree) == whole
                ? root
                : null;

        return x.IsPositive && degree <= MostDegree && x.Bits() < 1_000
            && WholeRoot(x.Numerator) is BigInteger above && WholeRoot(x.Denominator) is BigInteger below
            ? new Fraction(above, below)
            : null;
    }

    /// <summary>The logarithm, which doubles put at <paramref name="near"/>; null if it is no fraction.</summary>
    public static Fraction? Log(Fraction x, Fraction logBase, double near)
    {
        for (int degree = 1; degree <= MostDegree && double.IsFinite(near); degree++)
        {
            double power = Math.Round(near * degree);
            if (Math.Abs((near * degree) - power) < 1e-9 && (Math.Abs(power) * logBase.Bits()) + (degree * x.Bits()) < MostBits)
            {
                return Fraction.Pow(logBase, (int)power) == Fraction.Pow(x, degree) ? new Fraction((int)power, degree) : null;
            }
        }

        return null;
    }
}
