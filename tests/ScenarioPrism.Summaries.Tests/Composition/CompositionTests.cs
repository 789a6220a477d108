using System.Numerics;
using Fractions;

namespace ScenarioPrism.Summaries.Tests;

public class CompositionTests
{
    private static readonly ExactSummary TwoState = new([6, 2, 2, 7], [2, 1], 10);

    [Fact]
    public void Two_scenarios_compose_in_their_order()
    {
        Summary result = TwoState.ToNearest().Then(new([0, 0.5, 1, 0], [0.5, 0]));

        Assert.Equal([0.2, 0.3, 0.7, 0.1], result.Entries.ToArray());
        Assert.Equal([0.5, 0.2], result.Errors.ToArray());
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(6)]
    [InlineData(37)]
    public void Squaring_agrees_with_exact_steps(int count)
    {
        ExactSummary stepped = Enumerable.Repeat(TwoState, count)
            .Aggregate(new ExactSummary([1, 0, 0, 1], [0, 0], 1), (first, next) => first.Then(next));
        Summary squared = TwoState.ToNearest().Repeat(count);

        Assert.Equal(stepped.A, TwoState.Repeat(count, CancellationToken.None).A);
        Assert.Equal(stepped.ToNearest().Entries.ToArray(), squared.Entries.ToArray(), (left, right) => Math.Abs(left - right) < 1e-15);
        Assert.Equal(stepped.ToNearest().Errors.ToArray(), squared.Errors.ToArray(), (left, right) => Math.Abs(left - right) < 1e-15);
    }

    [Fact]
    public void A_large_product_keeps_its_order_too()
    {
        const int Size = 101;
        Summary Moving(Func<int, int> to) =>
            new([.. Enumerable.Range(0, Size * Size).Select(i => to(i / Size) == i % Size ? 1.0 : 0)], new double[Size]);

        Summary product = Moving(state => (state + 1) % Size).Then(Moving(state => 2 * state % Size));

        Assert.Equal(Moving(state => 2 * (state + 1) % Size).Entries.ToArray(), product.Entries.ToArray());
    }

    [Fact]
    public void Rows_that_miss_1_by_more_than_rounding_are_used_as_they_are_but_no_error_exceeds_1()
    {
        Assert.Equal(0.25 + 0.125, new Summary([0.5], [0.25]).Repeat(2).Errors[0]);
        Assert.Equal(1, new Summary([0.901], [0.1]).Repeat(1_000_000_000).Errors[0]);
    }

    [Fact]
    public void Trimming_takes_the_excess_from_the_largest_entry_of_A()
    {
        ExactSummary trimmed = new ExactSummary([6, 3, 2, 7], [2, 1], 10).Trimmed();

        Assert.Equal<BigInteger>([5, 3, 2, 7, 2, 1], [.. trimmed.A, .. trimmed.B]);
        Assert.Same(TwoState, TwoState.Trimmed());
    }

    [Fact]
    public void Doubles_become_rationals_bit_for_bit()
    {
        double[] values = [0, -0.1, 3e20, 1e-300, double.Epsilon];

        ExactVector exact = ExactVector.Of(values);

        Assert.Equal(values.Select(Rationals.Exactly), exact.Numerators.Select(numerator => new Fraction(numerator, exact.Denominator)));
    }

    [Fact]
    public void A_sequence_with_a_choice_has_no_summary()
    {
        var set = new ScenarioSet(
            new(new([new("s", 1, 2)], default)), new Dictionary<string, Scenario> { ["c"] = new GivenScenario(TwoState) });
        var single = new Sequence.Single("c");

        Assert.Throws<InputException>(() => new Composer(set, WorkContext.Default).Compose(new Sequence.Choice([single, single])));
    }
}
