namespace ScenarioPrism.Tests.Traps;

/// <summary>Hand-written models that are legal, and whose answers are easy to misread.</summary>
public sealed class ModelTrapTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("[] go=0 -> 0.7:(go'=1) + 0.3:(go'=2); [] go<1 & !worn -> (go'=1);", "go=1", "overlapping-guards")]
    [InlineData("[] go=0 -> 0.7:(go'=1) + 0.3:(go'=2);", "go<2", "exit-at-start")]
    [InlineData("[] go=0 & !worn -> 0.7:(go'=1) + 0.3:(go'=1)&(worn'=true); [] go=0 & worn -> (go'=2);", "go=1", "forgotten-variable")]
    [InlineData("[] go=0 -> (go'=3); [] go=3 -> (go' = go * 0.1 <= 0.3 ? 2 : 1);", "go=1", "decimal-tie")]
    [InlineData("[] go=0 -> 0.7:(go'=1) + 0.3:(go'=2);", "go=1", null)]
    public void Each_trap_has_its_warning_and_a_sound_model_none(string commands, string exit, string? code)
    {
        Outcome outcome = Run($"dtmc module valve go : [0..3] init 0; worn : bool init false; {commands} endmodule", exit, "{}", "--json");
        Assert.Equal(code is null ? [] : [code], outcome.Exits(0).Codes);
    }

    [Fact]
    public void A_forgotten_variable_is_named_and_is_no_trap_once_it_is_state()
    {
        const string Model = """
            dtmc module valve go : [0..2] init 0; worn : bool init false;
            [] go=0 & !worn -> 0.7:(go'=1) + 0.3:(go'=1)&(worn'=true); [] go=0 & worn -> (go'=2); endmodule
            """;
        Assert.Contains("'worn'", Run(Model, "go=1", "{}", "--json").Gives(0).Errors);
        Assert.Empty(Run(Model, "go=1", "{worn: bool}", "--json").Gives(0.3, 1).Codes);
    }

    [Fact]
    public void The_state_completes_an_open_init() => Run(
        "dtmc module valve go : [0..3]; [] go=1 -> 0.25:(go'=2) + 0.75:(go'=0); endmodule init go < 3 endinit", "go=0", "{go: 0..1}",
        "--json")
        .Exits(0).Gives(0, 0.25);

    [Fact]
    public void A_model_with_choices_takes_the_worst_and_not_the_mean() =>
        Run("mdp module valve go : [0..2]; [] go=0 -> (go'=1); [] go=0 -> (go'=2); endmodule", "go=1", "{}", "--json").Gives(1);

    [Fact]
    public void A_model_given_as_a_study_is_told_how_to_become_one() => Assert.Contains(
        "model: valve.prism",
        Tool.Run("check", scratch.Write("valve.prism", "// A valve.\ndtmc\nmodule v\n  go : bool;\nendmodule\n")).Exits(2).Errors);

    [Fact]
    public void Through_PRISM_a_fault_is_still_shown_in_the_models_own_file_and_names() => Assert.Contains(
        "valve.pm:3:1: this command's probabilities sum to 0.8 in state (go=3)",
        Run("dtmc module valve go : [0..3];\n[] go=0 -> (go'=3);\n[] go=3 -> go/10:(go'=1) + 0.5:(go'=2);\nendmodule", "go=1", "{}",
            "--engine", "prism")
            .Exits(2).Errors);

    private Outcome Run(string model, string exit, string state, params string[] flags)
    {
        scratch.Write("valve.pm", model);
        string study = $$$"""
            version: 1
            model: valve.pm
            exit: {{{exit}}}
            error: go=2
            state: {{{state}}}
            scenarios: {shift: {init: {}} }
            analyses: [{backward: {sequences: [shift^2]}}]
            """;
        return Tool.Run(["run", scratch.Write("study.yaml", study), .. flags]);
    }
}
