namespace ScenarioPrism.Language.Tests;

public class CompilerTests
{
    [Fact]
    public void Compiled_code_gives_the_values_and_faults_of_the_evaluator()
    {
        var random = new Random(1);
        for (int round = 0; round < 4_000; round++)
        {
            string text = (round % 3) switch { 0 => Truth(random, 3), 1 => Whole(random, 3), _ => Number(random, 3) };
            Expr expr = new TestBinder().Bind(text);
            Func<int[], double> code =
                expr.Type == DataType.Double ? new Compiler().Double(expr) : slots => new Compiler().Stored(expr)(slots);
            int[] values = [random.Next(-4, 5), random.Next(-4, 5), random.Next(2)];
            Assert.Equal((text, Outcome(() => Evaluator.Floating.Evaluate(expr, values).Number)), (text, Outcome(() => code(values))));
        }
    }

    [Theory]
    [InlineData("x * 0.1 <= 0.3", 3)]
    [InlineData("x * 0.1 + 0.2 = 0.3", 1)]
    [InlineData("floor(x * 0.29) = 29", 100)]
    [InlineData("ceil(x * 0.07) = 7", 100)]
    [InlineData("0.3 / (x * 0.1) = 1", 3)]
    [InlineData("max(x * 0.1, 0.2) - 0.3 = 0", 3)]
    public void Exact_binding_makes_compiled_code_decide_as_rationals_do(string text, int x)
    {
        Assert.False(new Compiler().Bool(new TestBinder(exact: false).Bind(text))([x]));
        Assert.True(new Compiler().Bool(new TestBinder(exact: true).Bind(text))([x]));
    }

    [Fact]
    public void A_single_division_is_the_nearest_double_to_the_rational_value()
    {
        var random = new Random(2);
        for (int round = 0; round < 2_000; round++)
        {
            string text = Polynomial(random, 3);
            var binder = new TestBinder(exact: true);
            int[] values = [random.Next(-9, 10), random.Next(-9, 10), random.Next(2)];
            double exact = Evaluator.Exact(Limits.Default).Evaluate(binder.Bind(text), values).Exact!.Value.ToNearest();
            Assert.Equal((text, exact), (text, new Compiler().Double(binder.Bind(TestBinder.Parse(text), DataType.Double))(values)));
        }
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

    // A form's holes are filled by type: T a truth, W a whole number, N any number, P a polynomial.
    private static string Fill(Random random, int depth, string leaves, string forms)
    {
        string[] choices = (depth == 0 ? leaves : forms).Split(';');
        return string.Concat(choices[random.Next(choices.Length)].Select(hole => hole switch
        {
            'T' => $"({Truth(random, depth - 1)})",
            'W' => $"({Whole(random, depth - 1)})",
            'N' => $"({Number(random, depth - 1)})",
            'P' => $"({Polynomial(random, depth - 1)})",
            _ => hole.ToString(),
        }));
    }

    private static string Truth(Random random, int depth) =>
        Fill(random, depth, "b;true;false;x=1;y!=0;x<2;x<=y;y>0.5;x>=-1", "!T;T&T;T|T|T;T=>T;T<=>T;T!=T;W=W;W<W;W>=W;N>N;N<=W;N!=N;T?T:T");

    private static string Whole(Random random, int depth) => Fill(
        random, depth, "x;y;x+y;x-1;0;3;2147483647",
        "-W;W+W;W-W+W;W*W;mod(W,W);pow(W,W);min(W,W);max(W,W,W);floor(W/3);floor(N);ceil(N);round(N);T?W:W");

    private static string Number(Random random, int depth) =>
        Fill(random, depth, "x/2;0.1;2.5;y*1.0", "-N;N+W;W*W/N;N-N-N;W/W;min(N,W);max(N,N);pow(N,W);log(N,2);T?N:W");

    private static string Polynomial(Random random, int depth) =>
        Fill(random, depth, "x;y;0.1;0.3;2", "P+P;P-P;-P;P*P;P*0.7;P/3;min(P,P);b?P:P");
}
