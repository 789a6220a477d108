namespace ScenarioPrism.Language;

/// <summary>PRISM's arithmetic where it is not that of C#, shared by the evaluator and the compiler.</summary>
internal static class PrismMath
{
    public static int Narrow(long value, Expr place) => value == (int)value ? (int)value : throw Overflow(place);

    /// <summary>A whole double as an int. NaN fails both comparisons.</summary>
    public static int Narrow(double value, Expr place) => value is >= int.MinValue and <= int.MaxValue ? (int)value : throw Overflow(place);

    /// <summary>Never negative, unlike <c>%</c>.</summary>
    public static int Mod(int value, int modulus, Expr place)
    {
        int rest = modulus > 0
            ? value % modulus
            : throw new EvaluationException(place.At, $"mod has the modulus {modulus.ToText()}", "make the second argument positive");
        return rest < 0 ? rest + modulus : rest;
    }

    public static int Pow(int value, int exponent, Expr place) => exponent >= 0
        ? Narrow(Math.Pow(value, exponent), place)
        : throw new EvaluationException(place.At, "an int has a negative power", "make the base a double, as in pow(2.0, -1)");

    /// <summary>floor, ceil, or round, which sends halves upward.</summary>
    public static int ToWhole(Function function, double value, Expr place)
    {
        double floor = Math.Floor(value);
        bool up = function == Function.Ceil ? value > floor : function == Function.Round && value - floor >= 0.5;
        return Narrow(up ? floor + 1 : floor, place);
    }

    /// <summary>PRISM gives NaN for a base that is none, and every test of that is false, so it could hide an error.</summary>
    public static double Log(double value, double logBase, Expr place) => logBase > 0 && logBase != 1 && double.IsFinite(logBase)
        ? Math.Log(value) / Math.Log(logBase)
        : throw new EvaluationException(place.At, $"log has the base {logBase.ToText()}", "give it a positive base other than 1");

    public static double Apply(Operator op, double a, double b) => op switch
    {
        Operator.Add => a + b,
        Operator.Subtract => a - b,
        Operator.Multiply => a * b,
        _ => a / b,
    };

    public static int Apply(Operator op, int a, int b, Expr place) =>
        Narrow(op == Operator.Add ? (long)a + b : op == Operator.Subtract ? (long)a - b : (long)a * b, place);

    public static bool Compare(Operator op, double a, double b) => op switch
    {
        Operator.Equal => a == b,
        Operator.NotEqual => a != b,
        Operator.Less => a < b,
        Operator.AtMost => a <= b,
        Operator.Greater => a > b,
        _ => a >= b,
    };

    private static EvaluationException Overflow(Expr place) =>
        new(place.At, "the value is no 32-bit integer (an overflow, or a division by zero)", "keep whole numbers within ±2,147,483,647");
}
