namespace ScenarioPrism.Language;

/// <summary>PRISM's binary operators.</summary>
internal enum Operator
{
    Implies,
    Iff,
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
}

internal static class Operators
{
    /// <summary><c>!</c> binds looser than <c>=</c> and tighter than <c>&amp;</c>.</summary>
    public const int NotLevel = 5;

    private static readonly string[] Symbols = ["=>", "<=>", "|", "&", "=", "!=", "<", "<=", ">", ">=", "+", "-", "*", "/", "^"];

    public static Operator? Of(Token token) =>
        token.Kind == TokenKind.Symbol && Array.IndexOf(Symbols, token.Text) is int index and >= 0 ? (Operator)index : null;

    public static string Symbol(this Operator op) => Symbols[(int)op];

    /// <summary>How tightly it binds; higher is tighter. <c>? :</c> is looser than all, and unary minus tighter.</summary>
    public static int Level(this Operator op) => op switch
    {
        Operator.Implies => 1,
        Operator.Iff => 2,
        Operator.Or => 3,
        Operator.And => 4,
        Operator.Equal or Operator.NotEqual => 6,
        Operator.Less or Operator.AtMost or Operator.Greater or Operator.AtLeast => 7,
        Operator.Add or Operator.Subtract => 8,
        Operator.Multiply or Operator.Divide => 9,
        _ => 10,
    };

    public static bool GroupsRight(this Operator op) => op is Operator.Implies or Operator.Power;

    public static bool IsComparison(this Operator op) => op is >= Operator.Equal and <= Operator.AtLeast;

    public static bool IsLogical(this Operator op) => op <= Operator.And;
}
