namespace ScenarioPrism.Language.Tests;

/// <summary>Binds the ints x and y, the bool b, and the given formulas.</summary>
internal sealed class TestBinder(bool exact = false, Dictionary<string, string>? formulas = null) : Binder(Limits.Default, exact)
{
    public static Syntax Parse(string text) => ExpressionParser.ParseWhole(SourceText.OfFile("e", text), Limits.Default);

    public Expr Bind(string text) => Bind(Parse(text));

    protected override Expr Resolve(Syntax.Name name) => name.Text switch
    {
        "x" => new Expr.Slot(name.At, DataType.Int, "x", 0),
        "y" => new Expr.Slot(name.At, DataType.Int, "y", 1),
        "b" => new Expr.Slot(name.At, DataType.Bool, "b", 2),
        _ when formulas?.GetValueOrDefault(name.Text) is string body => Define(name.At, NameKind.Formula, name.Text, () => Bind(body)),
        _ => throw new InputException(name.At, $"'{name.Text}' is not defined", "define it"),
    };
}
