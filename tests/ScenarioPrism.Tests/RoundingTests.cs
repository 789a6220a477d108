namespace ScenarioPrism.Tests;

/// <summary>Rounding never decides what a proof is about. At x = 10, 1 / x + 0.2 is 3/10, but just above 0.3 in doubles.</summary>
public sealed class RoundingTests : IDisposable
{
    private const string FailsFromTen = """
        version: 1
        state: {x: 10..11}
        dynamics: [{when: x = 10, fail: true}, {set: {}}]
        conditions: {c: {}}
        scenarios: {s: {condition: c, horizon: 1}}

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("P(1 / x + 0.2 <= 0.3) = 1")]
    [InlineData("E(ceil(10 * (1 / x + 0.2))) <= 3")]
    [InlineData("P(x < 10.00000000000000000001 | x = 11) = 1")]
    public void A_precondition_allows_the_states_that_meet_it_in_rationals(string precondition) =>
        Assert.Equal(Verdict.Fails, Load(FailsFromTen).Assert(precondition, "s", "true", 0m).Verdict);

    [Theory]
    [InlineData("start: 1 / x + 0.2 <= 0.3", 2)]
    [InlineData("start: 1 / x + 0.2 > 0.3 | x = 11", 1)]
    [InlineData("error: 1 / x + 0.2 > 0.3", 2)]
    [InlineData("error: 1 / x + 0.2 >= 0.3", 1)]
    public void The_boundary_states_are_those_of_the_rationals(string line, int count) =>
        Assert.Equal(count, Load(FailsFromTen + line).States.Count);

    [Fact]
    public void A_move_that_doubles_lose_is_kept_and_not_proved_away()
    {
        // With probability 1e-20 the run skips to 2 and fails in its second step. In doubles it only gets there at the horizon.
        Workbench study = Load("""
            version: 1
            state: {x: 0..2}
            start: x = 0
            formulas: {skip: x + 1 + 1e-20 - 1}
            dynamics:
              - {when: x = 0, branches: [{probability: skip, set: {x: 2}}, {probability: 1 - skip, set: {x: 1}}]}
              - {when: x = 1, set: {x: 2}}
              - {fail: true}
            handoff: [{set: {x: 0}}]
            conditions: {c: {}}
            scenarios: {s: {condition: c, horizon: 2}}
            """);

        Assert.Equal(Verdict.Fails, study.Assert("true", "s", "true", 0m).Verdict);
        Assert.Equal(1e-20, study.Forward("s").Error);
    }

    private Workbench Load(string study) => Workbench.Load(scratch.Write("study.yaml", study));
}
