using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception.Tests;

public sealed class PerceptionLibraryTests : IDisposable
{
    private const string Members = "a: {perception: a.csv}, b: {perception: b.csv, unseen: fail}";

    private readonly Bench bench = new();

    public PerceptionLibraryTests()
    {
        bench.Files.Write("a.csv", "cte,cte_est,count\n0,0,3\n0,1,1\n");
        bench.Files.Write("b.csv", "cte,cte_est,count\n0,0,10\n1,1,5\n");
        bench.Files.Write("h.csv", "he,he_est\n1,1\n");
    }

    public void Dispose() => bench.Dispose();

    [Fact]
    public void A_pool_adds_counts_table_by_table()
    {
        bench.Declarations = "state: {cte: 0..2, he: -1..1}\nestimate: {cte_est: 0..2, he_est: -1..1}";
        ConditionPerception pool = bench.Perceive("it: {pool: [a, b]}, a: {perception: [a.csv, h.csv]}, b: {perception: [h.csv, b.csv]}");
        Assert.Equal(["0>0:13 0>1:1 1>1:5", "1>1:2"], pool.Parts.Single().Tables.Select(Bench.Show));
    }

    [Fact]
    public void A_pool_warns_if_it_counts_the_same_samples_twice()
    {
        bench.Perceive($"it: {{pool: [a, b]}}, {Members}");
        Assert.Empty(bench.Warnings);

        bench.Perceive($"it: {{pool: [both, a]}}, both: {{pool: [a, b]}}, {Members}");
        Assert.Contains("a.csv' more than once", Assert.Single(bench.Warnings));
    }

    [Theory]
    [InlineData("{perception: [{set: {cte_est: cte}}]}", "its perception is rules")]
    [InlineData("{blend: {a: 1}}", "its perception is a blend")]
    [InlineData("{perception: {matrix: m.csv, rows: cte, columns: cte_est}}", "its perception is probabilities")]
    [InlineData("{perception: wide.csv}", "'a' has a table of (cte_est) given (cte), and 'other' has none like it")]
    public void A_pool_refuses_what_has_no_like_counts(string other, string fault)
    {
        bench.Files.Write("m.csv", "0.5,0.5,0\n0,1,0\n0,0,1\n");
        bench.Files.Write("wide.csv", "cte,he,cte_est\n0,0,0\n");
        Assert.Contains(fault, bench.Refusal(() => bench.Perceive($"it: {{pool: [a, other]}}, {Members}, other: {other}")));
    }

    [Fact]
    public void Blends_are_flattened_with_exact_weights()
    {
        ConditionPerception blend = bench.Perceive(
            $"it: {{blend: {{a: 0.1, inner: 0.9, never: 0}}}}, inner: {{blend: {{a: 1/3, b: 2/3}}}}, "
            + $"never: {{perception: a.csv}}, {Members}");
        Assert.Equal(
            [("a", "2/5", false), ("b", "3/5", true)],
            blend.Parts.Select(part => (part.Source, part.Weight.ToRatioText(), part.UnseenFails)));
    }

    [Fact]
    public void Unseen_fail_on_a_blend_reaches_its_parts() =>
        Assert.True(bench.Perceive($"it: {{blend: {{a: 1}}, unseen: fail}}, {Members}").Parts.Single().UnseenFails);

    [Fact]
    public void Each_estimate_needs_exactly_one_table()
    {
        Assert.Contains("both 'a.csv' and 'b.csv' give", bench.Refusal(() => bench.Table("[a.csv, b.csv]")));
        bench.Declarations = "state: {cte: 0..2}\nestimate: {cte_est: 0..2, he_est: -1..1}";
        Assert.Contains("gives the estimate 'he_est'", bench.Refusal(() => bench.Table("a.csv")));
    }

    [Fact]
    public void The_points_of_a_sweep_share_tables_until_their_reading_differs()
    {
        bench.Declarations += "\nconstants: {edge: 0.5, other: 1}\nbins: {cte: {0: \"[0, edge)\", 1: \"[edge, 9]\"}}";
        var library = new PerceptionLibrary(bench.Work);
        CountTable At(string name, string value)
        {
            Study study = bench.Study(
                "it: {pool: [a, b]}, a: {perception: a.csv}, b: {perception: {file: b.csv, columns: {cte: cte}}}", (name, value));
            return library.Of(study, study.Conditions.Single(condition => condition.Name == "it")).Parts[0].Tables[0];
        }

        CountTable first = At("other", "1");
        File.Delete(bench.Files.PathOf("a.csv"));
        Assert.All(Enumerable.Range(2, 20).AsParallel().Select(other => At("other", $"{other}")), table => Assert.Same(first, table));
        Assert.Equal("0>0:13 0>1:6", Bench.Show(At("edge", "2")));
        Assert.NotEqual(first.Fingerprint, At("edge", "2").Fingerprint);
        Assert.Equal(first.Fingerprint, At("edge", "0.7").Fingerprint);
        Assert.Equal(["a.csv", "b.csv"], library.FilesRead.Select(Path.GetFileName));
    }
}
