using System.Globalization;

namespace ScenarioPrism.Prism.Tests;

public sealed class PrismGeneratorTests : IDisposable
{
    private const string Weather = """
        constants: {A: 1, noise: 0.1}
        state: {pc: -A..A}
        estimate: {seen: -1..1}
        control: {move: -1..1}
        formulas: {back: -seen}
        controller: [{set: {move: back}}]
        dynamics: [{set: {pc: pc + move}}]
        error: pc < -A | pc > A
        conditions:
          clear:
            perception: &noisy
              - when: condition = fog
                branches: [{probability: noise, set: {seen: -1}}, {probability: 1 - noise, set: {seen: pc}}]
              - set: {seen: pc}
          fog: {constants: {noise: 0.4}, perception: *noisy}
          mist: {constants: {noise: 0.9}, blend: {clear: 0.75, fog: 0.25}}
        scenarios:
          day: {condition: clear, horizon: 1}
          night: {condition: fog, horizon: 1}
          dawn: {condition: mist, horizon: 1}
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Random_studies_read_back_agree_with_native() => Assert.All(Enumerable.Range(0, 100), seed =>
    {
        var study = Loaded.From(RandomStudy.Write(seed, scratch.PathOf(seed.ToText())));
        study.AssertAgreesWithNative(study.ReadBack());
    });

    [Fact]
    public void The_first_twelve_seeds_use_every_key_and_form()
    {
        string all = string.Concat(Enumerable.Range(0, 12).Select(seed => File.ReadAllText(RandomStudy.Write(seed, scratch.Folder))));
        Assert.All(
            [
                "constants:", ": bool", "measured:", "formulas:", "done:", "handoff:", "start:", "branches:", "fail: true",
                "pool:", "blend:", "unseen: fail", "perception: [counts", "perception: counts", "perception:\n", "    constants:",
                "condition = ", "horizon: 0", "{A: [", ": -2..", "\n  init: ",
            ],
            part => Assert.Contains(part, all));
        Assert.Matches(@": (-?\d)\.\.\1\n", all);
    }

    [SkippableTheory]
    [InlineData("taxinet")]
    [InlineData("f1tenth")]
    public void The_paper_studies_read_back_agree_with_native(string name)
    {
        var study = Loaded.From(Needs.Shared($"paper/{name}/study.yaml"));
        study.AssertAgreesWithNative(study.ReadBack());
    }

    [Fact]
    public void Expressions_keep_their_exact_meaning() =>
        Assert.Equal(0, SmallStudies.WithTraps(scratch).ReadBack()["one"].Summarize().Row(0).IndexOf(1.0));

    [Fact]
    public void Doubles_that_may_be_zeros_of_either_sign_are_compared_by_order() =>
        Assert.Contains("zero / -2 <= zero / 2 & zero / -2 >= zero / 2", SmallStudies.WithTraps(scratch).Generate().Model);

    [Fact]
    public void An_error_near_1e_15_keeps_nine_digits() =>
        Assert.Equal(1e-15, SmallStudies.WithTinyError(scratch).ReadBack()["one"].Summarize().Errors[0], 1e-25);

    [Theory]
    [MemberData(nameof(SmallStudies.Faults), MemberType = typeof(SmallStudies))]
    public void A_rare_fault_of_the_study_is_an_error_and_never_a_number(string controller, string dynamics, string estimate)
    {
        Summaries.Scenario scenario = SmallStudies.WithRareEstimate(scratch, "1e-12", controller, dynamics, estimate).ReadBack()["one"];
        Assert.ThrowsAny<InputException>(scenario.Summarize);
    }

    // Only fog errs, with 0.4, and then pushes up: from 1 that fails. Mist has a quarter of it, whatever its own noise.
    [Fact]
    public void A_blend_borrows_rules_under_their_own_condition_and_constants() =>
        Loaded.AssertNear([0, 1, 0, 0, 0.9, 0.1, 0, 0.9, 0], [0, 0, 0.1],
            SmallStudies.Write(scratch, Weather).ReadBack()["dawn"].Summarize());

    [Fact]
    public void The_model_keeps_the_names_of_the_study_and_says_each_thing_once()
    {
        string[] lines = [.. SmallStudies.Write(scratch, Weather).Generate().Model.Split('\n', StringSplitOptions.TrimEntries)];
        Assert.All(
            [
                "const int A_ = 1;", "const double noise = 0.1;", "const double noise_fog = 0.4;", "formula back = -seen;",
                "formula unsafe = pc_ < -A_ | pc_ > A_;", "pc_ : [-2..2] init first_pc_; // pc in the study", "const int first_pc_ = -1;",
                "[] pc = 1 & in_range -> (move' = back) & (seen' = -1) & (pc' = 2);",
            ],
            line => Assert.Single(lines, line));
    }

    [Fact]
    public void A_value_with_no_bounds_gets_an_unbounded_variable()
    {
        Loaded study = SmallStudies.Write(scratch, Weather.Replace("pc + move", "\"move = 0 ? pc : floor(2 / move)\""));
        Assert.Contains("pc_ : int init", study.Generate().Model);
        study.AssertAgreesWithNative(study.ReadBack());
    }

    [Fact]
    public void A_title_cannot_leave_its_comment()
    {
        GeneratedModel generated = SmallStudies.Write(scratch, Weather, name: "\"one\\nmdp\\rmdp\\Lmdp\"").Generate();
        Assert.All([generated.Model, generated.Queries], text => Assert.StartsWith("// one mdp mdp mdp: ", text));
    }

    [Theory]
    [InlineData("de-DE")]
    [InlineData("tr-TR")]
    [InlineData("sv-SE")]
    public void The_text_does_not_depend_on_the_locale(string locale)
    {
        string expected = SmallStudies.Write(scratch, Weather).Generate().Model;
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new CultureInfo(locale);
            Assert.Equal(expected, SmallStudies.Write(scratch, Weather).Generate().Model);
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }
    }

    [Fact]
    public void A_template_of_the_user_replaces_ours_and_the_other_stays()
    {
        Loaded study = SmallStudies.Write(scratch, Weather);
        scratch.Write("own/queries.props.sbn", "{{ for item in scenarios }}{{ item.name }} {{ end }}{{ boundary[2].query }}");
        GeneratedModel generated = study.Generate(scratch.PathOf("own"));
        Assert.Equal((study.Generate().Model, "day night dawn to_2"), (generated.Model, generated.Queries));
    }

    [Fact]
    public void A_template_folder_that_is_absent_is_an_error_and_one_with_no_templates_earns_a_warning()
    {
        Loaded study = SmallStudies.Write(scratch, Weather);
        Assert.Contains("--templates", Assert.Throws<InputException>(() => study.Generate(scratch.PathOf("absent"))).Message);
        List<string> warnings = [];
        study.Generate(scratch.Folder, new() { Warn = warning => warnings.Add(warning.Text) });
        Assert.Contains("model.pm.sbn", Assert.Single(warnings));
    }

    [Fact]
    public void A_study_of_given_summaries_has_no_model() => Assert.Contains("no model to generate",
        Assert.Throws<InputException>(
            () => SmallStudies.Write(scratch, "state: {x: 0..0}\nscenarios: {s: {A: [[1]], b: [0]}}").Generate()).Message);
}
