using System.Globalization;
using CliWrap;
using CliWrap.Buffered;
using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism.Tests;

public sealed class RealPrismTests : IDisposable
{
    private readonly Scratch scratch = new();

    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, int.Parse(
        Environment.GetEnvironmentVariable("SCENARIO_PRISM_SEEDS") ?? "12", CultureInfo.InvariantCulture))];

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("taxinet")]
    [InlineData("f1tenth")]
    public void The_paper_studies_agree_with_native_in_batch(string name) => Agree(Needs.Shared($"paper/{name}/study.yaml"), batch: true);

    [SkippableTheory]
    [InlineData("taxinet")]
    [InlineData("f1tenth")]
    public void The_paper_studies_agree_with_native_once_per_start_state(string name) =>
        Agree(Needs.Shared($"paper/{name}/study.yaml"), batch: false);

    [SkippableTheory]
    [MemberData(nameof(Seeds))]
    public void Random_studies_agree_with_native_in_batch(int seed) => Agree(RandomStudy.Write(seed, scratch.Folder), batch: true);

    // Seeds with few states, since each costs a run.
    [SkippableTheory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(10)]
    public void Random_studies_agree_with_native_once_per_start_state(int seed) =>
        Agree(RandomStudy.Write(seed, scratch.Folder), batch: false);

    [SkippableTheory]
    [InlineData(2)]
    [InlineData(7)]
    public void The_exact_engine_gives_the_native_fractions(int seed)
    {
        static Fraction[] Entries(ExactSummary summary) =>
            [.. summary.A.Concat(summary.B).Select(entry => new Fraction(entry, summary.Denominator))];
        var study = Loaded.From(RandomStudy.Write(seed, scratch.Folder));
        IReadOnlyDictionary<string, Scenario> prism = study.Prism(Options(batch: true));
        Assert.All(study.Native(), native => Assert.Equal(
            Entries(native.Value.SummarizeExactly(required: true)!), Entries(prism[native.Key].SummarizeExactly(required: true)!)));
    }

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void An_error_near_1e_15_keeps_nine_digits(bool batch) =>
        Assert.Equal(1e-15, SmallStudies.WithTinyError(scratch).Prism(Options(batch))["one"].Summarize().Errors[0], 1e-25);

    [SkippableFact]
    public void Expressions_keep_their_exact_meaning() =>
        Assert.Equal(0, SmallStudies.WithTraps(scratch).Prism(Options(batch: true))["one"].Summarize().Row(0).IndexOf(1.0));

    [SkippableTheory]
    [MemberData(nameof(SmallStudies.Faults), MemberType = typeof(SmallStudies))]
    public void A_rare_fault_of_the_study_is_an_error_and_never_a_number(string controller, string dynamics, string estimate)
    {
        Loaded study = SmallStudies.WithRareEstimate(scratch, "1e-12", controller, dynamics, estimate);
        Scenario scenario = study.Prism(Options(batch: false))["one"];
        Assert.Contains("Error: ", Assert.Throws<OutsideException>(scenario.Summarize).Message);
    }

    [SkippableFact]
    public void Awkward_names_and_free_text_are_no_trouble()
    {
        Loaded study = SmallStudies.Write(scratch, """
            state: {init: bool, pc: -2147483647 - 1..-2147483647}
            estimate: {F: 0..0}
            control: {timer: 2147483647..2147483647}
            controller: [{set: {timer: 2147483647}}]
            dynamics: [{set: {init: "!init"}}]
            conditions: {module: {perception: [{set: {F: 0}}]}}
            scenarios: {dtmc: {condition: module, horizon: 1}}
            """, name: "\"é 車 \\\\u000a mdp\\nmdp\\rmdp\\Lmdp\"");
        study.AssertAgreesWithNative(study.Prism(Options(batch: true)));
        study.AssertAgreesWithNative(study.Prism(Options(batch: false)));
    }

    [SkippableTheory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(11)]
    public async Task Generated_files_run_as_they_are_on_the_default_engine(int seed)
    {
        Command prism = Cli.Wrap(Needs.Prism());
        var study = Loaded.From(RandomStudy.Write(seed, scratch.Folder));
        GeneratedModel generated = study.Generate();
        string[] files = [scratch.Write("model.pm", generated.Model), scratch.Write("queries.props", generated.Queries)];
        string[] lines = (await prism.WithArguments(files).ExecuteBufferedAsync()).StandardOutput.ReplaceLineEndings("\n").Split('\n');
        Assert.Empty(PrismOutput.FirstError(lines));

        // PRISM's default precision is no better than this.
        Summary native = study.Native()[study.Study.Scenarios[0].Name].Summarize();
        IEnumerable<double> answers = PrismOutput.Answers(lines).Select(answer => RowReader.Floating(answer.Results.Single()));
        Assert.Equal([.. native.Row(0), native.Errors[0]], answers, (x, y) => Math.Abs(x - y) <= 1e-5);
    }

    private PrismOptions Options(bool batch) => new() { Launcher = Needs.Prism(), Batch = batch, KeepFolder = scratch.PathOf("kept") };

    private void Agree(string path, bool batch)
    {
        PrismOptions options = Options(batch);
        var study = Loaded.From(path);
        study.AssertAgreesWithNative(study.Prism(options));
    }
}
