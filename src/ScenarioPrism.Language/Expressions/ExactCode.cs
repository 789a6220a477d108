namespace ScenarioPrism.Language;

/// <summary>
/// Code for an int or a bool that comes out as it does in rationals. It is for what proofs take as given and nothing checks
/// again: which states there are, and what a precondition says of each.
/// </summary>
internal static class ExactCode
{
    // A double still tells numbers this short apart when one is multiplied by an int.
    private const int ShortBits = 20;

    /// <summary>What <see cref="Compiler.Stored"/> gives.</summary>
    public static Func<int[], int> Stored(Expr expr, Limits limits) =>
        MayRound(expr) ? Evaluated(expr, limits, value => value.Whole) : new Compiler().Stored(expr);

    public static Func<int[], bool> Bool(Expr expr, Limits limits) =>
        MayRound(expr) ? Evaluated(expr, limits, value => value.IsTrue) : new Compiler().Bool(expr);

    /// <summary>Whether rounding could decide a comparison, a floor or the like in it.</summary>
    public static bool MayRound(Expr expr) => expr.Nodes().Any(node => node.Type == DataType.Double && !IsHarmless(node));

    private static Func<int[], T> Evaluated<T>(Expr expr, Limits limits, Func<Value, T> read)
    {
        var evaluator = Evaluator.Exact(limits);
        return slots => read(evaluator.Evaluate(expr, slots));
    }

    private static bool IsHarmless(Expr node) => node switch
    {
        { Constant: Value value } => value.Exact?.Bits() <= ShortBits,
        Expr.Named => true,
        Expr.Operation { Operators: [Operator.Divide], Children: [{ Type: DataType.Int }, { Constant: Value divisor }] } =>
            divisor.Exact is { Denominator.IsOne: true } whole && whole.Bits() <= ShortBits,
        _ => false,
    };
}
