namespace ScenarioPrism.Language.Tests;

public class ExpressionParserTests
{
    [Theory]
    [InlineData("1 + 2 * 3", "7")]
    [InlineData("10 - 4 - 3", "3")]
    [InlineData("24 / 4 / 2", "3")]
    [InlineData("2 * 3 ^ 2", "18")]
    [InlineData("-2^2", "4")]
    [InlineData("2^3^2", "512")]
    [InlineData("2 - -3", "5")]
    [InlineData("!1=2", "true")]
    [InlineData("!true & false", "false")]
    [InlineData("1 < 2 = 3 < 4", "true")]
    [InlineData("true | true & false", "true")]
    [InlineData("false <=> false | true", "false")]
    [InlineData("false => true <=> false", "true")]
    [InlineData("false => false => false", "true")]
    [InlineData("false => false ? 1 : 2", "1")]
    [InlineData("false ? 1 : true ? 2 : 3", "2")]
    [InlineData("true ? 1 : 2 + 3", "1")]
    [InlineData("func(max, 1, 2) // the older spelling", "2")]
    public void Operators_bind_and_group_as_in_prism(string text, string expected) =>
        Assert.Equal(expected, new TestBinder().ValueOf(TestBinder.Parse(text)).ToString());

    [Theory]
    [InlineData("x +", 1, 4, "expected a number")]
    [InlineData("(x", 1, 3, "expected ')'")]
    [InlineData("x == 1", 1, 4, "found '='")]
    [InlineData("x = 1 &\n  y % 2", 2, 5, "'%'")]
    [InlineData("1.", 1, 2, "'.'")]
    [InlineData("x y", 1, 3, "an operator")]
    [InlineData("b ? b ? 1 : 2 : 3", 1, 7, "middle of another")]
    [InlineData("\"open", 1, 1, "'\"'")]
    public void A_syntax_error_names_its_line_and_column(string text, int line, int column, string cause)
    {
        Diagnostic fault = Assert.Throws<InputException>(() => TestBinder.Parse(text)).Diagnostics[0];
        Assert.Equal(new SourcePosition("e", line, column), fault.At);
        Assert.Contains(cause, fault.Cause);
    }

    [Theory]
    [InlineData("(")]
    [InlineData("-")]
    [InlineData("!")]
    [InlineData("min(")]
    [InlineData("2^")]
    [InlineData("b =>")]
    public void Deep_nesting_is_refused_before_the_stack_overflows(string opener) => Assert.Contains(
        "'nesting'",
        Assert.Throws<LimitException>(() => TestBinder.Parse(string.Concat(Enumerable.Repeat(opener, 100_000)) + "1")).Message);

    [Theory]
    [InlineData("x", " + ", "", 30_000 * 7)]
    [InlineData("x = 7 ? 5", " : ", " : 0", 5)]
    public void A_run_of_30000_terms_is_not_nesting(string term, string separator, string end, int expected)
    {
        Expr expr = new TestBinder().Bind(string.Join(separator, Enumerable.Repeat(term, 30_000)) + end);
        Assert.Equal(expected, new Compiler().Int(expr)([7]));
        Assert.Equal(expected, Evaluator.Floating.Evaluate(expr, [7]).Whole);
    }
}
