using System.Globalization;
using System.Numerics;
using Fractions;

namespace ScenarioPrism;

/// <summary>Moves between decimal text, doubles and exact fractions without losing a digit.</summary>
internal static class Rationals
{
    // Past the range of a double, and small enough that no literal can ask for an enormous power of ten.
    private const int LargestExponent = 1_000;
    private const int MostDigits = 2_000;

    /// <summary>Reads <c>-12</c>, <c>0.1</c>, <c>.5</c> or <c>1e-15</c> exactly.</summary>
    public static bool TryParseDecimal(ReadOnlySpan<char> text, out Fraction value)
    {
        value = Fraction.Zero;
        int exponent = 0;
        if (text.IndexOfAny('e', 'E') is int e and >= 0)
        {
            if (!int.TryParse(text[(e + 1)..], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out exponent)
                || exponent is > LargestExponent or < -LargestExponent)
            {
                return false;
            }

            text = text[..e];
        }

        if (text.IndexOf('.') is int point and >= 0)
        {
            if (text[(point + 1)..].ContainsAnyExceptInRange('0', '9'))
            {
                return false;
            }

            exponent -= text.Length - point - 1;
            text = string.Concat(text[..point], text[(point + 1)..]);
        }

        if (text.Length > MostDigits
            || !BigInteger.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var digits))
        {
            return false;
        }

        BigInteger scale = BigInteger.Pow(10, Math.Abs(exponent));
        value = exponent >= 0 ? new Fraction(digits * scale) : new Fraction(digits, scale);
        return true;
    }

    /// <summary>The double nearest to the fraction, however long its terms are.</summary>
    public static double ToNearest(this Fraction value) => ToNearest(value.Numerator, value.Denominator);

    /// <summary>The double nearest to a quotient whose denominator is positive.</summary>
    public static double ToNearest(BigInteger numerator, BigInteger denominator)
    {
        if (numerator.GetBitLength() <= 53 && denominator.GetBitLength() <= 53)
        {
            return (long)numerator / (double)(long)denominator;
        }

        // A quotient of 62 or 63 bits whose last bit records any remainder rounds as the true one does.
        BigInteger size = BigInteger.Abs(numerator);
        int shift = (int)(62 - size.GetBitLength() + denominator.GetBitLength());
        (BigInteger quotient, BigInteger rest) = shift >= 0
            ? BigInteger.DivRem(size << shift, denominator)
            : BigInteger.DivRem(size, denominator << -shift);
        return numerator.Sign * Math.ScaleB((long)quotient | (rest.IsZero ? 0L : 1L), -shift);
    }

    /// <summary>The least double that is not below the fraction.</summary>
    public static double ToAbove(this Fraction value) =>
        value.ToNearest() is var nearest && double.IsFinite(nearest) && Exactly(nearest) < value ? Math.BitIncrement(nearest) : nearest;

    /// <summary>The value that a finite double holds, bit for bit.</summary>
    public static Fraction Exactly(double value)
    {
        if (value == 0)
        {
            return Fraction.Zero;
        }

        int exponent = Math.ILogB(value) - 52;
        BigInteger digits = (long)Math.ScaleB(value, -exponent);
        return exponent >= 0 ? new Fraction(digits << exponent) : new Fraction(digits, BigInteger.One << -exponent);
    }

    /// <summary>The largest whole number that is not above the fraction.</summary>
    public static BigInteger Floor(this Fraction value)
    {
        (BigInteger quotient, BigInteger rest) = BigInteger.DivRem(value.Numerator, value.Denominator);
        return rest.Sign < 0 ? quotient - 1 : quotient;
    }

    /// <summary>The length of the longer term.</summary>
    public static long Bits(this Fraction value) => Math.Max(value.Numerator.GetBitLength(), value.Denominator.GetBitLength());

    /// <summary><c>17/100</c>, or <c>3</c> for a whole number.</summary>
    public static string ToRatioText(this Fraction value) => value.Denominator.IsOne
        ? value.Numerator.ToString(CultureInfo.InvariantCulture)
        : string.Create(CultureInfo.InvariantCulture, $"{value.Numerator}/{value.Denominator}");

    /// <summary>The exact value as a decimal, <c>0.17</c>, where there is one, and else as a ratio, <c>1/3</c>.</summary>
    public static string ToExactText(this Fraction value)
    {
        int twos = (int)BigInteger.TrailingZeroCount(value.Denominator);
        int fives = (int)Math.Round(BigInteger.Log(value.Denominator >> twos, 5));
        int places = Math.Max(twos, fives);
        if (places == 0 || BigInteger.Pow(5, fives) << twos != value.Denominator)
        {
            return value.ToRatioText();
        }

        string digits = (BigInteger.Abs(value.Numerator) * BigInteger.Pow(10, places) / value.Denominator)
            .ToString(CultureInfo.InvariantCulture).PadLeft(places + 1, '0');
        return $"{(value.IsNegative ? "-" : "")}{digits[..^places]}.{digits[^places..]}";
    }

    /// <summary>The shortest text that reads back as the same double, in any locale.</summary>
    public static string ToText(this double value) => value.ToString("R", CultureInfo.InvariantCulture);

    /// <summary>A count for a sentence, such as <c>12,000</c>.</summary>
    public static string ToGroupedText(this long value) => value.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>Three significant digits, for a sentence.</summary>
    public static string ToRoughText(this double value) => value.ToString("G3", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>A whole number, in any locale.</summary>
    public static string ToText(this int value) => value.ToString(CultureInfo.InvariantCulture);
}
