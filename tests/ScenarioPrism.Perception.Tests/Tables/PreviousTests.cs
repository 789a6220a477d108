namespace ScenarioPrism.Perception.Tests;

public sealed class PreviousTests : IDisposable
{
    private const string LookBack = "columns: {was: {previous: hit}}";

    private readonly Bench bench =
        new() { Declarations = "state: {was: bool, older: bool}\nestimate: {hit: bool}", Dynamics = "was: hit, older: was" };

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Interleaved_runs_give_what_a_count_of_each_run_gives()
    {
        var random = new Random(3);
        (int Run, int Hit)[] rows = [.. Enumerable.Range(0, 500).Select(_ => (random.Next(7), random.Next(2)))];
        IEnumerable<string> expected = rows.GroupBy(row => row.Run, row => row.Hit)
            .SelectMany(run => run.Zip(run.Skip(1), run.Skip(2))).CountBy(three => $"{three.Second},{three.First}>{three.Third}")
            .Select(cell => $"{cell.Key}:{cell.Value}").Order(StringComparer.Ordinal);

        string counts = bench.Read(
            "lap,hit\n" + string.Concat(rows.Select(row => $"lap {row.Run},{row.Hit}\n")),
            "{file: t.csv, runs: lap, columns: {older: {previous: was}, was: {previous: hit}}}");

        Assert.Equal(string.Join(' ', expected), counts);
        Assert.Empty(bench.Warnings);
    }

    [Fact]
    public void The_row_before_counts_even_if_the_filter_leaves_it_out()
    {
        Assert.Equal(
            "0>1:1 1>1:3", bench.Read("hit,sky\n0,sun\n1,fog\n1,fog\n1,fog\n1,fog\n", $"{{file: t.csv, where: {{sky: fog}}, {LookBack}}}"));
        Assert.Empty(bench.Warnings);
    }

    [Theory]
    [InlineData("hit,sky\n0,sun\n1,fog\n0,sun\n1,fog\n", "0>1:2", "mixed-runs")]
    [InlineData("hit,sky\n?,sun\n1,fog\n1,fog\n1,fog\n0,fog\n", "1>0:1 1>1:2", "skipped-rows")]
    public void A_doubtful_row_before_is_warned_of(string log, string counts, string code)
    {
        Assert.Equal(counts, bench.Read(log, $"{{file: t.csv, where: {{sky: fog}}, {LookBack}}}"));
        Assert.Equal([code], bench.Codes);
    }

    [Fact]
    public void Dynamics_that_never_remember_are_warned_of()
    {
        bench.Dynamics = "";
        bench.Read("hit\n1\n0\n", $"{{file: t.csv, {LookBack}}}");
        Assert.Equal(["previous-unset"], bench.Codes);
    }

    [Theory]
    [InlineData("hit,count\n1,5\n0,2\n", LookBack, "has counts, so its rows are not frames")]
    [InlineData("hit,id\n1,a\n0,b\n", LookBack + ", runs: id", "has a row before it in its run")]
    [InlineData("hit,id\n1,a\n0,\n", LookBack + ", runs: id", "t.csv:3:2: the cell for 'id' is empty")]
    [InlineData("hit\n1\n0\n", "columns: {was: {previous: older}}", "does not give 'older'")]
    [InlineData("hit\n1\n0\n", "columns: {was: {previous: older}, older: {previous: was}}", "lead in a circle")]
    [InlineData("hit\n1\n0\n", "columns: {hit: {previous: was}}", "'hit' is not a state variable")]
    public void A_log_that_cannot_look_back_is_refused(string log, string keys, string fault) =>
        Assert.Contains(fault, bench.Refusal(log, $"{{file: t.csv, {keys}}}"));
}
