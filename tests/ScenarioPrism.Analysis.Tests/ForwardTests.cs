using Fractions;
using ScenarioPrism.Summaries;
using static ScenarioPrism.Analysis.Tests.Make;

namespace ScenarioPrism.Analysis.Tests;

public class ForwardTests
{
    private static readonly Sequence A = One("a");

    [Fact]
    public void The_worst_error_and_its_witness_are_those_worked_by_hand()
    {
        // b of a;a is (0.2 + 0.12 + 0.02, 0.1 + 0.04 + 0.07).
        ForwardResult result = Over(TwoState).Forward(Row(A, A), Spread);

        Assert.Equal((0.7 * 0.34) + (0.3 * 0.21), result.Error!.Value, 15);
        Assert.Equal([0.7, 0.3], result.Witness!.Select(part => part.Probability));
        Assert.Null(result.Certificate);
    }

    [Theory]
    [InlineData("0.299999999999999999999", Verdict.Vacuous)]
    [InlineData("0.3", Verdict.Holds)]
    public void A_precondition_is_vacuous_only_if_it_is_exactly_empty(string bound, Verdict verdict)
    {
        ForwardResult result = Over(TwoState).Forward(A, Set(AtMost("0.7", "1 0"), AtMost(bound, "0 1")));

        Assert.Equal((verdict, verdict == Verdict.Holds), (result.Verdict, result.Error is not null));
    }

    [Fact]
    public void A_precondition_that_one_state_just_meets_is_not_lost_to_rounding()
    {
        // The double nearest to 0.1 is above 1/10.
        Precondition pre = Set(ErrorAtMost("0.1", A, 2));

        Assert.Equal(0.21, Over(TwoState).Forward(Row(A, A), pre).Error!.Value, 12);
        Assert.Equal(0.21, Over(InDoubles(TwoState)).Forward(Row(A, A), pre).Error!.Value, 11);
    }

    [Fact]
    public void A_billion_repetitions_of_an_error_of_1e_15_keep_twelve_digits()
    {
        Scenario rare = Given("0.3 0.699999999999999 1e-15", "0.599999999999999 0.4 1e-15");

        // 1 − (1 − 1e-15)^1e9, by its series.
        double expected = 1e-6 - 0.4999999995e-12 + (1e-18 / 6);
        Assert.Equal(1, Over(rare).Forward(A.Times(1_000_000_000), Spread).Error!.Value / expected, 12);
    }

    [Fact]
    public void Tiny_errors_are_told_apart_in_a_program_that_goes_through_OR_Tools()
    {
        const int Size = 40;
        double[] errors = [.. Enumerable.Range(0, Size).Select(state => Math.Sqrt(state) * 1e-15)];
        Analyzer analyzer = Over(new GivenScenario(new Summary(new double[Size * Size], errors)));
        Precondition mean = Set(AtMost(new Fraction(9, 2), [.. Enumerable.Range(0, Size).Select(state => new Fraction(state))]));

        (double value, IReadOnlyList<(int, double)> witness) = analyzer.Maximize(errors, mean)!.Value;

        Assert.Equal((2 + Math.Sqrt(5)) / 2, value * 1e15, 14);
        Assert.Equal([(4, 0.5), (5, 0.5)], witness);
        Assert.Null(analyzer.Maximize(errors, Set(mean.Constraints[0] with { Bound = -1 })));
    }

    [Fact]
    public void A_million_states_need_no_matrix()
    {
        var corridor = new Corridor(1_000_000);

        ForwardResult result = Over(corridor).Forward(A.Times(2), corridor.MostlyLow);

        Assert.Equal((0.9 * (1 - (0.95 * 0.975))) + (0.1 * (1 - (0.9 * 0.95))), result.Error!.Value, 14);
        Assert.Throws<LimitException>(() => Over(corridor).Forward(A.Times(1_000_000_000)));
    }

    [Fact]
    public void The_worst_order_is_the_one_found_by_trying_all()
    {
        for (int seed = 0; seed < 80; seed++)
        {
            var system = new RandomSystem(seed);
            Precondition pre = system.RandomSet();
            Sequence sequence = Any(system.Names).Times(3);
            ForwardResult floating = system.Analyzer().Forward(sequence, pre);
            ForwardResult exact = system.Analyzer(new() { Exact = true, Certify = true }).Forward(sequence, pre);
            if (system.Vertices(pre).Count == 0)
            {
                Assert.Equal((Verdict.Vacuous, Verdict.Vacuous), (floating.Verdict, exact.Verdict));
                continue;
            }

            Fraction truth = system.WorstError(pre, 3);
            Assert.Equal(truth, exact.ExactError);
            Assert.Equal(truth, system.Run(system.Point(exact.Witness!), exact.Order!).Error);
            Assert.Equal(truth.ToNearest(), floating.Error!.Value, 1e-14);
            Assert.Equal(truth.ToNearest(), system.Run(system.Point(floating.Witness!), floating.Order!).Error.ToNearest(), 1e-14);
            Proved(exact);
        }
    }

    [Fact]
    public void Too_many_orders_give_unknown_with_bounds_on_both_sides()
    {
        ScenarioSet set = Scenarios(Given("0.5 0 0.5", "0 1 0"), Given("1 0 0", "0 0.5 0.5"));
        var analyzer = new Analyzer(set, new(), new() { Limits = Limits.Default.With("orders", 2) });
        Precondition even = Set(AtMost("0.5", "1 0") with { IsEquality = true });
        Sequence sequence = Any("a", "b").Times(4);

        ForwardResult result = analyzer.Forward(sequence, even);

        // The truth is a;a;b;b, with 0.75.
        Assert.Equal((Verdict.Unknown, null), (result.Verdict, result.Error));
        Assert.InRange(0.75, result.LowerBound!.Value, result.UpperBound!.Value);
        Assert.Equal(Verdict.Unknown, analyzer.Forward(sequence, even, atMost: "0.8").Verdict);
        Assert.Equal(Verdict.Fails, analyzer.Forward(sequence, even, atMost: "0.1").Verdict);
        Assert.Equal(Verdict.Unknown, analyzer.Backward(new("", sequence, [])).Verdict);
    }

    [Fact]
    public void A_billion_choices_are_answered_if_they_settle_and_refused_if_not()
    {
        Sequence sequence = Any("a", "b").Times(1_000_000_000);

        ForwardResult settled = Over(Given("0 0.9 0.1", "0 1 0"), Given("0.5 0.5 0", "0 1 0")).Forward(sequence);

        Assert.Equal((0.1, null), (settled.Error, settled.Order));
        Assert.Throws<LimitException>(() => Over(Given("1 0"), Given("0.999999999999 1e-12")).Forward(sequence));
    }

    [Theory]
    [InlineData("0.17", Verdict.Holds)]
    [InlineData("0.169999999999999999999", Verdict.Fails)]
    public void At_most_is_decided_exactly(string bound, Verdict verdict)
    {
        ForwardResult result = Over(TwoState).Forward(A, Spread, bound);

        Assert.Equal((verdict, Arithmetic.Exact, new Fraction(17, 100)), (result.Verdict, result.Arithmetic, result.ExactError));
        Assert.Equal(verdict == Verdict.Holds, result.Certificate is not null);
    }

    [Fact]
    public void A_power_too_long_for_fractions_falls_back_to_doubles_unless_exactness_is_required()
    {
        ForwardResult result = Over(TwoState).Forward(A.Times(1_000_000), Spread, atMost: "0.5");

        Assert.Equal((Verdict.Fails, Arithmetic.Floating, 1.0), (result.Verdict, result.Arithmetic, result.Error));
        Assert.Throws<LimitException>(() => new Analyzer(Scenarios(TwoState), new() { Exact = true }, new()).Forward(A.Times(1_000_000)));
    }

    [Fact]
    public void A_plain_forward_is_certified_at_a_short_number_just_above_its_value()
    {
        foreach (Scenario scenario in (Scenario[])[TwoState, InDoubles(TwoState)])
        {
            ForwardResult result = new Analyzer(Scenarios(scenario), new() { Certify = true }, new()).Forward(A, Spread);

            Assert.EndsWith("at most 0.1700001.", Proved(result), StringComparison.Ordinal);
        }
    }

    [Fact]
    public void Backward_settles_a_tie_that_doubles_get_wrong()
    {
        // From the first state, 0.1 + 0.5·0.4 is 0.30000000000000004 in doubles.
        Analyzer analyzer = Over(Given("0 0.5 0.4 0.1", "0 0 0.6 0.4", "0 0 1 0"));

        BackwardResult result = analyzer.Backward(new("a;a", Row(A, A), Numbers("0.3 0.29999999999999999999")));

        Assert.Equal([0.3, 0.4, 0], result.Errors);
        Assert.Equal([[1, 3], [3]], result.Safe.Select(level => level.States.Select(state => state.Values[0]).ToArray()));
    }

    [Fact]
    public void Backward_takes_the_worst_order_for_each_state()
    {
        Analyzer analyzer = Over(Given("0.5 0 0.5", "0 1 0"), Given("1 0 0", "0 0.75 0.25"));

        Assert.Equal([0.75, 0.4375], analyzer.Backward(new("", Any("a", "b").Times(2), [])).Errors);
    }
}
