using Fractions;

namespace ScenarioPrism.Language.Tests;

public class BinderTests
{
    [Theory]
    [InlineData("7 / 2", "Double", 3.5)]
    [InlineData("4 / 2", "Double", 2)]
    [InlineData("01", "Double", 1)]
    [InlineData(".5 + 1e-1", "Double", 0.6)]
    [InlineData("1 / 0", "Double", double.PositiveInfinity)]
    [InlineData("0 / 0", "Double", double.NaN)]
    [InlineData("mod(-1, 4)", "Int", 3)]
    [InlineData("round(2.5)", "Int", 3)]
    [InlineData("round(-2.5)", "Int", -2)]
    [InlineData("floor(-0.5)", "Int", -1)]
    [InlineData("ceil(-1.5)", "Int", -1)]
    [InlineData("pow(2, 10)", "Int", 1024)]
    [InlineData("pow(2.0, -1)", "Double", 0.5)]
    [InlineData("pow(0.25, 0.5)", "Double", 0.5)]
    [InlineData("log(8, 2)", "Double", 3)]
    [InlineData("min(3)", "Int", 3)]
    [InlineData("max(3, 2.5)", "Double", 3)]
    [InlineData("true ? 1 : 0.5", "Double", 1)]
    [InlineData("2147483647 + 1.0", "Double", 2147483648)]
    [InlineData("false & mod(1, 0) = 0", "Bool", 0)]
    [InlineData("true ? 1 : mod(1, 0)", "Int", 1)]
    public void Types_and_values_are_those_of_prism(string text, string type, double number) => Assert.All([false, true], exact =>
    {
        Value value = new TestBinder(exact).ValueOf(TestBinder.Parse(text));
        Assert.Equal((type, number), (value.Type.ToString(), value.Number));
    });

    [Theory]
    [InlineData("1 + true", 5, "expected a number")]
    [InlineData("b & x", 5, "expected true or false")]
    [InlineData("b = 1", 5, "expected true or false")]
    [InlineData("b < b", 1, "expected a number")]
    [InlineData("x ? 1 : 2", 1, "expected true or false")]
    [InlineData("b ? 1 : b", 9, "but this is true or false")]
    [InlineData("mod(4 / 2, 3)", 5, "a double")]
    [InlineData("log(2)", 1, "1 argument")]
    [InlineData("abs(x)", 1, "no function 'abs'")]
    [InlineData("2147483648", 1, "too large")]
    [InlineData("1 + x", 1, "must be constant")]
    [InlineData("2147483647 + 1 + 0.5", 1, "32-bit")]
    [InlineData("1 + pow(2, 31)", 5, "32-bit")]
    [InlineData("floor(1 / 0)", 1, "32-bit")]
    [InlineData("pow(2, -1)", 1, "negative power")]
    [InlineData("mod(1, 0)", 1, "modulus 0")]
    public void What_has_no_value_is_refused_at_its_column(string text, int column, string cause)
    {
        Diagnostic fault = Assert.ThrowsAny<InputException>(() => new TestBinder().ValueOf(TestBinder.Parse(text))).Diagnostics[0];
        Assert.Contains(cause, fault.Cause);
        Assert.Equal(column, fault.At.Column);
    }

    [Fact]
    public void Decimals_are_doubles_unless_the_binder_is_exact()
    {
        Syntax test = TestBinder.Parse("0.1 + 0.2 = 0.3");
        Assert.False(new TestBinder(exact: false).ValueOf(test).IsTrue);
        Assert.True(new TestBinder(exact: true).ValueOf(test).IsTrue);
        Assert.Equal(new Fraction(13, 30), new TestBinder(exact: true).ValueOf(TestBinder.Parse("0.1 + 1 / 3")).Exact);
        Assert.Null(new TestBinder(exact: true).ValueOf(TestBinder.Parse("log(3, 2)")).Exact);
    }

    [Fact]
    public void A_cycle_of_formulas_is_shown() => Assert.Contains(
        "f -> g -> f",
        Assert.Throws<InputException>(() => new TestBinder(formulas: new() { ["f"] = "g", ["g"] = "1 + f" }).Bind("f")).Message);

    [Theory]
    [InlineData(60, "# + #", "'expansion'")]
    [InlineData(10_000, "# + 1", "'nesting'")]
    public void Formulas_that_expand_past_a_limit_are_refused(int count, string body, string limit)
    {
        Dictionary<string, string> formulas = Enumerable.Range(0, count).ToDictionary(i => $"f{i}", i => body.Replace("#", $"f{i + 1}"));
        formulas[$"f{count}"] = "x";
        Assert.Contains(limit, Assert.Throws<LimitException>(() => new TestBinder(formulas: formulas).Bind("f0")).Message);
    }
}
