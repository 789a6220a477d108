using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace ScenarioPrism.Presentation;

/// <summary>The look that all plots share. They are narrow enough to be read on a phone.</summary>
internal static class Plot
{
    public const int Width = 440;
    public const int FontSize = 12;

    /// <summary>
    /// Okabe and Ito's colours, which colour-blind readers can tell apart, less the two that one of the themes would hide.
    /// </summary>
    public static readonly OxyColor[] Colours = [.. new uint[] { 0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9 }.Select(Rgb)];

    private const int LongestLabel = 46;
    private const int LegendRow = 17;

    public static OxyColor Rgb(uint hex) => OxyColor.FromUInt32(0xFF000000 | hex);

    public static OxyColor Faint(byte opacity) => OxyColor.FromAColor(opacity, SvgCanvas.Ink);

    /// <summary>A label that fits a figure. Captions give names in full.</summary>
    public static string Label(string text, int longest = LongestLabel) =>
        SvgCanvas.Literal(text.Length > longest ? $"{text[..(longest - 1)]}…" : text);

    public static string Tick(double value) =>
        value.ToString(
            value != 0 && Math.Abs(value) is < 1e-3 or >= 1e6 ? "0.#########e0" : "0.############", CultureInfo.InvariantCulture);

    public static PlotModel Model(string title, params Axis[] axes)
    {
        var model = new PlotModel
        {
            Title = Label(title),
            TitleFontSize = FontSize + 1,
            TitlePadding = 4,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinView,
            ClipTitle = false,
            Culture = CultureInfo.InvariantCulture,
            DefaultFontSize = FontSize,
            TextColor = SvgCanvas.Ink,
            PlotAreaBorderColor = Faint(70),
            Padding = new OxyThickness(6, 6, 12, 6),
        };
        foreach (Axis axis in axes)
        {
            (axis.Title, axis.ClipTitle, axis.AxisTitleDistance) = (Label(axis.Title), false, 7);
            (axis.TicklineColor, axis.MajorGridlineColor, axis.MajorTickSize, axis.MinorTickSize) = (Faint(110), Faint(28), 4, 0);
            model.Axes.Add(axis);
        }

        return model;
    }

    /// <summary>Draws a model, with room under <paramref name="height"/> for its legend.</summary>
    public static Drawing Draw(PlotModel model, string description, int width, int height)
    {
        int[] labels = [.. model.Series.Where(series => series.Title is not null).Select(series => series.Title.Length)];
        if (labels.Length > 0)
        {
            int inOneRow = Math.Max(1, (int)((width - 100) / (52 + (labels.Max() * FontSize * SvgCanvas.LetterWidth))));
            model.Legends.Add(new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomLeft,
                LegendOrientation = inOneRow > 1 ? LegendOrientation.Horizontal : LegendOrientation.Vertical,
                LegendSymbolLength = 24,
                LegendItemSpacing = 16,
                LegendLineSpacing = 2,
                LegendMargin = 4,
                LegendPadding = 2,
            });
            height += 8 + (LegendRow * (((labels.Length - 1) / inOneRow) + 1));
        }

        var canvas = new SvgCanvas();
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, width, height));

        // OxyPlot would draw the fault in place of the plot.
        return model.GetLastPlotException() is Exception fault
            ? throw new InvalidOperationException($"A figure could not be drawn: {description}", fault)
            : new Drawing(width, height, description, canvas.Finish());
    }
}
