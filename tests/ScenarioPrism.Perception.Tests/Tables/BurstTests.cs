using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ScenarioPrism.Perception.Tests;

/// <summary>Every log here is synthetic.</summary>
public sealed class BurstTests : IDisposable
{
    private const string Detector = "state: {k: 0..0}\nestimate: {hit: bool}";
    private const string Classifier = "state: {x: 0..4}\nestimate: {x_est: 0..4}";
    private const string Ranger = "state: {x: 0..4}\nestimate: {hit: bool, x_est: 0..4}\n"
        + "bins: {x: {from: 0, to: 10, width: 2}, x_est: {0: '(-inf, 2)', 1: '[2, 4)', 2: '[4, 6)', 3: '[6, 8)', 4: '[8, inf)'}}";

    private const string InMetres = "{file: t.csv, columns: {x: m, x_est: e}}";

    private readonly Bench bench = new();

    public void Dispose() => bench.Dispose();

    [Fact]
    public void Of_1000_logs_with_independent_errors_at_most_one_sets_it_off()
    {
        int alarms = Enumerable.Range(0, 1000).Count(seed =>
        {
            var random = new Random(seed);
            int rows = seed % 100 < 5 ? 40_000 : random.Next(200, 3000);
            return (seed % 5) switch
            {
                0 => Fires(Detector, Log("hit", Misses(random, rows, 0.3, 0.9).OrderBy(_ => random.Next()))),
                1 => Fires(Classifier, Log("x,x_est", Classes(random, rows, stay: 0))),
                2 => Fires(Classifier, Log("x,x_est", Classes(random, rows, stay: 0.995))),
                3 => Fires(Classifier.Replace("x_est", "guess"), Log("x,guess", Classes(random, rows, stay: 0.995))),
                _ => Fires(Ranger, Log("m,e,hit", Ranges(random, rows, memory: 0)), InMetres),
            };
        });

        Assert.InRange(alarms, 0, 1);
    }

    [Fact]
    public void It_fires_in_at_least_99_of_100_logs_whose_misses_come_in_bursts() => Assert.InRange(
        Enumerable.Range(0, 100).Count(seed => Fires(Detector, Log("hit", Misses(new Random(seed), 2000, 0.05, 0.6)))), 99, 100);

    [Fact]
    public void It_gives_both_rates_and_lines_that_silence_it()
    {
        string log = Log("hit", Misses(new Random(1), 200_000, 0.05, 0.6));
        Assert.True(Fires(Detector, log));

        // About 22,000 rows follow a miss and 178,000 a hit. Each margin is four standard errors, and the first allows for its rounding.
        Match rates =
            Regex.Match(bench.Warnings[0], "'hit' is false in (.*)% of the rows after one in which it was false, and in (.*)% of");
        Assert.Equal(60, double.Parse(rates.Groups[1].Value, CultureInfo.InvariantCulture), tolerance: 1.4 + 0.5);
        Assert.Equal(5, double.Parse(rates.Groups[2].Value, CultureInfo.InvariantCulture), tolerance: 0.21);
        Assert.Contains("\"hit_last: bool\" to 'state', \"hit_last: hit\" to every 'set'", bench.Warnings[0]);
        Assert.Contains("\"columns: {hit_last: {previous: hit}}\"", bench.Warnings[0]);

        bench.Dynamics = "hit_last: hit";
        Assert.False(Fires(Detector.Replace("k: 0..0", "hit_last: bool"), log, "{file: t.csv, columns: {hit_last: {previous: hit}}}"));
    }

    [Fact]
    public void It_finds_measurement_errors_that_drift()
    {
        Assert.True(Fires(Ranger, Log("m,e,hit", Ranges(new Random(2), 5000, memory: 0.9)), InMetres));
        Assert.Contains("x_est_last: {previous: x_est}, x_last: {previous: x}", bench.Warnings[0]);
    }

    [Fact]
    public void It_finds_bursts_in_interleaved_runs_once_they_are_named()
    {
        string[][] runs = [.. Enumerable.Range(0, 3).Select(run => Misses(new Random(run), 2000, 0.05, 0.6).ToArray())];
        string log = Log("cam,hit", Enumerable.Range(0, 6000).Select(i => $"c{i % 3},{runs[i % 3][i / 3]}"));
        Assert.True(Fires(Detector, log, "{file: t.csv, runs: cam}"));
    }

    [Fact]
    public void A_dependence_that_is_sure_but_slight_is_let_be() =>
        Assert.False(Fires(Detector, Log("hit", Misses(new Random(1), 400_000, 0.1, 0.14))));

    [Fact]
    public void A_log_that_was_spelt_out_from_counts_is_let_be() =>
        Assert.False(Fires(Classifier, Log("x,x_est", Classes(new Random(1), 5000, stay: 0).Order(StringComparer.Ordinal))));

    private static string Log(string header, IEnumerable<string> rows) =>
        new StringBuilder(header + "\n").AppendJoin('\n', rows).ToString();

    private static IEnumerable<string> Misses(Random random, int rows, double afterHit, double afterMiss)
    {
        for (bool missed = false; rows-- > 0;)
        {
            missed = random.NextDouble() < (missed ? afterMiss : afterHit);
            yield return missed ? "0" : "1";
        }
    }

    // Some classes are much harder than others, so mistakes bunch while the truth stays in one.
    private static IEnumerable<string> Classes(Random random, int rows, double stay)
    {
        for (int x = 0; rows-- > 0; x = random.NextDouble() < stay ? x : random.Next(5))
        {
            yield return $"{x},{(random.NextDouble() < 0.02 + (0.2 * x) ? random.Next(5) : x)}";
        }
    }

    // The truth swings slowly through the bins, and both the noise and the misses grow with it.
    private static IEnumerable<string> Ranges(Random random, int rows, double memory)
    {
        (double pace, double size, double noise) = (0.001 + (0.03 * random.NextDouble()), 0.02 + (0.5 * random.NextDouble()), 0);
        for (int row = 0; row < rows; row++)
        {
            double truth = 5 + (4.9 * Math.Sin(pace * row));
            double normal = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());
            noise = (memory * noise) + (Math.Sqrt(1 - (memory * memory)) * normal);
            int hit = random.NextDouble() < Math.Pow(truth / 10, 4) ? 0 : 1;
            yield return string.Create(
                CultureInfo.InvariantCulture, $"{truth:F3},{truth + (size * noise * (0.5 + (truth / 10))):F3},{hit}");
        }
    }

    private bool Fires(string declarations, string log, string table = "t.csv")
    {
        bench.Declarations = declarations;
        bench.Warnings.Clear();
        bench.Codes.Clear();

        // Some file systems flush a file that is cut to nothing and written again, which would set the pace.
        File.Delete(bench.Files.PathOf("t.csv"));
        bench.Read(log, table);
        return bench.Codes.Contains("bursts");
    }
}
