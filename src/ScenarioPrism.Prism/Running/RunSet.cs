using Fractions;
using ScenarioPrism.Summaries;

namespace ScenarioPrism.Prism;

/// <summary>
/// The runs that give the summaries of one scenario or more: their rows, in order, are those of the first scenario, then
/// those of the next. They are planned and run when a summary is first asked for.
/// </summary>
/// <param name="title">The task's name on the progress bar, and in messages.</param>
/// <param name="at">Where the study defines the first scenario.</param>
/// <param name="stateCount">The number of boundary states.</param>
/// <param name="plan">Makes the runs. Given true, they are for PRISM's exact engine, and it may refuse.</param>
/// <param name="runner">Shared by all the sets of a study.</param>
internal sealed class RunSet(string title, SourcePosition at, int stateCount, Func<bool, IReadOnlyList<PrismRun>> plan, PrismRunner runner)
{
    private Summary[]? summaries;
    private ExactSummary[]? exactSummaries;

    public int StateCount => stateCount;

    /// <summary>The scenario with this place among those of the set.</summary>
    public Scenario ScenarioAt(int index) => new Member(this, index);

    /// <summary>Makes one shard's share of the runs of the sets, to fill the cache. Shards count from 0.</summary>
    public static void RunShard(IEnumerable<RunSet> sets, int shard, int shardCount)
    {
        int before = 0;
        foreach (RunSet set in sets)
        {
            IReadOnlyList<PrismRun> runs = set.Plan(exact: false);
            set.Run([.. runs.Where((_, i) => (before + i) % shardCount == shard)], exact: false, text => text);
            before += runs.Count;
        }
    }

    private IReadOnlyList<PrismRun> Plan(bool exact)
    {
        runner.Work.Limits.Check(Limit.Dense, (double)stateCount * stateCount, at, $"the summary of {title}");
        return plan(exact);
    }

    private T[][] Run<T>(IReadOnlyList<PrismRun> runs, bool exact, Func<string, T> read)
    {
        var rows = new T[runs.Count][][];
        (string task, int finished) = ($"PRISM: {title}", 0);
        runner.Work.Progress(task, 0, runs.Count);
        runner.Work.For(runs.Count, i =>
        {
            rows[i] = [.. runner.RowsOf(runs[i], stateCount, exact).Select(row => row.Select(read).ToArray())];
            runner.Work.Progress(task, Interlocked.Increment(ref finished), runs.Count);
        });
        return [.. rows.SelectMany(ofRun => ofRun)];
    }

    private IEnumerable<(T[] A, T[] B)> Solve<T>(bool exact, Func<string, T> read) => Run(Plan(exact), exact, read).Chunk(stateCount)
        .Select(rows => (rows.SelectMany(row => row[..^1]).ToArray(), rows.Select(row => row[^1]).ToArray()));

    private Summary[] Summaries()
    {
        lock (runner.Turn)
        {
            return summaries ??= [.. Solve(exact: false, RowReader.Floating).Select(parts => new Summary(parts.A, parts.B))];
        }
    }

    // The exact engine rescales probabilities that do not sum to 1 without a word, so the floating-point run vouches for it.
    private ExactSummary[] ExactSummaries()
    {
        lock (runner.Turn)
        {
            return exactSummaries ??= [.. Summaries().Zip(Solve(exact: true, text => RowReader.Exact(text)!.Value), Confirm)];
        }
    }

    private ExactSummary Confirm(Summary floating, (Fraction[] A, Fraction[] B) exact)
    {
        double[] expected = [.. floating.Entries, .. floating.Errors];
        return exact.A.Concat(exact.B).Zip(expected).All(pair => Math.Abs(pair.First.ToNearest() - pair.Second) <= Tolerances.Row)
            ? ExactSummary.Of(exact.A, exact.B)
            : throw new OutsideException($"PRISM's exact and floating-point engines disagree on {title}", "use --engine native");
    }

    private sealed class Member(RunSet set, int index) : Scenario
    {
        public override int Size => set.StateCount;

        // PRISM proves no accuracy. This is what its rows are held to, and it counts only where the native engine cannot check them.
        public override double Accuracy => Tolerances.Row;

        public override Lazy<StepModel> Steps => field ??= new(() => StepModel.Of(Summarize(), Accuracy, fallsShort: false));

        public override Summary Summarize() => set.Summaries()[index];

        public override ExactSummary? SummarizeExactly(bool required) => required ? set.ExactSummaries()[index] : null;
    }
}
