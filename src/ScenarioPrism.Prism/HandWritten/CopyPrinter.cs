using System.Diagnostics;
using System.Text;
using ScenarioPrism.Language;

namespace ScenarioPrism.Prism;

/// <summary>
/// Writes the expressions of a hand-written model back, step for step, with constants as their values. A user's name gains
/// a <c>_</c> and a formula's a number, so that none is reserved or meets a name that the copy adds.
/// </summary>
internal sealed class CopyPrinter(Literals literals)
{
    private readonly Dictionary<Expr, string> formulas = [];

    /// <summary>The definitions of the formulas used so far. One that renaming has changed is defined once for each form.</summary>
    public StringBuilder Definitions { get; } = new();

    public static string NameOf(string usersName) => usersName + "_";

    /// <summary>Text that can stand as an operand anywhere.</summary>
    public string Operand(Expr expr) => expr switch
    {
        { Constant: Value value } => literals.Of(value, expr.At) is var text && text.AsSpan().ContainsAny('-', '/') ? $"({text})" : text,
        Expr.Slot slot => NameOf(slot.Name),
        Expr.Named named => NameOf(named),
        Expr.Not not => $"(!{Operand(not.Operand)})",
        Expr.Negate negate => $"(-{Operand(negate.Operand)})",
        Expr.Operation { Children: [Expr left, Expr right] } operation when PrismQuirks.IsEqualityOfDoubles(operation) =>
            $"({PrismQuirks.Equality(Short(left), operation.Operators[0], Short(right))})",
        Expr.Operation operation => Joined(expr, i => operation.Operators[i - 1].Symbol()),
        Expr.Conditional => Joined(expr, i => i % 2 == 1 ? "?" : ":"),
        Expr.Call call => $"{Binder.NameOf(call.Function)}({string.Join(", ", call.Children.Select(Operand))})",
        _ => throw new UnreachableException(),
    };

    // An operand that is written twice gets a name, or nested tests would double the text at each level.
    private string Short(Expr expr) => expr.Constant is not null || expr is Expr.Slot or Expr.Named
        ? Operand(expr)
        : NameOf(new Expr.Named(expr.At, NameKind.Formula, "side", expr));

    private string Joined(Expr expr, Func<int, string> symbolBefore) =>
        $"({string.Join(' ', expr.Children.Select((child, i) => i == 0 ? Operand(child) : $"{symbolBefore(i)} {Operand(child)}"))})";

    private string NameOf(Expr.Named formula)
    {
        if (!formulas.TryGetValue(formula.Body, out string? name))
        {
            string body = Operand(formula.Body);
            formulas[formula.Body] = name = $"{formula.Name}_{formulas.Count.ToText()}";
            Definitions.Append("formula ").Append(name).Append(" = ").Append(body).Append(";\n");
        }

        return name;
    }
}
