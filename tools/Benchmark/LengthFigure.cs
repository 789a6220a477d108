using System.Text.RegularExpressions;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ScenarioPrism.Benchmark;

/// <summary>Draws time against the length of a sequence, for composition and for one monolithic PRISM model.</summary>
internal static partial class LengthFigure
{
    private const string Target = "docs/images/scalability.svg";
    private const int Steps = 19;

    public static void Draw(Bench bench)
    {
        var composed = new LineSeries { Title = "ScenarioPrism, all start states", Color = OxyColor.Parse("#0072B2"), MarkerType = MarkerType.Circle };
        var monolithic = new LineSeries { Title = "one PRISM model, one start state", Color = OxyColor.Parse("#D55E00"), MarkerType = MarkerType.Square };
        (composed.MarkerFill, monolithic.MarkerFill) = (composed.Color, monolithic.Color);
        foreach (int k in (int[])[1, 4, 16, 64, 256])
        {
            Job ours = bench.Tool("backward", PaperJobs.TaxiNet, $"bright^{k}", "--json");
            double error = Bench.Json(ours.Output()).GetProperty("results")[0].GetProperty("errors")[0].GetDouble();
            Job prism = PaperJobs.PrismOn(bench, PaperJobs.TaxiNet, bench.PathOf("monolithic"), ["--set", $"steps={Steps * k}"], "P=? [ F error ]") with
            {
                Check = output => Job.Expect(error, double.Parse(Result().Match(output).Groups[1].Value, null), 1e-8),
            };
            double[] times = Bench.Interleave(k < 256 ? 3 : 1, ours, prism);
            composed.Points.Add(new DataPoint(k, times[0]));
            monolithic.Points.Add(new DataPoint(k, times[1]));
        }

        bench.Faster("`bright^256` from every start state", composed.Points[^1].Y, "one PRISM model of it, from one state", monolithic.Points[^1].Y, 1);
        var plot = new PlotModel { Title = "TaxiNet: the error of bright^k", TitleFontSize = 14, Background = OxyColors.White, DefaultFont = "sans-serif" };
        plot.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Bottom, Base = 4, Title = "k, the number of scenarios" });
        plot.Axes.Add(new LogarithmicAxis { Position = AxisPosition.Left, Minimum = 0.05, Title = "seconds, as a whole process", MajorGridlineStyle = LineStyle.Dot });
        plot.Legends.Add(new Legend { LegendPosition = LegendPosition.TopLeft });
        plot.Series.Add(monolithic);
        plot.Series.Add(composed);
        Directory.CreateDirectory(Path.GetDirectoryName(Target)!);
        File.WriteAllText(Target, SvgExporter.ExportToString(plot, 640, 380, isDocument: false));
    }

    [GeneratedRegex(@"^Result: (\S+)", RegexOptions.Multiline)]
    private static partial Regex Result();
}
