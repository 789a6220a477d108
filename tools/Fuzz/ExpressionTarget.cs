using ScenarioPrism.Language;

namespace ScenarioPrism.Fuzz;

/// <summary>Binds an expression over the ints x and y and the bool b. Its compiled code must then agree with the evaluator.</summary>
internal sealed class ExpressionTarget(Limits limits, bool exact) : Binder(limits, exact)
{
    private static readonly int[][] Valuations = [[0, 0, 0], [3, -2, 1], [int.MaxValue, int.MinValue, 1]];

    public static void Run(string text, Limits limits)
    {
        Syntax syntax = ExpressionParser.ParseWhole(SourceText.OfFile("expression", text), limits);
        Expr floating = new ExpressionTarget(limits, exact: false).Bind(syntax);
        Func<int[], double> compiled = Compile(floating);
        foreach (int[] values in Valuations)
        {
            (double? walked, double? ran) =
                (Outcome(() => Evaluator.Floating.Evaluate(floating, values).Number), Outcome(() => compiled(values)));
            if (!walked.Equals(ran))
            {
                throw new InvalidOperationException($"The evaluator gives {walked}, and compiled code {ran}.");
            }
        }

        var binder = new ExpressionTarget(limits, exact: true);
        Expr rational = binder.Bind(syntax, floating.Type);
        Outcome(() => Compile(rational)(Valuations[1]));
        Outcome(() => Evaluator.Exact(limits).Evaluate(rational, Valuations[1]).Number);
    }

    protected override Expr Resolve(Syntax.Name name) => name.Text switch
    {
        "x" => new Expr.Slot(name.At, DataType.Int, "x", 0),
        "y" => new Expr.Slot(name.At, DataType.Int, "y", 1),
        "b" => new Expr.Slot(name.At, DataType.Bool, "b", 2),
        _ => throw new InputException(name.At, $"'{name.Text}' is not defined", "use x, y or b"),
    };

    private static Func<int[], double> Compile(Expr expr)
    {
        Func<int[], int>? stored = expr.Type == DataType.Double ? null : new Compiler().Stored(expr);
        return stored is null ? new Compiler().Double(expr) : values => stored(values);
    }

    private static double? Outcome(Func<double> compute)
    {
        try
        {
            return compute();
        }
        catch (EvaluationException)
        {
            return null;
        }
    }
}
