using System.Text.Json;
using System.Text.RegularExpressions;
using ScenarioPrism.Tests.Sweeps;

namespace ScenarioPrism.Tests.Traps;

/// <summary>Where a warning shows, on a study whose two conditions read one doubtful file.</summary>
public sealed class WarningTests : IDisposable
{
    private const string Code = "filter-near-miss";

    private readonly Walk walk = new(text: Walk.Text.Replace("perception: day.csv", "perception: &log {file: log.csv, where: {sky: grey}}")
        .Replace("perception: night.csv", "perception: *log"));

    public WarningTests() => walk.Scratch.Write("study/log.csv", "wrong,sky\n0,grey\n1,gray\n0,grey\n1,grey\n");

    public static TheoryData<string> Examples => [.. Directory.GetDirectories(Repository.PathOf("configs"))
        .SelectMany(folder => Directory.GetFiles(folder, "*.yaml"))
            .Select(path => Path.GetRelativePath(Repository.Root, path).Replace('\\', '/'))];

    public void Dispose() => walk.Dispose();

    [Theory]
    [InlineData("run")]
    [InlineData("check")]
    [InlineData("summarize")]
    [InlineData("perception")]
    [InlineData("crosscheck")]
    [InlineData("forward", "day;evening")]
    [InlineData("accelerate", "day|evening")]
    public void Each_command_gives_it_once_on_the_terminal_and_in_the_JSON_and_strict_fails_on_it(string command, params string[] more)
    {
        string[] args = [command, walk.Study, .. more, "--json"];

        Outcome outcome = Tool.Run(args).Exits(0);

        Assert.Single(Regex.Matches(outcome.Errors, $@"warning: \[{Code}\] .*log.csv: .*'gray'.*\n  fix: "));
        Assert.Equal([Code], outcome.Codes);
        Assert.Contains("'gray'", outcome.Json.GetProperty("warnings")[0].GetProperty("text").GetString());
        Assert.Equal(outcome.Output, Tool.Run([.. args, "--strict"]).Exits(1).Output);
    }

    [Fact]
    public void An_accepted_warning_is_silent_but_stays_in_the_report()
    {
        File.AppendAllText(walk.Study, $"accept: [{Code}]\n");

        Outcome outcome = Tool.Run("run", walk.Study, "--strict", "--json", "--out", walk.Scratch.PathOf("out")).Exits(0);

        Assert.DoesNotContain("warning", outcome.Errors);
        Assert.Empty(outcome.Codes);
        Assert.Equal(Code, outcome.Json.GetProperty("accepted_warnings")[0].GetProperty("code").GetString());
        Assert.Contains("gray", File.ReadAllText(walk.Scratch.PathOf("out/report.html")));
    }

    [Fact]
    public void Accepting_one_code_silences_no_other_and_a_mistyped_one_is_refused()
    {
        File.AppendAllText(walk.Study, "accept: [bursts]\n");
        Tool.Run("run", walk.Study, "--strict").Exits(1);
        File.WriteAllText(walk.Study, File.ReadAllText(walk.Study).Replace("bursts", "burst"));
        Assert.Contains("did you mean 'bursts'", Tool.Run("check", walk.Study).Exits(2).Errors);
    }

    [Fact]
    public void A_sweep_gives_it_once_and_again_when_it_computes_nothing()
    {
        foreach (int computed in new[] { 3, 0 })
        {
            Outcome outcome = walk.Sweep("out", "--vary", "dusk=0,0.5,1", "--strict").Exits(1);
            Assert.Equal(computed, Walk.Count(outcome, "computed"));
            Assert.Equal([Code], outcome.Codes);
            Assert.Single(Regex.Matches(outcome.Errors, "warning: "));
        }

        Assert.Contains("gray", File.ReadAllText(walk.Scratch.PathOf("out/report.html")));
    }

    [Fact]
    public void The_library_lists_it_and_calls_back()
    {
        List<StudyWarning> heard = [];
        var study = Workbench.Load(walk.Study, new WorkbenchOptions { OnWarning = heard.Add });

        study.Check();
        study.Forward("day;evening");

        Assert.Equal(Code, Assert.Single(study.Warnings).Code);
        Assert.Equal(study.Warnings, heard);
    }

    [Fact]
    public void The_schema_and_the_manual_know_every_code()
    {
        string page = File.ReadAllText(Repository.PathOf("docs/warnings.md"));
        JsonElement known = Tool.Run("schema").Json.GetProperty("$defs").GetProperty("warning").GetProperty("enum");
        Assert.Equal(WarningCode.OfStudies, known.EnumerateArray().Select(code => code.GetString()));
        Assert.All(
            typeof(WarningCode).GetFields().Where(field => field.IsLiteral), field =>
                Assert.Contains($"| `{field.GetValue(null)}` |", page));
    }

    [SkippableTheory]
    [MemberData(nameof(Examples))]
    public void No_example_has_a_warning(string path)
    {
        string study = Repository.PathOf(path);
        if (File.ReadAllText(study) is var text && text.Contains(": scenario-verification/", StringComparison.Ordinal))
        {
            study = walk.Scratch.Write("own.yaml", text.Replace(": scenario-verification", $": {Needs.PaperArtifact("")}"));
        }

        Assert.Empty(Tool.Run("run", study, "--strict", "--json").Exits(0).Codes);
    }

    [SkippableTheory]
    [InlineData("taxinet")]
    [InlineData("f1tenth")]
    public void The_papers_studies_have_none(string name) =>
        Assert.Empty(Tool.Run("run", Needs.Shared($"paper/{name}/study.yaml"), "--strict", "--json").Exits(0).Codes);

    [Fact]
    public void The_starter_has_none()
    {
        Tool.Run("init", walk.Scratch.PathOf("new")).Exits(0);
        Assert.Empty(Tool.Run("run", walk.Scratch.PathOf("new/study.yaml"), "--strict", "--json").Exits(0).Codes);
    }
}
