using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Tests;

/// <summary>The accuracy that each engine states holds against rationals, and a floating verdict leans on nothing else.</summary>
public sealed class ProvedRoundingTests : IDisposable
{
    // A run fails only after 400 steps up in a row, which is 1e-400 and so 0 in doubles.
    private const string Tower = """
        version: 1
        state: {x: 0..399}
        dynamics: [{branches: [{probability: 0.1, set: {x: x + 1}}, {probability: 0.9, set: {x: 0}}]}]
        error: x > 399
        conditions: {c: {}}
        scenarios: {long: {condition: c, horizon: 400}, short: {condition: c, horizon: 399}, one: {condition: c, horizon: 1}}
        preconditions: {ground: P(x > 0) <= 0}
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_studies_are_within_their_stated_accuracy(bool withAdversary)
    {
        for (int seed = 0; seed < 150; seed++)
        {
            Session session = Session.Load(RandomStudy.Write(seed, scratch.Folder, withAdversary), new());
            foreach (Route route in (Route[])[Route.Native, Route.Generated])
            {
                Assert.All(session.Routes.Of(route).Scenarios, pair =>
                    AssertWithin(pair.Value.ForProofs, session.Scenarios[pair.Key], seed));
            }
        }
    }

    // In doubles 1 - 0.999999999999 is off by a relative 2e-5, and a loop turns that into the answer.
    [Fact]
    public void A_model_whose_probabilities_cancel_is_judged_by_its_decimals()
    {
        scratch.Write("m.pm", """
            dtmc const double p = 0.999999999999;
            module m x : [0..3]; y : [0..400]; [] x = 0 -> 1 - p : (x' = 2) + p : (x' = 3);
            [] x = 3 -> 0.000000000001 : (x' = 1) + p : (x' = 0); endmodule
            """);
        string path = scratch.Write(
            "study.yaml", "version: 1\nmodel: m.pm\nexit: x = 1\nerror: x = 2\nstate: {y: 0..400}\nscenarios: {s: {init: {}}}");
        Scenario scenario = Session.Load(path, new()).Scenarios["s"];
        Assert.True(scenario.Backup(new double[401], 1)[0] < 0.499995);
        AssertWithin(scenario.ForProofs, scenario, 0);
        Assert.NotEqual(Verdict.Holds, Workbench.Load(path).Assert("true", "s", "true", 0.499999m).Verdict);
    }

    [Theory]
    [InlineData("short", "true", Verdict.Holds)]
    [InlineData("long", "true", Verdict.Unknown)]
    [InlineData("short", "P(x = 399) <= 0", Verdict.Unknown)]
    [InlineData("one^398", "P(x = 399) <= 0", Verdict.Holds)]
    [InlineData("short", "Error(long) <= 0", Verdict.Unknown)]
    public void What_underflows_is_not_proved_impossible(string sequence, string post, Verdict verdict) =>
        Assert.Equal(verdict, Load(Tower).Assert("ground", sequence, post, 0m).Verdict);

    [Fact]
    public void A_state_whose_error_underflows_is_not_listed_as_safe()
    {
        Assert.Empty(Load(Tower).Backward("long", 0m).Safe[0].States);
        Assert.Single(Load(Tower).Backward("short", 0m).Safe[0].States);
    }

    // The error of one step from the top is 0.1.
    [Theory]
    [InlineData("0.10000000000001", Verdict.Holds)]
    [InlineData("0.1", Verdict.Unknown)]
    [InlineData("0.09999999999999", Verdict.Fails)]
    public void A_floating_claim_is_decided_to_thirteen_digits(string epsilon, Verdict verdict)
    {
        AssertResult result = Load(Tower.Replace("399", "3999"))
            .Assert("true", "one", "true", decimal.Parse(epsilon, System.Globalization.CultureInfo.InvariantCulture));
        Assert.Equal((verdict, Arithmetic.Floating), (result.Verdict, result.Arithmetic));
    }

    private static void AssertWithin(Scenario floating, Scenario exact, int seed)
    {
        var random = new Random(seed);
        double[] values = [.. Enumerable.Range(0, exact.Size).Select(_ => random.NextDouble() * random.Next(2))];
        ExactVector truth = exact.Exactly(required: true)!.Backup(ExactVector.Of(values), withErrors: true);
        Assert.InRange(floating.Accuracy, 0, 1e-9);
        foreach ((int state, double value) in floating.Backup(values, 1).Index())
        {
            var right = new Fraction(truth.Numerators[state], truth.Denominator);
            Assert.True(
                (Rationals.Exactly(value) - right).Abs() <= right * Rationals.Exactly(floating.Accuracy), $"seed {seed}, state {state}");
        }
    }

    private Workbench Load(string study) => Workbench.Load(scratch.Write("study.yaml", study));
}
