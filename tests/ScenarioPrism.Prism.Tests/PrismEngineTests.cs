using System.Collections.Concurrent;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism.Tests;

public sealed class PrismEngineTests : IDisposable
{
    private readonly StandIn prism = new();

    public void Dispose() => prism.Dispose();

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 1)]
    public void Summaries_are_those_worked_out_by_hand(bool batch, int runs)
    {
        AssertRight(prism.Study.Prism(prism.Options with { Batch = batch }));
        Assert.Equal(runs, prism.Calls.Count);
        Assert.False(Directory.Exists(prism.Options.KeepFolder));
    }

    [Fact]
    public void Only_what_is_asked_for_is_run_and_progress_counts_the_runs()
    {
        ConcurrentBag<(long, long)> reports = [];
        IReadOnlyDictionary<string, Scenario> scenarios =
            prism.Study.Prism(prism.Options, new() { Progress = (_, done, all) => reports.Add((done, all)) });
        Assert.Null(scenarios["long"].SummarizeExactly(required: false));
        Assert.Empty(prism.Calls);
        Assert.Same(scenarios["long"].Summarize(), scenarios["long"].Summarize());
        Assert.Equal(2, prism.Calls.Count);
        Assert.Equal([(0, 2), (1, 2), (2, 2)], reports.Order());
    }

    [Fact]
    public void Exact_summaries_are_read_as_fractions()
    {
        ExactSummary exact = prism.Study.Prism(prism.Options with { Batch = true })["long"].SummarizeExactly(required: true)!;
        Assert.Equal([0, 486, 405, 0, 314, 395, 800], exact.A.Concat(exact.B).Append(exact.Denominator));
    }

    [Fact]
    public void An_exact_answer_that_differs_from_the_floating_one_is_refused()
    {
        prism.Edit("batch-exact.txt", "=9/10 ", "=4/5 ");
        prism.Edit("batch-exact.txt", "=1/10 ", "=1/5 ");
        Scenario scenario = prism.Study.Prism(prism.Options with { Batch = true })["short"];
        Assert.Contains("disagree", Assert.Throws<OutsideException>(() => scenario.SummarizeExactly(required: true)).Message);
    }

    [Fact]
    public void Probabilities_that_the_exact_engine_would_rescale_are_refused()
    {
        prism.Edit("study.yaml", "- set: {x: x + move}", "- branches: [{probability: 0.9999999999999999, set: {x: x + move}}]");
        Scenario scenario = prism.Study.Prism(prism.Options with { Batch = true })["short"];
        Assert.Equal(15, Assert.Throws<InputException>(() => scenario.SummarizeExactly(required: true)).Diagnostics[0].At.Line);
    }

    [Theory]
    [InlineData("deadlock 0", "Error: Model contains 1 deadlock states.")]
    [InlineData("failed-query 0", "Error: Negative bound")]
    [InlineData("missing-result 0", "no result for the query \"to_1\"")]
    [InlineData("short-row 0", "sum to 0.1, not to 1")]
    [InlineData("syntax-error 1", "Error: Syntax error (\"<-\", line 21, column 19).")]
    [InlineData("out-of-memory 1", "java.lang.OutOfMemoryError")]
    [InlineData("out-of-memory 1", "PRISM_JAVAMAXMEM")]
    [InlineData("crash", "ended with exit code")]
    public void A_failed_run_is_quoted_and_its_files_are_kept(string action, string words)
    {
        prism.On("start-0-0", action);
        Scenario scenario = prism.Study.Prism(prism.Options, new() { Jobs = 1 })["short"];
        string message = Assert.Throws<OutsideException>(scenario.Summarize).Message;
        string kept = Assert.Single(Directory.GetDirectories(prism.Options.KeepFolder!));
        Assert.All([words, "scenario 'short' from (x=0)", kept], part => Assert.Contains(part, message));
        Assert.Equal(["command.txt", "errors.txt", "model.pm", "output.txt", "queries.props"],
            Directory.GetFiles(kept).Select(Path.GetFileName).Order());
        Assert.False(Directory.Exists(Path.Combine(Path.GetTempPath(), Path.GetFileName(kept))));
    }

    [Fact]
    public void Files_that_cannot_be_kept_where_asked_stay_in_the_temporary_folder()
    {
        prism.On("batch", "deadlock 0");
        Scenario scenario = prism.Study.Prism(prism.Options with { Batch = true, KeepFolder = prism.PathOf("study.yaml") })["short"];
        string kept = Assert.Throws<OutsideException>(scenario.Summarize).Message.Split("files are in ")[1];
        Assert.Contains("deadlock", File.ReadAllText(Path.Combine(kept, "output.txt")));
        Directory.Delete(kept, recursive: true);
    }

    [Fact]
    public void A_hang_times_out_and_leaves_no_process()
    {
        prism.On("any", "hang");
        Scenario scenario = prism.Study.Prism(prism.Options, new() { Jobs = 2, Timeout = TimeSpan.FromSeconds(2) })["short"];
        Assert.Contains("timed out after 2 s", Assert.Throws<OutsideException>(scenario.Summarize).Message);
        prism.AssertAllEnded();
    }

    [Fact]
    public async Task Cancelling_ends_children_and_grandchildren_and_keeps_finished_rows()
    {
        prism.On("start-0-1", "hang");
        using var cancel = new CancellationTokenSource();
        WorkContext work = prism.Cached with { Jobs = 1, Cancellation = cancel.Token };
        Task run = Task.Run(prism.Study.Prism(prism.Options, work)["short"].Summarize);
        while (!run.IsCompleted && !prism.Calls.ContainsValue("child"))
        {
            await Task.Delay(20);
        }

        await cancel.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => run);
        prism.AssertAllEnded();
        File.Delete(prism.PathOf("start-0-1.do"));
        AssertRight(prism.Study.Prism(prism.Options, prism.Cached));
        Assert.Equal(5, prism.ModelChecks);
    }

    [Theory]
    [InlineData(false, 4)]
    [InlineData(true, 1)]
    public void A_second_run_repeats_nothing(bool batch, int runs)
    {
        AssertRight(prism.Study.Prism(prism.Options with { Batch = batch }, prism.Cached));
        AssertRight(prism.Study.Prism(prism.Options with { Batch = batch }, prism.Cached with { Jobs = 1 }));
        Assert.Equal(runs, prism.ModelChecks);
    }

    [Fact]
    public void A_bad_row_is_not_cached()
    {
        prism.On("start-0-1", "short-row 0");
        Assert.Throws<OutsideException>(prism.Study.Prism(prism.Options, prism.Cached)["short"].Summarize);
        File.Delete(prism.PathOf("start-0-1.do"));
        AssertRight(prism.Study.Prism(prism.Options, prism.Cached));
        Assert.Equal(5, prism.ModelChecks);
    }

    [Theory]
    [InlineData("study.yaml", "horizon: 3", "horizon: 4")]
    [InlineData("counts.csv", "0,0,9", "0,0,8")]
    [InlineData("version.txt", "4.9", "4.10")]
    [InlineData("model.pm.sbn", "dtmc", "probabilistic")]
    [InlineData("queries.props.sbn", "P=? [ F", "P=? [ true U")]
    public void Any_change_misses_the_cache(string file, string old, string replacement)
    {
        Array.ForEach(["model.pm.sbn", "queries.props.sbn"], name => File.Copy(Repository.PathOf("templates/" + name), prism.PathOf(name)));
        PrismOptions options = prism.Options with { Batch = true, TemplateFolder = prism.PathOf(".") };
        prism.Study.Prism(options, prism.Cached)["long"].Summarize();
        prism.Edit(file, old, replacement);
        prism.Study.Prism(options, prism.Cached)["long"].Summarize();
        Assert.Equal(2, prism.ModelChecks);
    }

    [Fact]
    public void Shards_share_out_the_runs_and_fill_the_cache()
    {
        Loaded study = prism.Study;
        int[] checks = [.. Enumerable.Range(0, 3).Select(shard =>
        {
            PrismEngine.FillCache(study.Study, study.States, study.Perception, prism.Options, prism.Cached, shard, shardCount: 3);
            return prism.ModelChecks;
        })];
        AssertRight(study.Prism(prism.Options, prism.Cached));
        Assert.Equal([2, 3, 4, 4], checks.Append(prism.ModelChecks));
        Assert.Throws<InputException>(() => PrismEngine.FillCache(study.Study, study.States, study.Perception, prism.Options, new(), 0, 1));
    }

    [Fact]
    public void A_summary_past_the_dense_limit_is_refused_before_any_run()
    {
        var work = new WorkContext { Limits = Limits.Default.With("dense", 3) };
        Assert.Throws<LimitException>(prism.Study.Prism(prism.Options, work)["short"].Summarize);
        Assert.Empty(prism.Calls);
    }

    [Fact]
    public void The_version_is_read_and_another_program_is_not_taken_for_PRISM()
    {
        Assert.Equal("4.9", PrismLauncher.Version(prism.Options.Launcher, new()));
        prism.Edit("version.txt", "PRISM version", "Prism API mock");
        Assert.Contains("Prism API mock 4.9",
            Assert.Throws<OutsideException>(() => PrismLauncher.Version(prism.Options.Launcher, new())).Message);
    }

    [Theory]
    [InlineData("absent")]
    [InlineData("counts.csv")]
    [InlineData(".")]
    public void A_launcher_that_cannot_start_names_the_flag(string file)
    {
        Scenario scenario = prism.Study.Prism(prism.Options with { Launcher = prism.PathOf(file) })["short"];
        Assert.Contains("--prism", Assert.Throws<OutsideException>(scenario.Summarize).Message);
    }

    // A step survives with 0.9 from 0 and 0.75 from 1, and always changes tile.
    private static void AssertRight(IReadOnlyDictionary<string, Scenario> scenarios)
    {
        Loaded.AssertNear([0, 0.9, 0.75, 0], [0.1, 0.25], scenarios["short"].Summarize());
        Loaded.AssertNear([0, 0.6075, 0.50625, 0], [0.3925, 0.49375], scenarios["long"].Summarize());
    }
}
