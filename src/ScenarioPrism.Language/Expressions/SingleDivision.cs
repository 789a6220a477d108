using System.Numerics;
using Fractions;

namespace ScenarioPrism.Language;

/// <summary>
/// In doubles, <c>3 * 0.1 &lt;= 0.3</c> is false; in a study, where 0.1 is 1/10, it is true. So arithmetic on variables is
/// brought over one denominator: <c>x * 0.1</c> becomes <c>x / 10</c>. Sums and products of whole numbers are exact in
/// doubles and one division is correctly rounded, so comparisons and roundings, natively and in PRISM, come out as they
/// would in rationals. What has no such form (a logarithm, a variable divisor inside a sum) is left as it is; see also
/// <see cref="VariableDivisors"/>.
/// </summary>
internal static class SingleDivision
{
    // Leaves room for a variable's value below 2^53, where doubles stop being exact.
    private static readonly BigInteger Largest = BigInteger.One << 40;

    public static Expr Of(Expr expr)
    {
        if (expr.Type != DataType.Double || expr.Constant is not null)
        {
            return expr;
        }

        switch (expr)
        {
            case Expr.Named named:
                return Of(named.Body) is var body && body == named.Body ? expr : body;
            case Expr.Conditional or Expr.Call { Function: Function.Min or Function.Max }:
                Expr[] children = [.. expr.Children.Select(Of)];
                return children.SequenceEqual(expr.Children) ? expr : With(expr, children);
            case Expr.Operation { Operators: [Operator.Divide] } quotient when quotient.Children.All(IsWhole):
                return expr;
            case Expr.Operation { Operators: [.., Operator.Divide], Children: [.., { Constant: null } divisor] } quotient:
                var dividend = new Expr.Operation(DataType.Double, [.. quotient.Children.SkipLast(1)], [.. quotient.Operators.SkipLast(1)]);
                return Split(dividend) is Ratio top && Split(divisor) is Ratio bottom
                    ? Join(Times(top.Numerator, bottom.Denominator), Operator.Divide, Times(bottom.Numerator, top.Denominator))
                    : expr;
            default:
                return Split(expr) is Ratio { Denominator.IsOne: false } ratio
                    ? Join(ratio.Numerator, Operator.Divide, Whole(expr, ratio.Denominator))
                    : expr;
        }
    }

    /// <summary>Whether a number is whole in every state, whatever its type.</summary>
    public static bool IsAlwaysWhole(Expr expr) => Split(expr) is { Denominator.IsOne: true };

    private static bool IsWhole(Expr expr) => expr.Type == DataType.Int || expr.Constant?.Exact is { Denominator.IsOne: true };

    private static Ratio? Split(Expr expr)
    {
        Ratio? ratio = expr switch
        {
            _ when IsWhole(expr) => new Ratio(expr, 1),
            { Constant: Value value } => value.Exact is Fraction exact ? Split(expr, exact) : null,
            Expr.Named named => Split(named.Body),
            Expr.Negate negate =>
                Split(negate.Operand) is Ratio inner ? inner with { Numerator = new Expr.Negate(expr.At, Real(inner.Numerator)) } : null,
            Expr.Operation { Operators: [] or [Operator.Multiply or Operator.Divide, ..] } product => SplitProduct(product),
            Expr.Operation or Expr.Conditional or Expr.Call { Function: Function.Min or Function.Max } => SplitOverCommonDenominator(expr),
            _ => null,
        };
        return ratio?.Denominator <= Largest ? ratio : null;
    }

    private static Ratio? Split(Expr place, Fraction value) =>
        BigInteger.Abs(value.Numerator) <= Largest ? new Ratio(Whole(place, value.Numerator), value.Denominator) : null;

    private static Ratio? SplitProduct(Expr.Operation product)
    {
        List<Expr> factors = [];
        Fraction scale = Fraction.One;
        for (int i = 0; i < product.Children.Count && scale.Bits() < 1_000; i++)
        {
            bool divides = i > 0 && product.Operators[i - 1] == Operator.Divide;
            if (product.Children[i].Constant?.Exact is Fraction constant && !(divides && constant.IsZero))
            {
                scale = divides ? scale / constant : scale * constant;
            }
            else if (!divides && Split(product.Children[i]) is Ratio factor)
            {
                factors.Add(factor.Numerator);
                scale /= new Fraction(factor.Denominator);
            }
            else
            {
                return null;
            }
        }

        if (Split(product, scale) is not Ratio ratio)
        {
            return null;
        }

        return factors is [Expr only] ? ratio with { Numerator = Times(only, scale.Numerator) }
            : ratio with
            {
                Numerator = new Expr.Operation(DataType.Double, [ratio.Numerator, .. factors], [.. factors.Select(_ => Operator.Multiply)]),
            };
    }

    private static Ratio? SplitOverCommonDenominator(Expr expr)
    {
        var parts = new Ratio[expr.Children.Count];
        BigInteger common = 1;
        for (int i = 0; i < parts.Length; i++)
        {
            Expr child = expr.Children[i];
            if (common > Largest || (child.Type == DataType.Bool ? new Ratio(child, 1) : Split(child)) is not Ratio part)
            {
                return null;
            }

            parts[i] = part;
            common *= part.Denominator / BigInteger.GreatestCommonDivisor(common, part.Denominator);
        }

        Expr[] children = [.. parts.Select(
            part => part.Numerator.Type == DataType.Bool ? part.Numerator : Real(Times(part.Numerator, common / part.Denominator)))];
        return new Ratio(With(expr, children), common);
    }

    private static Expr With(Expr expr, Expr[] children) => expr switch
    {
        Expr.Operation sum => new Expr.Operation(DataType.Double, children, sum.Operators),
        Expr.Call call => new Expr.Call(call.At, DataType.Double, call.Function, children),
        _ => new Expr.Conditional(DataType.Double, children),
    };

    private static Expr Times(Expr expr, BigInteger factor) =>
        expr.Constant?.Exact is Fraction constant ? Whole(expr, constant.Numerator * factor)
        : factor.IsOne ? expr
        : Join(Whole(expr, factor), Operator.Multiply, expr);

    // Keeps a sum of ints from becoming int arithmetic, which could overflow, when it is printed.
    private static Expr Real(Expr expr) => expr.Type == DataType.Int ? Join(Whole(expr, 1), Operator.Multiply, expr) : expr;

    private static Expr.Literal Whole(Expr place, BigInteger value) => new(place.At, Value.Of(new Fraction(value)));

    private static Expr.Operation Join(Expr left, Operator op, Expr right) => new(DataType.Double, [left, right], [op]);

    /// <summary>An expression that is always a whole number, over a positive constant.</summary>
    private sealed record Ratio(Expr Numerator, BigInteger Denominator);
}
