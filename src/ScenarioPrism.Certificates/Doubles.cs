using System.Numerics;
using Fractions;

namespace ScenarioPrism.Certificates;

/// <summary>Between ratios and doubles.</summary>
internal static class Doubles
{
    /// <summary>Above twice the relative error of one operation.</summary>
    public const double Ulp = 2.3e-16;

    /// <summary>The greatest size of a value. Products of two neither overflow, nor does underflow in one of them matter.</summary>
    public const double Greatest = 1e100;

    public static Fraction Exactly(double value)
    {
        int exponent = value == 0 ? 0 : Math.ILogB(value) - 52;
        BigInteger digits = (long)Math.ScaleB(value, -exponent);
        return exponent >= 0 ? new(digits << exponent) : new(digits, BigInteger.One << -exponent, normalize: false);
    }

    /// <summary>A double within two roundings of a ratio, or NaN if it is too large or too small for that to serve.</summary>
    public static double Near(Fraction value) =>
        value.Numerator.IsZero ? 0 : Truncated(value) is var near && Math.Abs(near) is >= 1 / Greatest and <= Greatest ? near : double.NaN;

    /// <summary>The least double that is not below a ratio.</summary>
    public static double Above(Fraction value)
    {
        double above = value.Numerator.IsZero ? 0 : Math.BitDecrement(Truncated(value));
        Step.Require(Math.Abs(above) <= Greatest, "a value is too large for a pass in doubles");
        while (Exactly(above) is var own && own.Numerator * value.Denominator < value.Numerator * own.Denominator)
        {
            above = Math.BitIncrement(above);
        }

        return above;
    }

    private static double Truncated(Fraction value)
    {
        int shift = (int)(61 - value.Numerator.GetBitLength() + value.Denominator.GetBitLength());
        return Math.ScaleB(
            (long)(shift >= 0 ? (value.Numerator << shift) / value.Denominator : value.Numerator / (value.Denominator << -shift)), -shift);
    }
}
