using System.Numerics;
using Fractions;

namespace ScenarioPrism.Language;

/// <summary>
/// Carries <see cref="SingleDivision"/> over to sums with variable divisors, for programs that have only doubles:
/// <c>gap / speed + 0.1</c> becomes <c>(10 * gap + speed) / (10 * speed)</c>. Where a divisor is 0 it stays as it was written.
/// </summary>
internal static class VariableDivisors
{
    // The terms grow with the square of the number of divisions, and a constant must leave room below 2^53.
    private const int LargestSize = 2_000;
    private const int MostBits = 40;

    /// <summary>The same number with one division; the expression itself if it has that form already, or has none.</summary>
    public static Expr Joined(Expr expr)
    {
        if (expr.Type != DataType.Double || expr.Constant is not null)
        {
            return expr;
        }

        switch (expr)
        {
            case Expr.Named named:
                return Joined(named.Body) is var body && body == named.Body ? expr : body;
            case Expr.Conditional or Expr.Call { Function: Function.Min or Function.Max }:
                Expr[] children = [.. expr.Children.Select(Joined)];
                return children.SequenceEqual(expr.Children) ? expr
                    : expr is Expr.Call call ? new Expr.Call(call.At, DataType.Double, call.Function, children)
                    : new Expr.Conditional(DataType.Double, children);
            case Expr.Operation { Operators: [Operator.Divide] } when expr.Children.All(SingleDivision.IsAlwaysWhole):
                return expr;
        }

        List<Expr> divisors = [];
        if (expr.Size > LargestSize || Split(expr, divisors) is not (Expr above, Expr below))
        {
            return expr;
        }

        Expr[] guards = [.. divisors.SelectMany(divisor =>
            (Expr[])[new Expr.Operation(DataType.Bool, [divisor, Whole(expr, 0)], [Operator.Equal]), expr])];
        Expr quotient = Join(above, Operator.Divide, below);
        return guards.Length == 0 ? quotient : new Expr.Conditional(DataType.Double, [.. guards, quotient]);
    }

    // Whole terms above and below the line; null below stands for 1. It notes each divisor that may be 0.
    private static (Expr Above, Expr? Below)? Split(Expr expr, List<Expr> divisors)
    {
        switch (expr)
        {
            case { Constant.Exact: Fraction value }:
                return value.Bits() > MostBits ? null
                    : (Whole(expr, value.Numerator), value.Denominator.IsOne ? null : Whole(expr, value.Denominator));
            case { Type: DataType.Int }:
                return (expr, null);
            case Expr.Named named:
                return Split(named.Body, divisors);
            case Expr.Negate negate:
                return Split(negate.Operand, divisors) is (Expr above, var below) ? (Times(Whole(expr, -1), above), below) : null;
            case Expr.Operation operation:
                (Expr Above, Expr? Below)? result = Split(operation.Children[0], divisors);
                for (int i = 1; i < operation.Children.Count && result is { } left; i++)
                {
                    result = Split(operation.Children[i], divisors) is { } right && left.Above.Size + right.Above.Size < LargestSize
                        ? Combine(left, operation.Operators[i - 1], right, divisors)
                        : null;
                }

                return result;
            default:
                return SingleDivision.IsAlwaysWhole(expr) && expr.Nodes().All(IsWholeStep) ? (expr, null) : null;
        }
    }

    private static bool IsWholeStep(Expr node) => node.Type != DataType.Double || SingleDivision.IsAlwaysWhole(node);

    private static (Expr, Expr?) Combine((Expr Above, Expr? Below) a, Operator op, (Expr Above, Expr? Below) b, List<Expr> divisors)
    {
        if (op == Operator.Divide)
        {
            divisors.AddRange(b.Above.Constant is { Number: not 0 } ? [] : [b.Above]);
            return (Times(a.Above, b.Below), Times(b.Above, a.Below));
        }

        Expr? below = a.Below is null ? b.Below : Times(a.Below, b.Below);
        return (op == Operator.Multiply ? Times(a.Above, b.Above) : Join(Times(a.Above, b.Below), op, Times(b.Above, a.Below)), below);
    }

    private static Expr Times(Expr factor, Expr? other) => other is null ? factor : Join(factor, Operator.Multiply, other);

    private static Expr.Literal Whole(Expr place, BigInteger value) => new(place.At, Value.Of(new Fraction(value)));

    // A step on two ints would be int arithmetic when it is printed, and could overflow.
    private static Expr.Operation Join(Expr left, Operator op, Expr right) => new(
        DataType.Double,
        [op != Operator.Divide && (left.Type, right.Type) is (DataType.Int, DataType.Int) ? Times(Whole(left, 1), left) : left, right],
        [op]);
}
