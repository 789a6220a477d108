using System.Globalization;
using OxyPlot;
using ScenarioPrism.Presentation;
using ScenarioPrism.Studies;

namespace ScenarioPrism;

/// <summary>
/// The figures of a sweep. The constant with the most values runs across. If it alone varies, sequences share a figure;
/// otherwise each question has its own: a curve for each setting of the others while they are few, and else a heat map.
/// </summary>
internal sealed class SweepFigures(ReportFolder folder, IReadOnlyList<SweepAxis> axes)
{
    private const int MostFigures = 18;

    // The first always, and then those that vary, by falling number of values.
    private readonly Scale[] scales = [.. axes.Select((axis, place) => new Scale(axis, place))
        .OrderByDescending(scale => scale.Values.Length).Where((scale, rank) => rank == 0 || scale.Values.Length > 1)];

    public (List<Fields> Figures, int LeftOut) Of(List<SweptQuestion> questions)
    {
        SweptQuestion[] drawable = [.. questions.Where(question => scales.Length > 0
            && question.Results.Any(result => (result.Row.Error ?? result.Row.Bound) is not null))];
        SweptQuestion[][] groups = scales.Length == 1
            ? [.. drawable.GroupBy(question => (question.First.Kind, question.First.Precondition))
                .SelectMany(group => group.Chunk(Plot.Colours.Length))]
            : [.. drawable.Chunk(1)];
        bool areFew = scales.Skip(1).Aggregate(1.0, (settings, scale) => settings * scale.Values.Length) <= Plot.Colours.Length;
        return ([.. groups.Take(MostFigures).Select(group => areFew ? Curves(group) : Map(group[0]))],
            Math.Max(0, groups.Length - MostFigures));
    }

    private static string Title(ResultRow row, bool withSequence) => (withSequence ? $"{row.Sequence} " : "") + row.Kind switch
    {
        "backward" => "from the worst state",
        "accelerate" => "at the largest k",
        _ => row.Precondition == "true" ? "from any start" : $"from {row.Precondition}",
    };

    private Fields Curves(SweptQuestion[] group)
    {
        string Setting(SweptResult result) =>
            string.Join(", ", scales.Skip(1).Select(scale => $"{scale.Name}={scale.TextAt(result.Point)}"));
        (string Title, IEnumerable<SweptResult> Results)[] lines = scales.Length == 1
            ? [.. group.Select(question => (question.First.Sequence, question.Results.AsEnumerable()))]
            : [.. group[0].Results.GroupBy(Setting).Select(setting => (setting.Key, setting.AsEnumerable()))];
        List<Curve> curves = [];
        foreach ((int colour, (string title, IEnumerable<SweptResult> results)) in lines.Index())
        {
            var rows = new ResultRow?[scales[0].Values.Length];
            foreach (SweptResult result in results)
            {
                rows[scales[0].RankAt(result.Point)] = result.Row;
            }

            (double X, double? Y)[] bounds = [.. scales[0].Positions.Zip(rows, (x, row) => (x, row?.Upper ?? row?.Bound))];
            curves.Add(new(title, colour, [.. scales[0].Positions.Zip(rows, (x, row) => (x, row?.Error))]));
            curves.AddRange(Array.Exists(bounds, point => point.Y is not null) ? [new Curve(null, colour, bounds, LineStyle.Dash)] : []);
        }

        ResultRow first = group[0].First;
        string heading = Title(first, withSequence: scales.Length > 1);
        string dashed = !curves.Exists(curve => curve.Line == LineStyle.Dash) ? ""
            : $" A dashed line is the {(first.Kind == "accelerate" ? "accelerated" : "confidence")} bound for the curve of its colour.";
        string gaps = curves.Exists(curve => curve.Points.Any(point => point.Y is null)) ? " A gap is a point with no result." : "";
        return folder.Figure(
            Topic.Sweep,
            CurvePlot.Draw(heading, scales[0].Name, curves, scales[0].IsNumeric ? null : scales[0].Values),
            $"The worst error probability against {scales[0].Name:code}, {heading}.{dashed}{gaps}");
    }

    private Fields Map(SweptQuestion question)
    {
        var grid = new HeatGrid(scales[0].Side, scales[1].Side);
        foreach (SweptResult result in question.Results)
        {
            if ((result.Row.Bound ?? result.Row.Error) is double value)
            {
                grid.Add(scales[0].RankAt(result.Point), scales[1].RankAt(result.Point), value);
            }
        }

        string heading = Title(question.First, withSequence: true);
        string what = question.First.Kind == "accelerate" ? "The accelerated bound" : "The worst error probability";
        string rest = string.Join(", ", scales.Skip(2).Select(scale => scale.Name));
        Phrase? folded = rest.Length == 0 ? null : Phrase.Of($" Each cell shows the largest over the finished values of {rest:code}.");
        string blanks = grid.Cells.Count() < grid.Across.Cells * grid.Up.Cells ? " A grey cell has no result." : "";
        return folder.Figure(Topic.Sweep, HeatPlot.Errors(heading, grid, []), $"{what} for {heading}.{folded}{grid.Binning}{blanks}");
    }

    /// <summary>An axis with its values in rising order, if they are numbers.</summary>
    private sealed class Scale
    {
        private readonly int place;
        private readonly Dictionary<string, int> ranks;

        public Scale(SweepAxis axis, int place)
        {
            (this.place, Name) = (place, axis.Name);
            IsNumeric = axis.Values.All(value => double.IsFinite(Parse(value)));
            Values = IsNumeric ? [.. axis.Values.OrderBy(Parse)] : [.. axis.Values];
            Positions = [.. Values.Select((value, rank) => IsNumeric ? Parse(value) : rank)];
            ranks = Values.Index().ToDictionary(value => value.Item, value => value.Index);
        }

        public string Name { get; }

        public bool IsNumeric { get; }

        public string[] Values { get; }

        public double[] Positions { get; }

        public HeatAxis Side => new(Name, 0, Values.Length, rank => Values[rank]);

        public string TextAt(SweepPoint point) => point.Values[place];

        public int RankAt(SweepPoint point) => ranks[TextAt(point)];

        private static double Parse(string text) => text.Split('/') is [var top, var bottom]
            ? Parse(top) / Parse(bottom)
            : double.TryParse(text, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
    }
}
