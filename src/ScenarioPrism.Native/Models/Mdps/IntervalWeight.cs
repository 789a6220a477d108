using ScenarioPrism.Language;

namespace ScenarioPrism.Native.Models;

/// <summary>
/// A probability that lies between two ends. As in PRISM, the ends are multiplied where commands synchronise, and divided where a
/// DTMC has several choices. That allows every distribution that the commands do, and sometimes more.
/// </summary>
internal readonly record struct IntervalWeight<T>(T Low, T High) : IWeight<IntervalWeight<T>>
    where T : struct, IWeight<T>
{
    public static IntervalWeight<T> One => new(T.One, T.One);

    public double Nearest => Low.Nearest;

    public double Greatest => High.Nearest;

    /// <summary>Negative for an interval that is no probability, and 0 for one that holds 0 alone.</summary>
    public int Sign => Low.Sign < 0 || Nearest > Greatest ? -1 : High.Sign;

    public long Bits => Math.Max(Low.Bits, High.Bits);

    public static IntervalWeight<T> operator +(IntervalWeight<T> a, IntervalWeight<T> b) => new(a.Low + b.Low, a.High + b.High);

    public static IntervalWeight<T> operator *(IntervalWeight<T> a, IntervalWeight<T> b) => new(a.Low * b.Low, a.High * b.High);

    public static IntervalWeight<T> operator /(IntervalWeight<T> a, IntervalWeight<T> b) => new(a.Low / b.High, a.High / b.Low);

    public static IntervalWeight<T> Of(int whole) => new(T.Of(whole), T.Of(whole));

    public static IntervalWeight<T> Of(Fractions.Fraction value) => new(T.Of(value), T.Of(value));

    public static IntervalWeight<T> Shortfall(IntervalWeight<T> sum, int terms) =>
        new(T.Shortfall(sum.High, terms), T.Shortfall(sum.Low, terms));

    public static Func<int[], IntervalWeight<T>> Compile(Expr probability, Compiler compiler, Limits limits)
    {
        Func<int[], T> point = T.Compile(probability, compiler, limits);
        return slots => point(slots) is var value ? new(value, value) : default;
    }

    public static Func<int[], IntervalWeight<T>> Compile(PrismModel.Update update, Compiler compiler, Limits limits)
    {
        if (update.Upper is null)
        {
            return Compile(update.Probability, compiler, limits);
        }

        (Func<int[], T> low, Func<int[], T> high) =
            (T.Compile(update.Probability, compiler, limits), T.Compile(update.Upper, compiler, limits));
        return slots => new(low(slots), high(slots));
    }
}
