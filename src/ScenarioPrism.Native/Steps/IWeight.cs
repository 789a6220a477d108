using Fractions;
using ScenarioPrism.Language;
using ScenarioPrism.Perception;

namespace ScenarioPrism.Native;

/// <summary>A probability in doubles or in rationals, so that the meaning of a step is written once for both.</summary>
internal interface IWeight<TSelf>
    where TSelf : struct, IWeight<TSelf>
{
    double Approximation { get; }

    bool IsZero { get; }

    static abstract TSelf Zero { get; }

    static abstract TSelf One { get; }

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf Of(Fraction value);

    static abstract TSelf Of(CountRow row, CountCell cell);

    /// <summary>Code for a probability.</summary>
    static abstract Func<int[], TSelf> Compile(Expr probability, Compiler compiler, Limits limits);
}

internal readonly record struct FloatingWeight(double Approximation) : IWeight<FloatingWeight>
{
    public static FloatingWeight Zero => default;

    public static FloatingWeight One => new(1);

    public bool IsZero => Approximation == 0;

    public static FloatingWeight operator +(FloatingWeight left, FloatingWeight right) => new(left.Approximation + right.Approximation);

    public static FloatingWeight operator *(FloatingWeight left, FloatingWeight right) => new(left.Approximation * right.Approximation);

    public static FloatingWeight Of(Fraction value) => new(value.ToNearest());

    public static FloatingWeight Of(CountRow row, CountCell cell) => new(row.Probability(cell));

    public static Func<int[], FloatingWeight> Compile(Expr probability, Compiler compiler, Limits limits)
    {
        Func<int[], double> code = compiler.Probability(probability);
        return slots => new(code(slots));
    }
}

internal readonly record struct ExactWeight(Fraction Fraction) : IWeight<ExactWeight>
{
    public static ExactWeight Zero => new(Fraction.Zero);

    public static ExactWeight One => new(Fraction.One);

    public double Approximation => Fraction.ToNearest();

    public bool IsZero => Fraction.IsZero;

    public static ExactWeight operator +(ExactWeight left, ExactWeight right) => new(left.Fraction + right.Fraction);

    public static ExactWeight operator *(ExactWeight left, ExactWeight right) => new(left.Fraction * right.Fraction);

    public static ExactWeight Of(Fraction value) => new(value);

    public static ExactWeight Of(CountRow row, CountCell cell) => new(row.ExactProbability(cell));

    public static Func<int[], ExactWeight> Compile(Expr probability, Compiler compiler, Limits limits)
    {
        var evaluator = Evaluator.Exact(limits);
        return slots => new(evaluator.Evaluate(probability, slots).Exact ?? throw new InexactException(probability.At));
    }
}

/// <summary>A probability that is no rational, so that there is no exact summary.</summary>
internal sealed class InexactException(SourcePosition at) : InputException(
    at,
    "this probability has no exact value: it has a logarithm or a root, or is past the limit 'rational-bits'",
    "write it as a decimal, or leave out --exact");
