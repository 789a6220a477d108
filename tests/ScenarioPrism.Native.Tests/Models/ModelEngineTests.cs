using System.Numerics;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Native.Tests.Models;

public class ModelEngineTests
{
    private const string Counter = "module m x : [0..3]; [] true -> 0.5 : (x' = x + 1) + 0.5 : (x' = 3); endmodule";

    [Theory]
    [InlineData("[] x=0 -> (x'=1); [] x=0 -> (x'=1); [] x=0 -> (x'=2);", "", "2/3")]
    [InlineData("[] x=0 -> 0.25 : (x'=1) + 0.25 : (x'=1) + 0.5 : (x'=2) + 0 : (x'=9);", "", "1/2")]
    [InlineData("[a] x=0 -> (x'=1); [a] x=0 -> (x'=2); [] x=0 -> (x'=2);", "[a] y=0 -> true; [a] y=0 -> (y'=1);", "2/5")]
    [InlineData("[a] x=0 -> (x'=1); [] x=0 -> (x'=2);", "[a] y=1 -> true;", "0")]
    [InlineData("[a] x=0 -> (x'=9); [b] x=0 -> (x'=1);", "[a] false -> true;", "1")]
    [InlineData("[a] x=0 -> 0.5 : (x'=3) + 0.5 : (x'=2); [] x=3 -> (x'=y=1?1:2);", "[a] true -> 0.2 : (y'=1) + 0.8 : true;", "1/10")]
    [InlineData("[a] x=0 -> (x'=y+3); [] x=3 -> (x'=y);", "[a] true -> (y'=x+1);", "1")]
    [InlineData("[] x=0 -> (x'=g+1);", "[] g=0 -> (g'=1);", "1/2")]
    [InlineData("[] x=0 -> 0.7 : true + 0.1 : (x'=1) + 0.2 : (x'=2);", "", "1/3")]
    public void Choices_synchronisation_and_updates_mean_what_they_do_in_prism(string first, string second, string expected)
    {
        var study = new ModelStudy(
            $"global g : [0..1]; module m x : [0..3]; {first} endmodule module n y : [0..1]; {second} endmodule", "x=2", "x=1");
        Assert.Equal(expected, study.ExactFailure);
        Assert.Equal(
            Fractions.Fraction.FromString(expected, System.Globalization.CultureInfo.InvariantCulture).ToDouble(), study.Failure, 1e-15);
    }

    [Fact]
    public void A_run_stops_at_the_first_exit_and_error_wins()
    {
        Assert.Equal(0.5, new ModelStudy(Counter, "x >= 1", "x = 3").Failure);
        Assert.Equal(1, new ModelStudy(Counter, "x = 0", "x = 0").Failure);
    }

    [Fact]
    public void Scenarios_start_from_each_boundary_state_with_their_init()
    {
        const string Model = "const two = 2; module m fog : bool; n : [0..2] init 1; x : [-1..1]; " +
            "[] n > 0 -> (fog ? 0.5 : 0.25) : (x' = x - 1) & (n' = n - 1) + (fog ? 0.5 : 0.75) : (n' = n - 1); endmodule";
        IReadOnlyDictionary<string, Scenario> all = new ModelStudy(Model, "n = 0", "x < 0")
        {
            State = "{x: 0..1}",
            Scenarios = "{clear: {init: {}}, fog: {init: {fog: true}}, long: {init: {fog: true, n: two}}}",
        }.All;
        Assert.Equal([0.75, 0, 0.25, 0.75], all["clear"].Summarize().Entries.ToArray());
        Assert.Equal([0.5, 0], all["fog"].Summarize().Errors.ToArray());
        Assert.Equal([0.25, 0, 0.5, 0.25], all["long"].Summarize().Entries.ToArray());
        Assert.Equal([(0.25 * 2) + (0.75 * 8), (0.5 * 2) + (0.25 * 4) + (0.25 * 8)], all["long"].Backup([2, 4], 8));
    }

    [Theory]
    [InlineData("\"deadlock\"", "\"bad\"")]
    [InlineData("deadlock", "bad")]
    [InlineData("x = top", "low & x > 0")]
    public void Exit_and_error_use_labels_formulas_and_the_studys_constants(string exit, string error)
    {
        const string Model = "const double p; const double q = 0.9; formula low = x < 2; label \"bad\" = x = 1; " +
            "module m x : [0..2]; [a] x = 0 -> p * q : (x' = 1) + 1 - p * q : (x' = 2); endmodule module n [a] true -> true; endmodule";
        string constants = exit == "x = top" ? "{p: 0.1, q: 1/3, top: 2}" : "{p: 0.1, q: 1/3}";
        Assert.Equal("1/30", new ModelStudy(Model, exit, error) { Constants = constants }.ExactFailure);
    }

    [Theory]
    [InlineData("{x: 0..4}", "{}", "{}", "0..3 in the model")]
    [InlineData("{x: bool}", "{}", "{}", "0..3 in the model")]
    [InlineData("{z: 0..1}", "{}", "{}", "'z' is not a variable")]
    [InlineData("{}", "{n: 1}", "{}", "'n' is not a variable")]
    [InlineData("{}", "{x: 4}", "{}", "outside its range")]
    [InlineData("{x: 0..3}", "{x: 1}", "{}", "carries over")]
    [InlineData("{}", "{}", "{N: 1}", "declares no constant 'N'")]
    [InlineData("{}", "{}", "{n: 0.5}", "declares it as a whole number")]
    [InlineData("{x: 0..2}", "{}", "{}", "(x=3) is no boundary state")]
    public void A_study_that_does_not_fit_its_model_is_refused(string state, string init, string constants, string cause)
    {
        Diagnostic fault = new ModelStudy($"const n = 1; {Counter}", "x = 3")
        {
            State = state,
            Scenarios = $"{{run: {{init: {init}}}}}",
            Constants = constants,
        }.Fault;
        Assert.Contains(cause, fault.Cause);
        Assert.Equal("study.yaml", fault.At.File);
    }

    [Theory]
    [InlineData("(x' = 4)", "'x' becomes 4")]
    [InlineData("(x' = x - 2)", "'x' becomes -1")]
    [InlineData("0.5 : (x' = 3) + 0.49999999999 : (x' = 0)", "sum to 0.99999999999")]
    [InlineData("1.5 : (x' = 3) + -0.5 : (x' = 0)", "is -0.5")]
    [InlineData("0 / 0 : (x' = 3)", "division by zero")]
    [InlineData("1 / 0 : (x' = 3)", "division by zero")]
    [InlineData("(x' = min(3, x + 2147483647))", "32-bit")]
    [InlineData("true", "gets stuck")]
    [InlineData("1 : true + 0 : (x' = 3)", "gets stuck")]
    [InlineData("(x' = 2); [] x = 2 -> (x' = 1)", "gets stuck")]
    [InlineData("1 : true + 1e-320 : (x' = 3)", "lost in rounding")]
    public void A_fault_in_a_run_shows_the_state(string update, string cause)
    {
        Diagnostic fault = new ModelStudy($"module m x : [0..3]; [] x = 0 -> (x' = 1); [] x = 1 -> {update}; endmodule", "x = 3").Fault;
        Assert.Contains(cause, fault.Cause);
        Assert.Contains("state (x=1)", fault.Cause);
    }

    [Fact]
    public void A_deadlock_that_is_no_exit_is_stuck() =>
        Assert.Contains("stuck in state (x=0)", new ModelStudy("module m x : [0..3]; endmodule", "x = 3").Fault.Cause);

    [Theory]
    [InlineData("")]
    [InlineData(" + 0.5 : true")]
    public void Decimals_that_miss_one_slightly_are_not_rescaled(string loop)
    {
        string branches = loop == "" ? "0.5 : (x'=1) + 0.4999999999995 : (x'=2)" : "0.25 : (x'=1) + 0.24999999999975 : (x'=2)";
        var study = new ModelStudy($"module m x : [0..2]; [] x=0 -> {branches}{loop}; endmodule", "x=2", "x=1");
        Assert.Equal("1/2", study.ExactFailure);
        Assert.Equal(0.5, study.Failure, 1e-15);
    }

    [Fact]
    public void Slight_misses_that_a_loop_adds_up_are_refused() => Assert.Contains(
        "add up",
        new ModelStudy("module m x : [0..1]; [] x=0 -> 0.999999999999 : true + 5e-13 : (x'=1); endmodule", "false", "x=1").Fault.Cause);

    [Fact]
    public void A_way_out_of_a_loop_as_rare_as_1e_15_keeps_its_digits()
    {
        const string Model =
            "module m x : [0..3]; [] x=0 -> 1 - 1e-15 : (x'=1) + 1e-15 : (x'=2); [] x=1 -> 1 - 3e-15 : (x'=0) + 3e-15 : (x'=3); endmodule";
        Assert.Equal(0.25, new ModelStudy(Model, "x=3", "x=2").Failure, 1e-14);
    }

    [Fact]
    public void A_long_random_walk_gives_the_gamblers_ruin()
    {
        static ModelStudy Walk(int length, string up) =>
            new($"module m x : int init 1; [] true -> {up} : (x'=x+1) + 1 - {up} : (x'=x-1); endmodule", "x=0", $"x={length}");
        Assert.Equal(1, Walk(100_000, "0.5").Failure * 100_000, 1e-10);
        Assert.Equal(1, Walk(200, "1/3").Failure * Math.Pow(2, 200), 1e-10);
        Assert.Equal($"1/{BigInteger.Pow(2, 200) - 1}", Walk(200, "1/3").ExactFailure);
    }

    [Fact]
    public void A_walk_on_a_grid_leaves_by_each_side_alike() => Assert.Equal(
        0.25,
        new ModelStudy(
            "module m x : [-30..30] init 0; [] true -> 0.5 : (x'=x+1) + 0.5 : (x'=x-1); endmodule module n = m [x=y] endmodule",
            "max(x, -x, y, -y) = 30",
            "x = 30").Failure,
        1e-13);

    [Fact]
    public void A_loop_through_a_hub_with_many_spokes_is_solved()
    {
        string spokes = string.Join(" + ", Enumerable.Range(1, 20_000).Select(i => $"1 / 20000 : (x'={i})"));
        string model = $"module m x : int; [] x=0 -> {spokes}; [] x>0 -> 0.5 : (x'=0) + 0.5 : (x'=x<=5000 ? -1 : -2); endmodule";
        Assert.Equal(0.25, new ModelStudy(model, "x=-2", "x=-1").Failure, 1e-11);
    }

    [Fact]
    public void A_chain_of_100000_steps_works_and_is_not_cheap_in_rationals()
    {
        var study = new ModelStudy(
            "module m k : [0..100000]; bad : bool; [] true -> 0.999999 : (k'=k+1) + 1e-6 : (bad'=true); endmodule", "k=100000", "bad");
        Scenario run = study.Run;
        Assert.Equal(0.09516262720594036, run.Summarize().Errors[0], 1e-11);
        Assert.Null(run.SummarizeExactly(required: false));
        Assert.Contains("'rational-bits'", Assert.Throws<LimitException>(() => run.SummarizeExactly(required: true)).Message);
    }

    [Theory]
    [InlineData(" | ", "x = ")]
    [InlineData(" & ", "x != -1 - ")]
    public void A_guard_of_30000_terms_works(string join, string term)
    {
        string guard = string.Join(join, Enumerable.Range(0, 30_000).Select(i => term + i));
        Assert.Equal(0.5, new ModelStudy(Counter.Replace("true", guard), "x = 1", "x = 3").Failure);
    }

    [Fact]
    public void States_wider_than_one_word_keep_every_variable()
    {
        const string Model =
            "module m a : int init -5; b : int init 2147483647; c : [1..1]; d : int init -2147483647; e : [-9..9] init -9; " +
            "[] e < 9 -> (a'=d) & (b'=a) & (d'=b) & (e'=e+1); endmodule";
        Assert.Equal(1, new ModelStudy(Model, "e = 9", "e = 9 & a = -5 & b = 2147483647 & c = 1 & d = -2147483647").Failure);
    }

    [Theory]
    [InlineData("[] x=0 -> log(2, 9) : (x'=1) + 1 - log(2, 9) : (x'=2);")]
    [InlineData("[] x=0 -> (x'=3); [] x=3 -> (x' = x * 0.1 <= 0.3 ? 1 : 2);")]
    public void No_exact_summary_is_offered_that_does_not_exist_or_differs_from_the_floating_one(string commands) =>
        Assert.Null(new ModelStudy($"module m x : [0..3]; {commands} endmodule", "x=2", "x=1").Run.SummarizeExactly(required: false));

    [Fact]
    public void A_required_exact_summary_of_a_root_is_refused() => Assert.Contains("no fraction", Assert.Throws<InputException>(() =>
        new ModelStudy("module m x : [0..1]; [] x=0 -> pow(0.5, 0.5) : (x'=1) + 1 - pow(0.5, 0.5) : true; endmodule", "x=1").ExactFailure)
            .Message);

    [Theory]
    [InlineData("states")]
    [InlineData("transitions")]
    [InlineData("dense")]
    [InlineData("steps")]
    public void A_model_without_end_meets_each_limit(string limit)
    {
        var work = new WorkContext { Limits = Limits.Default.With(limit, 1_000) };
        Assert.Contains(
            $"'{limit}'", new ModelStudy("module m x : int; [] true -> (x'=x+1); endmodule", "false") { Work = work }.Fault.Cause);
    }

    [Fact]
    public void Cancellation_stops_the_exploration() => Assert.Throws<OperationCanceledException>(() =>
        new ModelStudy(Counter, "x = 3") { Work = new WorkContext { Cancellation = new CancellationToken(canceled: true) } }.Failure);

    [Fact]
    public void Random_chains_with_loops_agree_with_plain_iteration()
    {
        var random = new Random(4);
        for (int round = 0; round < 60; round++)
        {
            // States 0 to size - 1 move at random; size is the exit and size + 1 the error.
            int size = random.Next(1, 40);
            int[][] targets = [.. Enumerable.Range(0, size)
                .Select(_ => new[] { random.Next(size), random.Next(size), random.Next(size), size + random.Next(2) })];
            string commands = string.Concat(
                targets.Select((row, x) => $"[] x={x} -> {string.Join(" + ", row.Select(target => $"0.25 : (x'={target})"))};"));
            double[] expected = [.. new double[size + 1], 1];
            for (int sweep = 0; sweep < 200; sweep++)
            {
                expected = [.. targets.Select(row => row.Average(target => expected[target])), 0, 1];
            }

            Scenario run = new ModelStudy(
                $"module m x : [0..{size + 1}]; {commands} endmodule", $"x={size}", $"x>{size}")
            { State = $"{{x: 0..{size}}}" }.Run;
            Summary[] both = [run.Summarize(), run.SummarizeExactly(required: false)!.ToNearest()];
            Assert.All(both, summary => Assert.Equal(expected[..^1], summary.Errors.ToArray(), (a, b) => Math.Abs(a - b) < 1e-14));
        }
    }
}
