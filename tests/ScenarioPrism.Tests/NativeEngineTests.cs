using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Tests;

/// <summary>The meaning of a study, against values worked by hand on the cart.</summary>
public sealed class NativeEngineTests : IDisposable
{
    private const string ErrorLine = "error: x > 2";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("steps: 2", "steps: 2", "0.9 0.09 0.01 0 | 0.81 0.18 0 0.01 | 0.81 0 0.09 0.1")]
    [InlineData("steps: 2", "steps: 0", "1 0 0 0 | 0 1 0 0 | 0 0 1 0")]
    [InlineData(ErrorLine, ErrorLine + "\ndone: x = 0", "1 0 0 0 | 0.9 0.09 0 0.01 | 0.81 0 0.09 0.1")]
    [InlineData(ErrorLine, "error: x > 2 | (x = 2 & condition = day)", "0.9 0.09 0 0.01 | 0.81 0.09 0 0.1 | 0 0 0 1")]
    [InlineData(ErrorLine, "error: x > 1", "0.9 0.09 0.01 | 0.81 0.09 0.1")]
    [InlineData(ErrorLine, ErrorLine + "\nstart: x = 1\nhandoff: [{when: x = 2, fail: true}, {set: {x: 1}}]", "0.99 0.01")]
    [InlineData(ErrorLine, "error: x > 2 | (x = 2 & condition = day)\nhandoff: [{set: {x: 2}}]", "0 0 0.99 0.01 | 0 0 0.9 0.1 | 0 0 0 1")]
    [InlineData(ErrorLine, "error: x * 0.1 + 0.1 > 0.3", "0.9 0.09 0.01 0 | 0.81 0.18 0 0.01 | 0.81 0 0.09 0.1")]
    public void A_summary_is_the_one_worked_by_hand(string part, string replacement, string rows) =>
        AssertSummary(Samples.Cart.With(part, replacement), "day", rows);

    [Theory]
    [InlineData("{perception: a.csv}", "0.75 0.25 0 0 | 0.5 0 0.5 0 | 0 1 0 0")]
    [InlineData("{perception: b.csv, unseen: fail}", "0 1 0 0 | 0 0 0 1 | 0 0 0 1")]
    [InlineData("{pool: [a, b]}", "0.5 0.5 0 0 | 0.5 0 0.5 0 | 0 1 0 0")]
    [InlineData("{blend: {a: 0.5, night: 0.5}}", "0.625 0.375 0 0 | 0.5 0 0.5 0 | 0 0.75 0 0.25")]
    [InlineData("{blend: {a: 0.75, b: 0.25}, unseen: fail}", "0.5625 0.4375 0 0 | 0.375 0 0.375 0.25 | 0 0.75 0 0.25")]
    public void Counts_give_the_shares_worked_by_hand(string condition, string rows) => AssertSummary(WithCounts(condition), "c", rows);

    [Fact]
    public void A_state_with_no_samples_is_an_error_that_lists_such_states()
    {
        var fault = Assert.Throws<InputException>(() => Load(WithCounts("{perception: b.csv}")).Summarize("c"));

        Assert.Contains("no samples of 2 state(s) reachable under 'c': (x=1), (x=2)", fault.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(
        ErrorLine,
        "start: x = 0\nhandoff: [{set: {x: 0}}]",
        "'x' is set to 3, outside its range 0..2, in state (x=2) with control (push=1) under 'day'\n  path: (x=0) -> (x=1) -> (x=2)")]
    [InlineData("  - set: {push: 1}\n", "", "no rule of 'controller' matches in state (x=0) with estimate (seen=false)")]
    [InlineData("{push: 1}", "{push: 2}", "'push' is set to 2")]
    [InlineData("probability: 1 - miss", "probability: 0.9 - x / 1e11", "sum to 0.99999999999")]
    [InlineData("miss: 0.1", "miss: -0.1", "this probability is -0.1")]
    [InlineData("max(0, x + push)", "mod(1, x)", "modulus 0 in state (x=0)")]
    [InlineData(ErrorLine, ErrorLine + "\nstart: x < 2", "can end in (x=2), which is not a boundary state")]
    [InlineData(ErrorLine, ErrorLine + "\nstart: x > 5", "no boundary state")]
    public void A_fault_that_a_run_can_meet_shows_the_state(string part, string replacement, string words)
    {
        string study = Samples.Cart.With(part, replacement).With("steps: 2", "steps: 3");

        Assert.Contains(words, Assert.ThrowsAny<InputException>(() => Load(study).Summarize("day")).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void What_no_run_can_meet_within_the_horizon_is_no_fault()
    {
        // Leaving the range takes three steps from 0, and the handoff never sees x = 0 after the one step up.
        AssertSummary(Samples.Cart.With(ErrorLine, "start: x = 0\nhandoff: [{set: {x: 0}}]"), "day", "1 0");
        AssertSummary(
            Samples.Cart.With(ErrorLine, "start: x = 0\nhandoff: [{when: x > 0, set: {x: 0}}]")
                .With("miss: 0.1", "miss: 1").With("steps: 2", "steps: 1"),
            "day",
            "1 0");
    }

    [Fact]
    public void An_error_near_1e_15_keeps_nine_digits()
    {
        // From 0, a crash within three steps takes three misses.
        Workbench study = Load(Samples.Cart.With("miss: 0.1", "miss: 1e-5").With("steps: 2", "steps: 3"));

        Assert.Equal(1, study.Forward("day", "P(x = 0) = 1").Error!.Value / 1e-15, 1e-12);
    }

    [Fact]
    public void A_few_starts_in_a_vast_space_are_found_without_visiting_it()
    {
        string study = Samples.Cart.With("x: 0..2", "x: 0..2000000000\n  y: 0..2000000000")
            .With(ErrorLine, "error: x > 1\nstart: x = 0 & y = 7\nhandoff: [{set: {x: 0}}]");

        AssertSummary(study, "day", "0.99 0.01");
    }

    [Fact]
    public void A_chain_of_many_blocks_has_the_same_bits_at_any_number_of_jobs()
    {
        // States are found beyond the boundary, and probabilities differ from state to state.
        string study = Samples.Cart.With("x: 0..2", "x: 0..120000").With("probability: miss", "probability: 1 / (x + 2)")
            .With("1 - miss", "1 - 1 / (x + 2)")
            .With(ErrorLine, "error: mod(x, 1001) = 1000\nstart: mod(x, 3) = 0 & x < 119990\nhandoff: [{set: {x: 0}}]");

        IReadOnlyList<double>[] errors =
            [.. Enumerable.Range(1, 3).Select(jobs => Load(study, new WorkbenchOptions { Jobs = jobs }).Backward("day").Errors)];

        Assert.Equal(errors[0], errors[1]);
        Assert.Equal(errors[0], errors[2]);
        Assert.Equal(1.0 / 1001, errors[0][333], 1e-18);
    }

    [Fact]
    public void A_logarithm_has_no_exact_summary_and_says_so()
    {
        string study = Samples.Cart.With("miss: 0.1", "miss: log(2, 10)");

        Assert.Equal(Arithmetic.Floating, Load(study).Assert("true", "day", "true", 0.9m).Arithmetic);
        var fault = Assert.ThrowsAny<InputException>(() => Load(study, new WorkbenchOptions { Exact = true }).Summarize("day"));
        Assert.Contains("no exact value", fault.Message, StringComparison.Ordinal);
    }

    private Workbench Load(string study, WorkbenchOptions? options = null) => Workbench.Load(scratch.Write("study.yaml", study), options);

    private string WithCounts(string condition)
    {
        scratch.Write("a.csv", "x,seen,count\n0,1,3\n0,0,1\n1,1,2\n1,0,2\n2,1,5\n");
        scratch.Write("b.csv", "x,seen,count\n0,0,2\n");
        return Samples.Cart.With(
            "scenarios:",
            $"  a: {{perception: a.csv}}\n  b: {{perception: b.csv}}\n  c: {condition}\nscenarios:\n  c: {{condition: c, horizon: 1}}");
    }

    // Each row is a row of A and then its b. Both the floating and the exact summary must match.
    private void AssertSummary(string study, string scenario, string rows)
    {
        Workbench bench = Load(study);
        Summary floating = bench.Summarize(scenario);
        ExactSummary exact = bench.Session.Scenarios[scenario].SummarizeExactly(required: true)!;
        string[][] expected = [.. rows.Split(" | ").Select(row => row.Split(' '))];
        Assert.Equal(expected.Length, floating.Size);
        for (int row = 0; row < expected.Length; row++)
        {
            Fraction[] fractions = [.. exact.A.Skip(row * exact.Size).Take(exact.Size).Append(exact.B[row])
                .Select(top => new Fraction(top, exact.Denominator))];
            Assert.Equal(expected[row], fractions.Select(entry => entry.ToExactText()));
            Assert.Equal(
                fractions.Select(entry => entry.ToNearest()),
                [.. floating.Row(row), floating.Errors[row]],
                (a, b) => Math.Abs(a - b) < 1e-15);
        }
    }
}
