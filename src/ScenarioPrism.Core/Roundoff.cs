namespace ScenarioPrism;

/// <summary>
/// The one account of rounding. A sum or product of numbers that are not negative is off by a relative <see cref="Unit"/> at most, and
/// such errors add up along a computation, so each part states its <i>accuracy</i>: a bound on its relative error, to first order.
/// </summary>
internal static class Roundoff
{
    /// <summary>Just above 2^-53, the relative error of one operation on doubles.</summary>
    public const double Unit = 1.12e-16;

    /// <summary>The accuracy of a probability that is computed from the state. Where doubles would be worse, rationals are used.</summary>
    public const double Computed = 1e-14;

    /// <summary>Above all that underflow can lose on the way to a value, if no outcome is worth more than 1.</summary>
    public const double Underflow = 1e-280;

    /// <summary>Beside a number of this size or more, <see cref="Underflow"/> is less than one rounding.</summary>
    public const double Tiny = 1e-250;

    /// <summary>The accuracy of so many operations in a row.</summary>
    public static double Of(double operations) => operations * Unit;

    /// <summary>A value moved by a share of its size: up, or down if the share is negative.</summary>
    public static double Moved(double value, double share) => value + (share * Math.Abs(value));
}
