using Fractions;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism.Tests.HandWritten;

public sealed class HandWrittenRouteTests : IDisposable
{
    // It would go on after its exit. Its state is a global and a variable of a renamed module, and its names clash with
    // PRISM's and the copy's.
    private const string Model = """
        dtmc
        const double p;
        global stage : bool;
        formula low = F < 1;
        label "over" = row >= 1;
        module runner
          F : [-1..1];
          [start] low -> p : (F' = F + 1) + 1 - p : true;
          [start] !low -> (F' = -1);
        endmodule
        module twin = runner [F=y] endmodule
        module ticks
          row : [0..9];
          one : [1..1];
          [start] true -> (row' = mod(row + one, 10));
        endmodule
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_run_stops_at_the_first_exit_or_error_and_leaves_the_file_alone(bool batch)
    {
        Summary summary = Run(Model, "exit: over\nerror: y < 0\nstate: {stage: bool, y: 0..1}\nconstants: {p: 0.25}", batch).Summarize();
        Assert.Equal([0.75, 0.25, 0, 0, 0, 0, 0, 0, 0, 0, 0.75, 0.25, 0, 0, 0, 0], summary.Entries.ToArray());
        Assert.Equal([0, 1, 0, 1], summary.Errors.ToArray());
        Assert.Equal(Model, File.ReadAllText(scratch.PathOf("m.pm")));
    }

    [SkippableFact]
    public void Exact_summaries_come_from_prisms_rationals()
    {
        ExactSummary exact = Run(Model, "exit: row = 2\nerror: mod(y, 3) = 1\nstate: {}\nconstants: {p: 1/3}", batch: true)
            .SummarizeExactly(required: true)!;
        Assert.Equal(new Fraction(1, 9), new Fraction(exact.B[0], exact.Denominator));
    }

    [SkippableTheory]
    [InlineData("(x' = 4)", "'x' is outside its range 0..3 in state (x=4, done=false)")]
    [InlineData("(x' = 3)", "stuck in state (x=3, done=false)")]
    [InlineData("(x' = 2) & (done' = true)", "exits in state (x=2, done=true)")]
    public void A_fault_shows_its_state_however_unlikely_it_is(string update, string cause)
    {
        string model = $"dtmc module m x : [0..3]; done : bool; [] x < 2 -> 1 - 1e-14 : (done' = true) + 1e-14 : {update}; endmodule";
        Assert.Contains(
            cause, Assert.Throws<InputException>(Run(model, "exit: done\nerror: false\nstate: {x: 0..1}", batch: true).Summarize).Message);
    }

    [Theory]
    [InlineData("4,6,0", typeof(InputException), "'x' is outside its range 0..3 in state (x=4)")]
    [InlineData("3,3,0", typeof(InputException), "stuck in state (x=3)")]
    [InlineData("2,4,0", typeof(InputException), "exits in state (x=2)")]
    [InlineData("2,5,0", typeof(RunFailure), "no start state")]
    [InlineData("?,4,0", typeof(RunFailure), "no start state")]
    public void A_listed_state_is_the_models_fault_only_if_its_stage_says_so(string listed, Type kind, string cause)
    {
        Study study = Load("dtmc module m x : [0..3]; endmodule", "exit: true\nerror: false\nstate: {x: 0..1}");
        PrismRun run = HandWrittenRoute.Plan(StudyModel.Read(study, Limits.Default), 0, StatesOf(study), batch: true, exact: false)[0];
        string[] output = ["Variables: x_ stage row", "Model checking: \"to_error\": ...", $"0:({listed})=0.0", "Result: 0.0"];

        Assert.Contains(cause, Assert.Throws(kind, () => RowReader.Read(PrismOutput.Answers(output), run, 2, exact: false)).Message);
    }

    [Theory]
    [InlineData("1/3", false)]
    [InlineData("0.3333333333333333", true)]
    public void Prisms_exact_engine_gets_no_probabilities_that_it_would_rescale(string third, bool isRefused)
    {
        Study study = Load(
            $"dtmc module m x : [0..2];\n[] x = 0 -> {third} : (x' = 1) + 2/3 : (x' = 2); endmodule",
            "exit: x = 1\nerror: x = 2\nstate: {}");
        PrismRun[] Plan(bool exact) => HandWrittenRoute.Plan(StudyModel.Read(study, Limits.Default), 0, StatesOf(study), true, exact);

        Assert.Single(Plan(exact: false));
        Exception? fault = Record.Exception(() => Plan(exact: true));
        Assert.Equal(isRefused ? 2 : null, fault is null ? (int?)null : Assert.IsType<InputException>(fault).Diagnostics[0].At.Line);
    }

    [Fact]
    public void A_faulty_model_is_refused_at_its_own_line_before_prism_starts()
    {
        InputException fault =
            Assert.Throws<InputException>(() => Read("dtmc\nmodule m x : [0..z]; endmodule", "exit: true\nerror: false\nstate: {}", new()));
        Assert.Equal(new SourcePosition(scratch.PathOf("m.pm"), 2, 18), fault.Diagnostics[0].At);
    }

    private static StateSpace StatesOf(Study study) => new(new StateCoding(study.State, study.StateAt));

    private Scenario Run(string model, string keys, bool batch) =>
        Read(model, keys, new PrismOptions { Launcher = Needs.Prism(), Batch = batch, KeepFolder = scratch.PathOf("kept") });

    private Scenario Read(string model, string keys, PrismOptions options)
    {
        Study study = Load(model, keys);
        return HandWrittenRoute.ScenariosOf(study, StatesOf(study), options, WorkContext.Default)["run"];
    }

    private Study Load(string model, string keys)
    {
        scratch.Write("m.pm", model);
        string path = scratch.Write("study.yaml", $"version: 1\nmodel: m.pm\nscenarios: {{run: {{init: {{}}}}}}\n{keys}");
        return StudyDocument.Load(Analyses.Kinds, path, Limits.Default).Bind();
    }
}
