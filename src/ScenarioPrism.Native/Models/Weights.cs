using System.Runtime.CompilerServices;
using Fractions;
using ScenarioPrism.Language;

namespace ScenarioPrism.Native.Models;

/// <summary>A probability, so that one explorer and one solver serve both floating and exact arithmetic.</summary>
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

    public static FloatingWeight operator *(FloatingWeight a, FloatingWeight b) => new(a.Nearest * b.Nearest);

    public static FloatingWeight operator /(FloatingWeight a, FloatingWeight b) => new(a.Nearest / b.Nearest);

    public static FloatingWeight Of(int whole) => new(whole);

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

    public static ExactWeight Shortfall(ExactWeight sum, int terms) => new(Fraction.One - sum.Value);

    public static Func<int[], ExactWeight> Compile(Expr probability, Compiler compiler, Limits limits)
    {
        var evaluator = Evaluator.Exact(limits);
        return slots => new ExactWeight(evaluator.Evaluate(probability, slots).Exact ?? throw new EvaluationException(
            probability.At, "this probability is no fraction", "write it without logarithms and roots, or leave out --exact"));
    }

    // Every fraction here is in its lowest terms.
    public bool Equals(ExactWeight other) =>
        box == other.box || (Value.Numerator == other.Value.Numerator && Value.Denominator == other.Value.Denominator);

    public override bool Equals(object? obj) => obj is ExactWeight other && Equals(other);

    public override int GetHashCode() => (Value.Numerator.GetHashCode() * 31) + Value.Denominator.GetHashCode();
}
