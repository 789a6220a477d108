using ScenarioPrism.Language;

namespace ScenarioPrism.Prism;

/// <summary>
/// PRISM's explicit engine tests <c>=</c> on boxed numbers. So <c>0.0 = -0.0</c> is false there, and so is
/// <c>(x + y) * 1.0 = 2.0</c>, whose left side it simplifies to an int. Its <c>&lt;=</c> and <c>&gt;=</c> are sound.
/// </summary>
internal static class PrismQuirks
{
    public static bool IsEqualityOfDoubles(Expr.Operation operation) =>
        operation.Operators is [Operator.Equal or Operator.NotEqual] && operation.Children.Any(side => side.Type == DataType.Double);

    /// <summary>Text for <c>=</c> or <c>!=</c> between two operands.</summary>
    public static string Equality(string left, Operator op, string right)
    {
        string equal = $"{left} <= {right} & {left} >= {right}";
        return op == Operator.Equal ? equal : $"!({equal})";
    }
}
