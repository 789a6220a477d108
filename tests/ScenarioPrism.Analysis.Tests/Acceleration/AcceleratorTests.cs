using Fractions;
using ScenarioPrism.Summaries;
using static ScenarioPrism.AccelerationMethod;
using static ScenarioPrism.Analysis.Tests.Make;

namespace ScenarioPrism.Analysis.Tests;

public class AcceleratorTests
{
    [Fact]
    public void A_given_invariant_gives_the_papers_bound_beside_the_truth()
    {
        AccelerateQuestion question = Choose(AccelerationMethod.Given, "a", 0, 1, 2) with { Invariant = Spread, Epsilon = Number("0.17") };

        AccelerateResult result = Over(TwoState).Accelerate(question);

        Assert.EndsWith("at most 1 - (1 - 0.17)^k.", Proved(result), StringComparison.Ordinal);
        Assert.Equal([0, 0.17, 0.3111], result.Bounds.Select(bound => bound.Bound));
        Assert.Equal([0, 0.17, 0.301], result.Bounds.Select(bound => Math.Round(bound.Worst!.Value, 13)));
        Assert.Equal(Verdict.Fails, Over(TwoState).Accelerate(question with { Epsilon = Number("0.15") }).Verdict);
        Assert.Equal(Verdict.Fails, Over(TwoState).Accelerate(question with { Pre = Precondition.True }).Verdict);
        Assert.Equal(Verdict.Vacuous, Over(TwoState).Accelerate(question with { Invariant = Set(AtMost("-1", "1 0")) }).Verdict);
    }

    [Fact]
    public void The_grid_has_a_verdict_for_each_epsilon()
    {
        // Error(a) ≤ ε means x₁ ≤ 10ε − 1, and the next x₁ is (0.2 + 0.4x₁)/(0.9 − 0.1x₁), whose fixed point is 0.438.
        AccelerateResult result = Over(TwoState).Accelerate(Choose(Grid, "a", 1));

        Assert.Equal(
            [.. Enumerable.Repeat(Verdict.Vacuous, 10), .. Enumerable.Repeat(Verdict.Fails, 5), .. Enumerable.Repeat(Verdict.Holds, 85)],
            result.Grid!.Select(point => point.Verdict));
        Assert.Equal(Number("0.15"), result.Epsilon);
        Proved(result);
        Assert.Equal(Verdict.Fails, Over(TwoState).Accelerate(Choose(Grid, "a", 1) with { Epsilons = Numbers("0 0.12") }).Verdict);
    }

    [Theory]
    [InlineData(Strengthen)]
    [InlineData(Rate)]
    public void The_least_epsilon_is_one_minus_the_largest_eigenvalue(AccelerationMethod method)
    {
        AccelerateResult result = Over(TwoState).Accelerate(Choose(method, "a", 10));

        double least = 1 - ((1.3 + Math.Sqrt(0.17)) / 2);
        Assert.InRange(result.Epsilon!.Value.ToNearest(), least, least * 1.0001);
        Proved(result);
    }

    [Theory]
    [InlineData(Trivial, 3)]
    [InlineData(Strengthen, 2)]
    [InlineData(Rate, 2)]
    public void Errors_near_1e_15_keep_their_digits(AccelerationMethod method, double expected)
    {
        Scenario rare = Make.Given("0.5 0.499999999999999 1e-15", "0.499999999999997 0.5 3e-15");

        AccelerateResult result = Over(rare).Accelerate(Choose(method, "a", 1_000_000));

        Proved(result);
        Assert.InRange(result.Bounds[0].Bound * 1e9 / expected, 1 - 1e-8, 1.00011);
        Assert.Equal(2, result.Bounds[0].Worst!.Value * 1e9, 5);
    }

    [Fact]
    public void A_part_that_the_start_never_reaches_does_not_spoil_the_rate()
    {
        Scenario apart = Make.Given("0.99 0 0.01", "0 0.5 0.5");

        AccelerateResult inside = Over(apart).Accelerate(Choose(Rate, "a", 10) with { Pre = Set(AtMost("0", "0 1")) });
        AccelerateResult anywhere = Over(apart).Accelerate(Choose(Rate, "a", 10));

        Assert.Equal((0.01, 1.0), (Math.Round(inside.Epsilon!.Value.ToNearest(), 6), inside.Scale!.Value.ToNearest()));
        Assert.Equal((0.5, 1.0), (Math.Round(anywhere.Epsilon!.Value.ToNearest(), 5), anywhere.Scale!.Value.ToNearest()));
    }

    [Fact]
    public void No_bound_is_below_the_truth_found_by_trying_every_order()
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var system = new RandomSystem(seed);
            Precondition pre = system.RandomSet();
            AccelerationMethod[] methods = [Trivial, Grid, Strengthen, Rate, Best];
            AccelerateResult[] results = [.. methods.Select(method => system.Analyzer().Accelerate(
                Choose(method, string.Join(' ', system.Names), 0, 1, 2, 4) with { Pre = pre, Epsilons = Numbers("0.1 0.3 0.6 1") }))];
            if (system.Vertices(pre).Count == 0)
            {
                Assert.All(results, result => Assert.Equal(Verdict.Vacuous, result.Verdict));
                continue;
            }

            Fraction[] truths = [.. results[0].Bounds.Select(bound => system.WorstError(pre, bound.K))];
            foreach (AccelerateResult result in results)
            {
                Proved(result);
                Assert.True(
                    results[^1].Bounds[^1].Bound <= result.Bounds[^1].Bound * (1 + 1e-4), $"best loses to {result.Method} at seed {seed}");
                foreach ((CountBound bound, Fraction truth) in result.Bounds.Zip(truths))
                {
                    Fraction exact = 1 - (result.Scale!.Value * Fraction.Pow(1 - result.Epsilon!.Value, bound.K));
                    Assert.True(truth <= exact && exact <= Number(bound.Bound.ToText()));
                    Assert.Equal(truth.ToNearest(), bound.Worst!.Value, 1e-13);
                }
            }
        }
    }

    [Fact]
    public void Without_a_precondition_the_bound_holds_from_the_invariant_that_was_found()
    {
        for (int seed = 100; seed < 160; seed++)
        {
            var system = new RandomSystem(seed);
            AccelerateResult result = system.Analyzer().Accelerate(Choose(Best, string.Join(' ', system.Names), 1, 3, 30));

            Proved(result);
            Assert.All(result.Bounds, bound => Assert.False(bound.Worst > bound.Bound));
        }
    }

    [Fact]
    public void Strengthening_reaches_an_invariant_that_its_rows_only_approach()
    {
        // Any mass in the second state takes over under b and is lost under a, so only the first state alone is invariant.
        Analyzer analyzer = Over(Make.Given("1 0 0", "0 0 1"), Make.Given("0.85 0 0.15", "0 1 0"));

        AccelerateResult result = analyzer.Accelerate(Choose(Strengthen, "a b", 1));

        Proved(result);
        Assert.InRange(result.Epsilon!.Value.ToNearest(), 0.15, 0.1501);
    }

    [Fact]
    public void Strengthening_ends_when_a_choice_leaves_several_states_as_they_are()
    {
        Analyzer analyzer = Over(
            Make.Given("1 0 0 0", "0 1 0 0", "0.3 0.4 0.3 0"), Make.Given("0.9 0.05 0.04 0.01", "0.8 0 0 0.2", "0 0.9 0.1 0"));

        AccelerateResult result = analyzer.Accelerate(Choose(Strengthen, "a b", 1));

        Proved(result);
        Assert.InRange(result.Epsilon!.Value.ToNearest(), 0.01, 0.05);
    }

    [Fact]
    public void A_choice_within_a_choice_is_multiplied_out()
    {
        Sequence nested = Row(Any("a", "b"), One("a"));
        Analyzer analyzer = Over(TwoState, Make.Given("0 0.7 0.3", "1 0 0"));

        AccelerateResult result = analyzer.Accelerate(new([("(a|b);a", nested)], Trivial, [1]));

        // b;a from the first state: 0.3 + 0.7·0.1.
        Assert.Contains("out of {a;a, b;a}", Proved(result), StringComparison.Ordinal);
        Assert.Equal(Number("0.37"), result.Epsilon);
        Assert.Throws<InputException>(() => analyzer.Accelerate(new([("", nested.Times(1_000_000))], Trivial, [1])));
    }

    [Fact]
    public void A_choice_that_is_never_made_is_not_written_out_for_each_repetition()
    {
        Sequence nothing = Any("a", "b").Times(0).Times(1_000_000_000);
        AccelerateResult result = Over(TwoState, TwoState).Accelerate(new([("nothing", nothing)], Trivial, [1]));
        Assert.Equal((Verdict.Holds, 0.0), (result.Verdict, result.Epsilon!.Value.ToNearest()));
    }

    [Theory]
    [InlineData(Rate)]
    [InlineData(Best)]
    public void Thousands_of_states_are_accelerated_in_floating_point(AccelerationMethod method)
    {
        var corridor = new Corridor(2_048);

        AccelerateResult result = Over(corridor).Accelerate(Choose(method, "a", 50) with { Pre = corridor.MostlyLow });

        // In the end everything sits in the first state.
        Assert.Equal((Verdict.Holds, Arithmetic.Floating, null), (result.Verdict, result.Arithmetic, result.Certificate));
        Assert.InRange(result.Epsilon!.Value.ToNearest() * 20_480, 1, 1.001);
        Assert.InRange(result.Bounds[0].Bound / result.Bounds[0].Worst!.Value, 1, 1.001);
    }

    [Fact]
    public void A_search_past_its_limits_is_unknown_with_the_best_bound_proved()
    {
        Scenario slow = Make.Given("0.99 0.01 0 0", "0 0.99 0.01 0", "0.5 0 0 0.5");
        var analyzer = new Analyzer(Scenarios(slow), new(), new() { Limits = Limits.Default.With("steps", 10_000) });

        AccelerateResult result = analyzer.Accelerate(Choose(Strengthen, "a", 1));

        Assert.Equal(Verdict.Unknown, result.Verdict);
        Assert.Contains("limits", result.Reason, StringComparison.Ordinal);
        Proved(result with { Verdict = Verdict.Holds });
    }
}
