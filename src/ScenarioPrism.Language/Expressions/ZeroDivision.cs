namespace ScenarioPrism.Language;

/// <summary>Finds the division by zero behind a value that is infinite or NaN, since that is what the user must mend.</summary>
internal static class ZeroDivision
{
    /// <summary>The fault of the first division by zero that evaluating <paramref name="expr"/> makes; null if it makes none.</summary>
    public static EvaluationException? In(Expr expr, int[] slots, Evaluator evaluator)
    {
        if (expr is Expr.Conditional conditional)
        {
            int arm = 0;
            while (conditional.IsTest(arm) && !evaluator.Evaluate(expr.Children[arm], slots).IsTrue)
            {
                arm += 2;
            }

            return In(expr.Children[conditional.IsTest(arm) ? arm + 1 : arm], slots, evaluator);
        }

        foreach ((int i, Expr child) in expr.Children.Index().Where(child => child.Item.Type == DataType.Double || child.Index > 0))
        {
            if (child.Type == DataType.Double && In(child, slots, evaluator) is { } inner)
            {
                return inner;
            }

            if (i > 0 && expr is Expr.Operation operation && operation.Operators[i - 1] == Operator.Divide
                && evaluator.Evaluate(child, slots).Number == 0)
            {
                string divisor = child switch
                {
                    Expr.Named named => $"'{named.Name}'",
                    Expr.Slot slot => $"'{slot.Name}'",
                    _ => "its divisor",
                };
                return new EvaluationException(
                    child.At, $"this is a division by zero: {divisor} is 0", "correct the divisor, or say what happens where it is 0");
            }
        }

        return null;
    }
}
