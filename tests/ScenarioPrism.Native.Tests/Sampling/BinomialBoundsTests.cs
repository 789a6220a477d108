namespace ScenarioPrism.Native.Tests.Sampling;

public class BinomialBoundsTests
{
    // The expected values are scipy.stats.beta's ppf and isf.
    [Theory]
    [InlineData(0, 12, 0.025, 0, 0.2646484693970512)]
    [InlineData(3, 12, 0.025, 0.05486064452799272, 0.5718584618781892)]
    [InlineData(12, 12, 0.025, 0.7353515306029488, 1)]
    [InlineData(37, 1_000, 1e-6, 0.015044568306689043, 0.07337713747315769)]
    [InlineData(2, 10_000_000, 1e-4, 1.4209238322144303e-09, 1.3928162311130094e-06)]
    [InlineData(50_000_000, 100_000_000, 1e-9, 0.4997001046770012, 0.5002998953229988)]
    public void Bounds_are_Clopper_Pearsons_rounded_outward(long count, long total, double risk, double low, double high) =>
        AssertJustOutside(count, total, risk, (low, high), slack: 1e-4);

    [Theory]
    [InlineData(1_000_000, 1_000_000_000_000, 1e-4, 9.962852616858605e-07, 1.0037242942086368e-06)]
    [InlineData(400_000_000_000_000, 1_000_000_000_000_000, 1e-4, 0.3999999421776693, 0.4000000577171037)]
    public void Bounds_for_huge_samples_are_a_little_wider(long count, long total, double risk, double low, double high) =>
        AssertJustOutside(count, total, risk, (low, high), slack: 0.5);

    [Fact]
    public void No_risk_gives_no_information()
    {
        var bounds = new BinomialBounds(0);
        Assert.All(new long[] { 10, 1_000_000_000 }, total => Assert.Equal((0, 1), (bounds.Low(3, total), bounds.High(3, total))));
    }

    // A pool's count is such a sum. Plain Clopper-Pearson misses too often on the first of these.
    [Fact]
    public void Bounds_hold_for_the_mean_of_unequal_probabilities()
    {
        const double Risk = 0.2;
        var random = new Random(5);
        var bounds = new BinomialBounds(Risk);
        IEnumerable<double[]> pools = Enumerable.Range(0, 2_000)
            .Select(_ => Enumerable.Range(0, random.Next(1, 12)).Select(_ => Math.Pow(random.NextDouble(), random.Next(1, 9))).ToArray());
        foreach (double[] chances in pools.Prepend([0.199, 0]).Prepend([0.205, 0]))
        {
            double[] ofCount = chances.Aggregate(
                new[] { 1.0 },
                (before, p) => [.. before.Append(0).Zip(before.Prepend(0), (same, fewer) => (same * (1 - p)) + (fewer * p))]);
            Assert.InRange(ofCount.Where((_, count) => bounds.Low(count, chances.Length) > chances.Average()).Sum(), 0, Risk);
            Assert.InRange(ofCount.Where((_, count) => bounds.High(count, chances.Length) < chances.Average()).Sum(), 0, Risk);
        }
    }

    private static void AssertJustOutside(long count, long total, double risk, (double Low, double High) exact, double slack)
    {
        var bounds = new BinomialBounds(risk);
        double share = (double)count / total;
        Assert.InRange(bounds.Low(count, total), exact.Low - (slack * Math.Min(exact.Low, share - exact.Low)), exact.Low);
        Assert.InRange(bounds.High(count, total), exact.High, exact.High + (slack * (exact.High - share)));
    }
}
