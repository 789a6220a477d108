using System.Runtime.CompilerServices;
using Fractions;
using ScenarioPrism.Language;
using ScenarioPrism.Perception;

namespace ScenarioPrism.Native;

/// <summary>A probability, so that a step and its solution are written once for doubles, rationals and intervals of either.</summary>
internal interface IWeight<T> : IEquatable<T>
    where T : struct, IWeight<T>
{
    static abstract T One { get; }

    double Nearest { get; }

    /// <summary>The upper end, if it is an interval whose lower end is <see cref="Nearest"/>; else the same.</summary>
    double Greatest { get; }

    int Sign { get; }

    /// <summary>The length of an exact number; 0 for a double.</summary>
    long Bits { get; }

    static abstract T operator +(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Of(int whole);

    static abstract T Of(Fraction value);

    static virtual T Of(CountRow row, CountCell cell) => T.Of(row.ExactProbability(cell));

    /// <summary>By how much a sum of <paramref name="terms"/> probabilities, as they were written, is less than 1.</summary>
    static abstract T Shortfall(T sum, int terms);

    static abstract Func<int[], T> Compile(Expr probability, Compiler compiler, Limits limits);

    /// <summary>The probability of an update, which may be an interval only if this type is.</summary>
    static virtual Func<int[], T> Compile(PrismModel.Update update, Compiler compiler, Limits limits) =>
        T.Compile(update.Probability, compiler, limits);
}

internal readonly record struct FloatingWeight(double Nearest) : IWeight<FloatingWeight>
{
    public static FloatingWeight One => new(1);

    public double Greatest => Nearest;

    public int Sign => Nearest > 0 ? 1 : Nearest == 0 ? 0 : -1;

    public long Bits => 0;

    public static FloatingWeight operator +(FloatingWeight a, FloatingWeight b) => new(a.Nearest + b.Nearest);

    // A product that underflows stays above 0, so that what can happen is never taken for impossible.
    public static FloatingWeight operator *(FloatingWeight a, FloatingWeight b) =>
        new(a.Nearest * b.Nearest is var product && product == 0 && a.Nearest > 0 && b.Nearest > 0 ? double.Epsilon : product);

    public static FloatingWeight operator /(FloatingWeight a, FloatingWeight b) => new(a.Nearest / b.Nearest);

    public static FloatingWeight Of(int whole) => new(whole);

    public static FloatingWeight Of(Fraction value) => new(value.IsPositive ? Math.Max(double.Epsilon, value.ToNearest()) : 0);

    public static FloatingWeight Of(CountRow row, CountCell cell) => new(row.Probability(cell));

    // What rounding alone explains is no shortfall: counting it would swamp a way out of a loop that is as rare as 1e-15.
    public static FloatingWeight Shortfall(FloatingWeight sum, int terms) =>
        new(Math.Abs(1 - sum.Nearest) <= Tolerances.Rounding(terms) ? 0 : 1 - sum.Nearest);

    public static Func<int[], FloatingWeight> Compile(Expr probability, Compiler compiler, Limits limits)
    {
        Func<int[], double> number = compiler.Probability(probability);
        return slots => new FloatingWeight(number(slots));
    }
}

/// <summary>The fraction is boxed, since millions of transitions share a few thousand of them.</summary>
internal readonly struct ExactWeight(Fraction value) : IWeight<ExactWeight>
{
    private readonly StrongBox<Fraction> box = new(value);

    public static ExactWeight One { get; } = new(Fraction.One);

    public Fraction Value => box.Value;

    public double Nearest => Value.ToNearest();

    public double Greatest => Nearest;

    public int Sign => Value.Numerator.Sign;

    public long Bits => Value.Bits();

    public static ExactWeight operator +(ExactWeight a, ExactWeight b) => new(a.Value + b.Value);

    public static ExactWeight operator *(ExactWeight a, ExactWeight b) => new(a.Value * b.Value);

    public static ExactWeight operator /(ExactWeight a, ExactWeight b) => new(a.Value / b.Value);

    public static ExactWeight Of(int whole) => new(whole);

    public static ExactWeight Of(Fraction value) => new(value);

    public static ExactWeight Shortfall(ExactWeight sum, int terms) => new(Fraction.One - sum.Value);

    public static Func<int[], ExactWeight> Compile(Expr probability, Compiler compiler, Limits limits)
    {
        var evaluator = Evaluator.Exact(limits);
        return slots => new ExactWeight(evaluator.Evaluate(probability, slots).Exact ?? throw new InexactException(probability.At));
    }

    // Every fraction here is in its lowest terms.
    public bool Equals(ExactWeight other) =>
        box == other.box || (Value.Numerator == other.Value.Numerator && Value.Denominator == other.Value.Denominator);

    public override bool Equals(object? obj) => obj is ExactWeight other && Equals(other);

    public override int GetHashCode() => (Value.Numerator.GetHashCode() * 31) + Value.Denominator.GetHashCode();
}

/// <summary>A probability that is no rational, so that there is no exact summary.</summary>
internal sealed class InexactException(SourcePosition at) : InputException(
    at,
    "this probability is no fraction and has no exact value: it has a logarithm or a root, or is past the limit 'rational-bits'",
    "write it as a decimal, or leave out --exact");
