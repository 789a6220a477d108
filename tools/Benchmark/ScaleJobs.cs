namespace ScenarioPrism.Benchmark;

/// <summary>Large grids against SciPy, and large synthetic logs against pandas.</summary>
internal static class ScaleJobs
{
    private const double MillionStateAnswer = 0.048889872806237356;

    private static string Study => Bench.Shared("bench/lane.yaml");

    public static void Lane(Bench bench)
    {
        string script = Bench.Shared("bench/scipy_lane.py");
        string theirs = bench.PathOf("scipy.npz");
        double[] times = Bench.Interleave(
            5,
            bench.Tool("summarize", Study, "--scenario", "fog", "--out", bench.PathOf("fog")) with { Reset = () => Directory.CreateDirectory(bench.PathOf("fog")).Delete(true) },
            new Job(Bench.Python, script, "summary", "100", "10", theirs) { Reset = () => File.Delete(theirs) });
        const string Difference = "import numpy, sys; print(abs(numpy.load(sys.argv[1])['A_0'] - numpy.load(sys.argv[2])['A_0']).max())";
        Job.Expect(0, double.Parse(new Job(Bench.Python, "-c", Difference, theirs, bench.PathOf("fog/summaries.npz")).Output(), null), 1e-12);
        bench.Faster("the `fog` summary of the lane study, 4,221 states, saved", times[0], "SciPy", times[1], 4);

        Job million = Run(bench, 2500) with { Check = output => Job.Expect(MillionStateAnswer, Bench.Errors(output)[0]) };
        times = Bench.Interleave(5, million, new Job(Bench.Python, script, "forward", "2500", "100") { Check = output => Job.Expect(MillionStateAnswer, double.Parse(output, null)) });
        bench.Faster("`run` of the lane study, 1,005,201 states", times[0], "SciPy", times[1], 2);
        bench.Memory("the same", million.Megabytes(), 400);
    }

    public static void States(Bench bench)
    {
        // The worst start is at the edge of the lane, and in 300 steps a wider lane's middle plays no part.
        Job Checked(int width) => Run(bench, width) with { Check = output => Job.Expect(MillionStateAnswer, Bench.Errors(output)[0], 1e-6) };
        double[] times = Bench.Interleave(3, Checked(2500), Checked(25000));
        bench.Slower("`run` of the lane study, 10,050,201 states", times[1], "a tenth of the states", times[0], 11);
        bench.Memory("the same", Checked(25000).Megabytes(), null);
    }

    public static void Logs(Bench bench)
    {
        const string Group = "import pandas, sys; print(pandas.read_csv(sys.argv[1]).groupby(['x', 'y', 'x_est', 'y_est']).size().sum())";
        (Job small, Job large) = (Log(bench, 1_000_000), Log(bench, 10_000_000));
        var pandas = new Job(Bench.Python, "-c", Group, bench.PathOf("10000000.csv")) { Check = output => Job.Expect(1e7, double.Parse(output, null)) };
        double[] times = Bench.Interleave(3, small, large, pandas);
        bench.Faster("a log of ten million rows", times[1], "pandas reads and groups it", times[2], 1);
        bench.Slower("the same", times[1], "a tenth of the rows", times[0], 11);
        bench.Memory("the same", large.Megabytes(), 200);
    }

    private static Job Run(Bench bench, int width) => bench.Tool("run", Study, "--set", $"W={width}", "--set", "A=100", "--json");

    // One step fails where x is misjudged, so the worst error is the largest share of such rows, which is counted here too.
    private static Job Log(Bench bench, int rows)
    {
        var random = new Random(1);
        (int[] all, int[] wrong) = (new int[15], new int[15]);
        using (var log = new StreamWriter(bench.PathOf($"{rows}.csv")))
        {
            log.Write("x,y,x_est,y_est\n");
            for (int i = 0; i < rows; i++)
            {
                (int x, int y) = (random.Next(5), random.Next(3));
                int seen = random.Next(10) == 0 ? random.Next(5) : x;
                all[(3 * x) + y]++;
                wrong[(3 * x) + y] += seen == x ? 0 : 1;
                log.Write($"{x},{y},{seen},{random.Next(3)}\n");
            }
        }

        string study = bench.Write($"{rows}.yaml", $$$"""
            version: 1
            state: {x: 0..4, y: 0..2}
            estimate: {x_est: 0..4, y_est: 0..2}
            measured: [x]
            controller: [{when: x != x_est, fail: true}, {set: {}}]
            dynamics: [{set: {}}]
            conditions: {c: {perception: {{{rows}}}.csv}}
            scenarios: {c: {condition: c, horizon: 1}}
            """);
        double worst = wrong.Zip(all, (part, whole) => (double)part / whole).Max();
        return bench.Tool("forward", study, "c", "--json") with { Check = output => Job.Expect(worst, Bench.Errors(output)[0]) };
    }
}
