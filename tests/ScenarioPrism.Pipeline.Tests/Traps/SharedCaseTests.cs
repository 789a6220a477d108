namespace ScenarioPrism.Tests.Traps;

/// <summary>The inputs of ../shared/cases, each with the result that its README gives.</summary>
public sealed class SharedCaseTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [SkippableTheory]
    [InlineData("run tables/log-gz.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run tables/log-lines.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run tables/margins.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run tables/matrix.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run tables/merged-cells.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run tables/names.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run tables/no-header.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run tables/printed.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run tables/stacked.yaml", 0.1, 0.4, 0.25)]
    [InlineData("run other-sheet/study.yaml", 0.1)]
    [InlineData("run short-integers/study.yaml", 0.1)]
    [InlineData("run bursts/with-memory.yaml", 0.15462026608955784)]
    [InlineData("run open-init/study.yaml", 0.0, 1 / 3.0, 2 / 3.0, 1.0)]
    [InlineData("backward baked-batch/study.yaml a", 0.0, 0.1, 0.0)]
    [InlineData("backward merge-key/study.yaml a", 0.271)]
    [InlineData("backward capital-true/study.yaml a", 0.1)]
    [InlineData("forward guard-tie/study.yaml a --pre start", 0.1)]
    [InlineData("forward guard-tie/study.yaml a --pre start --exact", 0.1)]
    [InlineData("forward times-one/study.yaml a", 1.0)]
    [InlineData("forward mdp/study.yaml s", 0.5)]
    [InlineData("forward glare/study.yaml n|e|s|w --pre even --adaptive", 1.0)]
    public void It_gives_the_right_numbers_with_no_warning(string command, params double[] errors) =>
        Run($"{command} --json --strict").Exits(0).Gives(errors);

    [SkippableTheory]
    [InlineData("run tables/size.yaml", "the column '0' is not read")]
    [InlineData("run tables/group-count.yaml", "the column 'GroupCount' is not read")]
    [InlineData("run tables/transposed.yaml", "swap 'rows' and 'columns'")]
    [InlineData("backward background-class/study.yaml a", "is 3 by 3, but x_est against x is 2 by 2")]
    [InlineData("run blank-estimate/study.yaml", "blank: {d_est: VALUE}")]
    [InlineData("run uncomputed-formula/study.yaml", "save it first")]
    [InlineData("run error-rows/study.yaml", "err.xls:3:1: ")]
    [InlineData("run error-rows/no-references.yaml", "nor.xlsx:3:1: ")]
    [InlineData("run infinite-scores/study.yaml", "l.csv:2: for this row the network gives x_est as Infinity")]
    [InlineData("run strict-workbook/study.yaml", "Strict Open XML")]
    [InlineData("run log-base/study.yaml", "m.pm:5:17: log has the base 1")]
    [InlineData("summarize mdp/study.yaml", "an adversary picks on seeing the state")]
    [InlineData("run mdp/m.pm", "this is a PRISM model, not a study")]
    [InlineData(
        "summarize copy-position/study.yaml --engine prism", "m.pm:6:2: this command's probabilities sum to 0.75 in state (s=0, x=1)")]
    [InlineData("run tab/study.yaml", "study.yaml:15:1: ")]
    [InlineData("run zero-divisor/study.yaml", "division by zero: 'n' is 0")]
    public void It_is_refused_with_the_cause(string command, string words) => Assert.Contains(words, Run(command).Exits(2).Errors);

    [SkippableTheory]
    [InlineData("tables/float32.yaml", "rescaled", "float32.txt")]
    [InlineData("numeric-header/study.yaml", "numeric-header", "header: false")]
    [InlineData("near-miss-filter/study.yaml", "filter-near-miss", "'fog.'")]
    [InlineData("bursts/study.yaml", "bursts", "seen_last: {previous: seen}")]
    [InlineData("rounded-state/study.yaml", "rounded-state", "'d' is set by round")]
    [InlineData("unfinished/study.yaml", "unfinished", "still be going at the horizon")]
    [InlineData("mdp/as-dtmc.yaml", "overlapping-guards", "as-dtmc.pm:")]
    [InlineData("forgotten-memory/study.yaml", "forgotten-variable", "'missed'")]
    [InlineData("exit-at-start/study.yaml", "exit-at-start", "'exit'")]
    public void It_is_warned_of(string study, string code, string words)
    {
        Outcome outcome = Run($"run {study} --json --strict").Exits(1);
        Assert.Contains(code, outcome.Codes);
        Assert.Contains(words, outcome.Errors);
    }

    [SkippableTheory]
    [InlineData("precondition-tie", 1, "fails")]
    [InlineData("precondition-tie", 2, "fails")]
    [InlineData("postcondition-tie", 0, "holds")]
    [InlineData("postcondition-tie", 2, "holds")]
    [InlineData("postcondition-tie", 4, "fails")]
    public void A_tie_gets_the_right_verdict_or_none(string name, int result, string right) =>
        Assert.Contains(Run($"run {name}/study.yaml --json").Verdicts[result], new[] { right, "unknown" });

    [SkippableFact]
    public void Shares_in_single_floats_are_right_within_1e_7() =>
        Assert.Equal([0.1, 0.4, 0.25], Run("run tables/float32.yaml --json").Answer, (a, b) => Math.Abs(a - b) <= 1e-7);

    [SkippableFact]
    public void With_blank_the_misses_count()
    {
        string study =
            File.ReadAllText(Needs.Shared("cases/blank-estimate/study.yaml")).Replace("file: log.csv", "file: log.csv, blank: {d_est: 1}");
        File.Copy(Needs.Shared("cases/blank-estimate/log.csv"), scratch.PathOf("log.csv"));
        Tool.Run("run", scratch.Write("study.yaml", study), "--json", "--strict").Exits(0).Gives(0.5);
    }

    [SkippableFact]
    public void The_other_cases_say_what_they_should()
    {
        Assert.Equal(1, Run("run unfinished/study.yaml --json").Results[0].GetProperty("unfinished").GetDouble());
        Assert.Equal("fails", Run("run leaking-rows/study.yaml --json").Exits(1).Verdicts[3]);
        Assert.Contains(
            "not proved", Run("verify relabelled-certificate/edited.json --study relabelled-certificate/study.yaml").Exits(1).Output);
        Assert.Contains("with P(s=1) <= 0,", Run("verify hidden-restriction/edited.json --study hidden-restriction/study.yaml").Output);
        Assert.Contains("in any order that is fixed in advance", Run("run glare/study.yaml").Output);
        Assert.Contains("96,048 boundary states", Run("run wide-ranges/study.yaml").Exits(0).Output);
    }

    [SkippableFact]
    public void A_search_on_the_wide_lane_names_the_limit_that_stopped_it()
    {
        Outcome outcome = Run("accelerate ../bench/lane.yaml clear|fog --pre centered --set W=1000 --set A=100 --json");
        Assert.Equal(["search-limit"], outcome.Codes);
        Assert.Contains("the limit 'steps'", outcome.Results[0].GetProperty("reason").GetString());
    }

    [SkippableTheory]
    [InlineData("forward guard-tie/study.yaml a --pre start", 0.1)]
    [InlineData("forward times-one/study.yaml a", 1)]
    [InlineData("run bursts/with-memory.yaml --batch", 0.15462026608955784)]
    [InlineData("run slow-loop/study.yaml --prism-flags=-maxiters --prism-flags=100000000", 0.5)]
    public void PRISM_gives_the_same(string command, double error) =>
        Assert.Equal(error, Run($"{command} --json --engine prism", "--prism", Needs.Prism()).Exits(0).Answer[0], 1e-9);

    private static Outcome Run(string command, params string[] more) =>
        Tool.Run([.. command.Split(' ').Select(word => word.Contains('/') ? Needs.Shared($"cases/{word}") : word), .. more]);
}
