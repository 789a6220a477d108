using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ScenarioPrism.Native;
using ScenarioPrism.Perception;
using ScenarioPrism.Prism;
using ScenarioPrism.Studies;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Tests;

/// <summary>The authors' own PRISM models, as configs/published names them, against the studies that rebuild them from counts.</summary>
public class PublishedModelTests
{
    private const double Tolerance = 1e-10;

    private static readonly WorkContext Work = WorkContext.Default;

    public static TheoryData<string> Models => ["taxinet", "taxinet-pooled", "f1tenth"];

    [SkippableTheory]
    [MemberData(nameof(Models))]
    public void The_native_engine_gives_the_studys_summaries_and_finds_them_cheap_in_rationals(string name)
    {
        Study study = Published(name);
        foreach ((string scenario, Scenario solved) in ModelEngine.ScenariosOf(study, BoundaryStates.Of(study, Work), Work))
        {
            Summary expected = Expected(name, scenario);
            AssertClose(expected, solved.Summarize());
            AssertClose(expected, Assert.IsType<ExactSummary>(solved.SummarizeExactly(required: false)).ToNearest());
        }
    }

    [SkippableTheory]
    [InlineData("taxinet", true)]
    [InlineData("taxinet-pooled", true)]
    [InlineData("taxinet-pooled", false)]
    [InlineData("f1tenth", true)]
    public void Prism_gives_the_studys_summaries(string name, bool batch)
    {
        Study study = Published(name);
        var options = new PrismOptions { Launcher = Needs.Prism(), Batch = batch };
        foreach ((string scenario, Scenario solved) in HandWrittenRoute.ScenariosOf(study, BoundaryStates.Of(study, Work), options, Work))
        {
            AssertClose(Expected(name, scenario), solved.Summarize());
        }
    }

    // All 120 runs take minutes.
    [SkippableTheory]
    [InlineData(0, 0)]
    [InlineData(1, 23)]
    [InlineData(2, 39)]
    public void Prism_gives_a_row_of_f1tenth_from_one_start_state(int scenario, int row)
    {
        Study study = Published("f1tenth");
        StateSpace states = BoundaryStates.Of(study, Work);
        PrismRun run = HandWrittenRoute.Plan(StudyModel.Read(study, Work.Limits), scenario, states, batch: false, exact: false)[row];
        string[] found = new PrismRunner(new PrismOptions { Launcher = Needs.Prism() }, Work).RowsOf(run, states.Count, exact: false)[0];
        Summary expected = Expected("f1tenth", study.Scenarios[scenario].Name);
        AssertClose([.. expected.Row(row), expected.Errors[row]], [.. found.Select(RowReader.Floating)]);
    }

    [SkippableTheory]
    [InlineData("taxinet")]
    [InlineData("f1tenth")]
    public void The_saved_summaries_give_table_2_as_printed(string name)
    {
        string folder = Needs.Shared("paper/published").Replace('\\', '/');
        string text = Regex.Replace(
            File.ReadAllText(Repository.PathOf($"configs/published/{name}-as-printed.yaml")),
            @"scenario-verification/\S+",
            file => $"{folder}/{name}{(file.Value.Contains("pooled") ? "-pooled" : "")}.npz");
        using var scratch = new Scratch();
        JsonArray table = JsonNode.Parse(File.ReadAllText(Needs.Shared("paper/expected.json")))![name]!["forward"]!.AsArray();
        Assert.Equal(
            table.Select(cell => (double)cell!["paper"]!),
            Workbench.Load(scratch.Write("study.yaml", text)).Run().OfType<ForwardResult>()
                .Select(cell => Math.Round(cell.Error!.Value, 3)));
    }

    private static Study Published(string name)
    {
        string path = Repository.PathOf($"configs/published/{name}.yaml");
        string text = File.ReadAllText(path).Replace("scenario-verification/", Needs.PaperArtifact("").TrimEnd('/', '\\') + "/");
        return StudyDocument.Parse(Analyses.Kinds, path, text, Work.Limits).Bind();
    }

    private static Summary Expected(string name, string scenario)
    {
        Study study = StudyDocument.Load(Analyses.Kinds, Needs.Shared($"paper/{name.Split('-')[0]}/study.yaml"), Work.Limits).Bind();
        var library = new PerceptionLibrary(Work);
        return NativeEngine.ScenariosOf(
            study, BoundaryStates.Of(study, Work), condition => library.Of(study, condition), Work)[scenario].Summarize();
    }

    private static void AssertClose(Summary expected, Summary found) =>
        AssertClose([.. expected.Entries, .. expected.Errors], [.. found.Entries, .. found.Errors]);

    private static void AssertClose(double[] expected, double[] found) =>
        Assert.Equal(expected, found, (a, b) => Math.Abs(a - b) <= Tolerance);
}
