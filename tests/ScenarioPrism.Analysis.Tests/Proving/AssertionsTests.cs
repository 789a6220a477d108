using Fractions;
using ScenarioPrism.Certificates;
using ScenarioPrism.Summaries;
using static ScenarioPrism.Analysis.Tests.Make;

namespace ScenarioPrism.Analysis.Tests;

public class AssertionsTests
{
    private static readonly Sequence A = One("a");

    [Fact]
    public void The_papers_example_holds_at_0_17() => Assert.Equal(
        "From every start distribution with P(s=1) <= 0.7 and P(s=2) <= 0.7, the sequence a fails with probability at most 0.17, "
        + "and otherwise ends in a distribution with P(s=1) <= 0.7 and P(s=2) <= 0.7.",
        Proved(Over(TwoState).Assert(Claim(Spread, A, Spread, "0.17"))));

    [Fact]
    public void A_claim_names_the_states_that_a_constraint_leaves_out_if_those_are_fewer()
    {
        Triple triple = Claim(Set(AtMost("0.1", "0 2 2")), A, Precondition.True, "0");

        string claim = Proved(Over(Given("1 0 0 0", "1 0 0 0", "1 0 0 0")).Assert(triple));

        Assert.StartsWith("From every start distribution with 2 * P(!(s=1)) <= 0.1,", claim, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("0.15")]
    [InlineData("0.169999999999999")]
    public void The_papers_example_fails_below_that(string epsilon)
    {
        AssertResult result = Over(TwoState).Assert(Claim(Spread, A, Spread, epsilon));

        Assert.Equal((Verdict.Fails, null), (result.Verdict, result.Certificate));
        Assert.Equal([new Fraction(7, 10), new Fraction(3, 10)], result.Witness!.Select(part => part.Exact!.Value));
        Assert.Contains($"probability 0.17, which is more than {epsilon}", result.Reason, StringComparison.Ordinal);
    }

    [Fact]
    public void Verdicts_witnesses_and_certificates_agree_with_brute_force()
    {
        var seen = new HashSet<Verdict>();
        for (int seed = 0; seed < 250; seed++)
        {
            var system = new RandomSystem(seed);
            (Triple triple, Verdict truth) = RandomClaim(system);
            AssertResult result = system.Analyzer().Assert(triple);
            Assert.Equal(truth, result.Verdict);
            seen.Add(truth);
            if (truth == Verdict.Holds)
            {
                Proved(result);
            }
            else if (truth == Verdict.Fails)
            {
                Fraction[] witness = system.Point(result.Witness!);
                Assert.True(witness.Aggregate((sum, entry) => sum + entry) == 1 && system.IsIn(witness, triple.Pre));
                Assert.False(Meets(system, triple, witness, result.Order!));
            }
        }

        Assert.Equal(3, seen.Count);
    }

    [SkippableFact]
    public void Z3_agrees_with_brute_force_too()
    {
        Needs.Program("z3");
        for (int seed = 0; seed < 60; seed++)
        {
            var system = new RandomSystem(seed);
            (Triple triple, Verdict truth) = RandomClaim(system);
            AssertResult result = system.Analyzer(new() { Solver = Solver.Z3 }).Assert(triple);
            Assert.Equal(truth, result.Verdict);
            Assert.Equal(truth == Verdict.Holds, result.Certificate is not null && Proved(result).Length > 0);
        }
    }

    [Theory]
    [InlineData("0.171", Verdict.Holds)]
    [InlineData("0.17000000001", Verdict.Unknown)]
    [InlineData("0.16999999999", Verdict.Unknown)]
    [InlineData("0.169", Verdict.Fails)]
    public void A_floating_claim_within_rounding_of_its_bound_is_unknown(string epsilon, Verdict verdict)
    {
        AssertResult result = Over(InDoubles(TwoState)).Assert(Claim(Spread, A, Spread, epsilon));

        Assert.Equal((verdict, Arithmetic.Floating), (result.Verdict, result.Arithmetic));
    }

    [Fact]
    public void A_floating_claim_that_assumes_its_own_bound_holds() =>
        Proved(Over(InDoubles(TwoState)).Assert(Claim(Set(ErrorAtMost("0.15", A, 2)), A, Precondition.True, "0.15")));

    [Fact]
    public void A_floating_precondition_within_rounding_of_empty_is_not_called_vacuous() => Assert.Equal(
        Verdict.Unknown, Over(InDoubles(TwoState)).Assert(Claim(Set(ErrorAtMost("0.1", A, 2)), A, Precondition.True, "0.5")).Verdict);

    [Fact]
    public void A_claim_on_many_states_holds_in_floating_point_and_says_that_it_has_no_certificate()
    {
        var corridor = new Corridor(100_000);
        Triple triple = Claim(corridor.MostlyLow, A, corridor.MostlyLow, "0.0551");

        ChainResult result = Over(corridor).Chain([triple, triple]);

        Assert.Equal((Verdict.Holds, Arithmetic.Floating, null), (result.Verdict, result.Arithmetic, result.Certificate));
        Assert.Contains("no certificate", result.Reason, StringComparison.Ordinal);
        Assert.Equal(Verdict.Fails, Over(corridor).Assert(triple with { Epsilon = Number("0.0549") }).Verdict);
    }

    [Fact]
    public void Nothing_is_proved_of_a_rounded_summary()
    {
        Analyzer analyzer = Over(new GivenScenario(Exact([Numbers("0.6 0.201 0.2"), Numbers("0.2 0.7 0.1")]), isRounded: true));

        AnalysisResult[] claims =
        [
            analyzer.Assert(Claim(Spread, A, Precondition.True, "0.2")),
            analyzer.Forward(A, Spread, atMost: "0.2"),
            analyzer.Chain([Claim(Spread, A, Spread, "0.2"), Claim(Spread, A, Precondition.True, "0.2")]),
            analyzer.Accelerate(Choose(AccelerationMethod.Rate, "a", 3)),
        ];

        Assert.All(claims, claim => Assert.Equal((Verdict.Unknown, true, null), (claim.Verdict, claim.RestsOnRounded, claim.Certificate)));
        Assert.Equal((Verdict.Holds, true), (analyzer.Forward(A).Verdict, analyzer.Forward(A).RestsOnRounded));
    }

    [Fact]
    public void A_chain_multiplies_the_chances_of_surviving()
    {
        ChainResult result = Over(TwoState)
            .Chain([Claim(Spread, A, Spread, "0.17"), Claim(Set(AtMost("0.8", "1 0")), A, Precondition.True, "0.18")]);

        Assert.Equal(1 - (Number("0.83") * Number("0.82")), result.Epsilon);
        Assert.EndsWith("the sequence a;a fails with probability at most 0.3194.", Proved(result), StringComparison.Ordinal);
        Assert.All(result.Links, link => Proved(link));
    }

    [Fact]
    public void A_chain_fails_if_a_postcondition_does_not_imply_the_next_precondition()
    {
        ChainResult result = Over(TwoState)
            .Chain([Claim(Spread, A, Spread, "0.17"), Claim(Set(AtMost("0.6", "1 0")), A, Precondition.True, "0.5")]);

        Assert.Equal(Verdict.Fails, result.Verdict);
        Assert.All(result.Links, link => Assert.Equal(Verdict.Holds, link.Verdict));
        Assert.Equal([0.7, 0.3], result.Witness!.Select(part => part.Probability));
    }

    [Fact]
    public void A_chain_may_pass_through_an_empty_postcondition_when_nothing_survives()
    {
        Precondition empty = Set(AtMost("0.1", "1 0"), AtMost("0.1", "0 1"));

        Proved(Over(Given("0 0 1", "0 0 1")).Chain([Claim(Spread, A, empty, "1"), Claim(Set(AtMost("0", "1 0")), A, Spread, "1")]));
    }

    [Fact]
    public void A_row_just_over_1_is_kept_for_one_assertion_and_cut_back_for_a_rule()
    {
        Analyzer analyzer = Over(Given("0.6000000000000001 0.2 0.2", "0.2 0.7 0.1"));
        Triple triple = Claim(Spread, A, Spread, "0.18");

        (AssertResult single, ChainResult chain) = (analyzer.Assert(triple), analyzer.Chain([triple, triple]));

        Assert.Equal((Arithmetic.Exact, Arithmetic.Floating), (single.Arithmetic, chain.Arithmetic));
        Assert.Contains("cut back", chain.Reason, StringComparison.Ordinal);
        foreach (AnalysisResult result in (AnalysisResult[])[single, chain])
        {
            Proved(result);
            Assert.Null(analyzer.Differs(Certificate.Parse(result.Certificate!)));
        }
    }

    [Fact]
    public void A_certificate_is_compared_with_the_studys_own_scenarios()
    {
        Triple triple = Claim(Spread, A, Spread, "0.18");
        Certificate exact = Certificate.Parse(Over(TwoState).Assert(triple).Certificate!);
        Certificate floating = Certificate.Parse(Over(InDoubles(TwoState)).Assert(triple).Certificate!);
        Analyzer near = Over(Given("0.6 0.2 0.2", "0.2 0.699999999999999 0.100000000000001"));

        Assert.Null(Over(TwoState).Differs(exact));
        Assert.Null(near.Differs(floating));
        Assert.EndsWith("A from (s=2) to (s=2)", near.Differs(exact), StringComparison.Ordinal);
        Assert.NotNull(Over(Given("0.6 0.2 0.2", "0.2 0.69999999 0.10000001")).Differs(floating));
        Assert.Contains("states", Over(Given("1 0")).Differs(exact), StringComparison.Ordinal);
    }

    [Fact]
    public void A_floating_certificate_cannot_leave_out_a_rare_way_to_an_error()
    {
        Triple never = Claim(Set(AtMost("0", "0 1")), A.Times(2), Precondition.True, "0");
        Certificate safe = Certificate.Parse(Over(InDoubles(Given("1 0 0", "0 0 1"))).Assert(never).Certificate!);
        Analyzer leaking = Over(Given("0.9999999999 0.0000000001 0", "0 0 1"));

        Assert.Equal(Verdict.Fails, leaking.Assert(never).Verdict);
        Assert.EndsWith("A from (s=1) to (s=2)", leaking.Differs(safe), StringComparison.Ordinal);
    }

    [Fact]
    public void A_solver_out_of_time_gives_unknown_and_a_cancelled_one_stops()
    {
        Triple triple = Claim(Spread, A, Spread, "0.17");

        Assert.Equal(Verdict.Unknown, new Analyzer(Scenarios(TwoState), new(), new() { Timeout = TimeSpan.Zero }).Assert(triple).Verdict);
        Assert.Throws<OperationCanceledException>(
            () => new Analyzer(Scenarios(TwoState), new(), new() { Cancellation = new(true) }).Assert(triple));
    }

    private static bool Meets(RandomSystem system, Triple triple, Fraction[] start, IEnumerable<string> order) =>
        system.Run(start, order) is var (error, left) && error <= triple.Epsilon && system.IsIn(left, triple.Post);

    // Its bound is the true worst error, or a hair to either side.
    private static (Triple Triple, Verdict Truth) RandomClaim(RandomSystem system)
    {
        Precondition pre = system.RandomSet();
        List<Fraction[]> vertices = system.Vertices(pre);
        Fraction worst = vertices.Count == 0 ? 0 : system.WorstError(pre, 2);
        var triple = new Triple(
            pre, "", Any(system.Names).Times(2), system.RandomSet(), worst * (1 + ((system.Next(3) - 1) * Number("1e-30"))));
        bool holds = vertices.All(vertex => system.Orders(2).All(order => Meets(system, triple, vertex, order)));
        return (triple, vertices.Count == 0 ? Verdict.Vacuous : holds ? Verdict.Holds : Verdict.Fails);
    }
}
