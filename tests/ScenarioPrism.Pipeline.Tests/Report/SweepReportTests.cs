using System.Globalization;
using System.Xml.Linq;
using ScenarioPrism.Studies;

namespace ScenarioPrism.Tests.Report;

public sealed class SweepReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_curve_goes_through_the_points_in_order_of_their_values()
    {
        Write([Axis("p", "1", "0", "1/4")], [Point(0.8, "1"), Point(0, "0"), Point(0.4, "1/4")], 3);

        XElement line = XDocument.Load(scratch.PathOf("out/figures/sweep-1.svg")).Descendants()
            .First(path => (string?)path.Attribute("stroke") == "#0072b2");
        double[] at = [.. line.Attribute("d")!.Value[1..].Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];
        Assert.Equal(0.25, (at[2] - at[0]) / (at[4] - at[0]), 0.002);
        Assert.Equal(0.5, (at[3] - at[1]) / (at[5] - at[1]), 0.002);
        Assert.Contains("runs from 0 at p=0 to 0.8 at p=1.", scratch.Section("answers"));
    }

    [Fact]
    public void Failed_and_unfinished_points_and_broken_claims_are_stated()
    {
        SweepPoint Claim(string value, string verdict) =>
            new([value], [new ResultRow("assert", "c", "true", verdict) { Epsilon = 0.1 }], null);
        Write([Axis("p", "0", "1", "2", "3", "4")], [Claim("0", "holds"), Claim("1", "fails"), new(["2"], [], "too <b>large</b>")], 5);

        string answers = scratch.Section("answers");
        Assert.Contains("2 of 5 points have not finished", answers);
        Assert.Contains("1 of 5 points failed", answers);
        Assert.Contains("fails at 1 of 2 finished points, such as p=1.", answers);
        Assert.Contains("p=2 too <b>large</b>", scratch.Section("failures"));
    }

    [Fact]
    public void A_sweep_with_nothing_finished_says_so()
    {
        Write([Axis("p", "0", "1")], [], 2);

        Assert.Contains("There is no result to report.", scratch.Section("answers"));
    }

    [Fact]
    public void A_few_settings_of_a_second_constant_are_curves()
    {
        string[] steps = ["1", "2", "3"];
        Write([Axis("flag", "false", "true"), Axis("steps", steps)],
            [.. steps.SelectMany(k => new[] { Point(0.1, "false", k), Point(0.2, "true", k) })], 6);

        Assert.Contains("flag=false flag=true", scratch.Section("sweep"));
        Assert.Contains("against steps", scratch.Section("sweep"));
    }

    [Fact]
    public void A_thousand_points_on_three_axes_are_a_small_heat_map()
    {
        string[] values = [.. Enumerable.Range(0, 10).Select(value => value.ToText())];
        SweepPoint[] points =
            [.. Enumerable.Range(0, 1000).Select(i => Point(i / 1000.0, values[i / 100], values[i / 10 % 10], values[i % 10]))];
        Write([Axis("a", values), Axis("b", values), Axis("c", values)], points, 1000);

        Assert.Contains("Each cell shows the largest over the finished values of c.", scratch.Section("sweep"));
        Assert.InRange(scratch.Html().Length, 0, 60_000);
    }

    [SkippableFact]
    public void The_curve_for_the_papers_counts_runs_from_bright_to_dark()
    {
        string study = File.ReadAllText(Needs.Shared("paper/taxinet/study.yaml")).Split("analyses:")[0]
            .Replace("constants:\n", "constants:\n  dusk: 0\n", StringComparison.Ordinal)
            .Replace("{pool: [bright, dark]}", "{blend: {bright: 1 - dusk, dark: dusk}}", StringComparison.Ordinal);
        File.Copy(Needs.Shared("paper/taxinet/bright.csv"), scratch.PathOf("bright.csv"));
        File.Copy(Needs.Shared("paper/taxinet/dark.csv"), scratch.PathOf("dark.csv"));
        string path = scratch.Write("study.yaml", study + "analyses: [{forward: {sequences: [pooled^2], preconditions: [nominal]}}]");

        Tool.Run("sweep", path, "--vary", "dusk=0:0.1:1", "--out", scratch.PathOf("out")).Exits(0);

        Assert.Matches(@"runs from 0\.03079\d+ at dusk=0 to 0\.550072 at dusk=1\.", scratch.Section("answers"));
        Assert.Contains("against dusk", scratch.Section("sweep"));
    }

    private static SweepAxis Axis(string name, params string[] values) => new(name, default, values);

    private static SweepPoint Point(double error, params string[] values) =>
        new(values, [new ResultRow("forward", "c", "true", "holds") { Error = error }], null);

    // The study's own scenario is at fault, which shows that nothing is computed from it.
    private void Write(SweepAxis[] axes, SweepPoint[] points, long inAll) => SweepReport.Write(
        scratch.PathOf("out"), Session.Load(scratch.Write("study.yaml", Reports.Coin("x: 0..1", "2 + x", "")), new()), axes, points, inAll,
        []);
}
