namespace ScenarioPrism.Language;

/// <summary>Takes a condition apart into the tests that must all hold.</summary>
internal static class Conjuncts
{
    /// <summary>The operands of its <c>&amp;</c>, through formulas and parentheses, in the order of evaluation.</summary>
    public static List<Expr> Of(Expr condition)
    {
        List<Expr> found = [];
        Collect(condition, found, []);
        return found;
    }

    /// <summary>The one value that a test such as <c>x = 3</c>, <c>b</c> or <c>!b</c> allows a variable, if it is such a test.</summary>
    public static (int Slot, int Value)? Pinned(Expr test) => test switch
    {
        Expr.Slot slot => (slot.Index, 1),
        Expr.Not not when Unwrapped(not.Operand) is Expr.Slot slot => (slot.Index, 0),
        Expr.Operation { Operators: [Operator.Equal], Children: [Expr left, Expr right] } => Pinned(left, right) ?? Pinned(right, left),
        _ => null,
    };

    private static (int, int)? Pinned(Expr variable, Expr value) =>
        Unwrapped(variable) is Expr.Slot slot && value.Constant is { Type: not DataType.Double } constant
            ? (slot.Index, constant.Whole)
            : null;

    private static Expr Unwrapped(Expr expr) => expr is Expr.Named named ? Unwrapped(named.Body) : expr;

    private static void Collect(Expr condition, List<Expr> found, HashSet<Expr> formulas)
    {
        if (condition is Expr.Named named)
        {
            if (formulas.Add(named.Body))
            {
                Collect(named.Body, found, formulas);
            }
        }
        else if (condition is Expr.Operation { Operators: [Operator.And, ..] })
        {
            foreach (Expr operand in condition.Children)
            {
                Collect(operand, found, formulas);
            }
        }
        else
        {
            found.Add(condition);
        }
    }
}
