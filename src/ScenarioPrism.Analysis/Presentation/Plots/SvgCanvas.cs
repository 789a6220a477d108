using System.Globalization;
using System.Text;
using OxyPlot;

namespace ScenarioPrism.Presentation;

/// <summary>A finished plot.</summary>
/// <param name="Width">Its width, in pixels when it is shown at its own size.</param>
/// <param name="Height">Its height.</param>
/// <param name="Description">What it shows, for a reader who cannot see it.</param>
/// <param name="Shapes">Its SVG elements.</param>
internal sealed record Drawing(int Width, int Height, string Description, string Shapes)
{
    /// <summary>For the page, whose colours it takes.</summary>
    public string Inline => Svg("", "");

    /// <summary>For a file: dark on white, wherever it is shown.</summary>
    public string Standalone => Svg(" color=\"#1b2330\"", "<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n");

    private string Svg(string attributes, string background) => string.Create(
        CultureInfo.InvariantCulture,
        $"<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{Width}\" height=\"{Height}\" viewBox=\"0 0 {Width} {Height}\" role=\"img\" "
        + $"font-family=\"Helvetica, Arial, sans-serif\"{attributes}>\n"
        + $"<title>{Escapes.Markup(Description)}</title>\n{background}{Shapes}</svg>\n");
}

/// <summary>
/// Takes OxyPlot's drawing as SVG. Its own exporter does not serve a page: what it writes cannot scale or follow the theme,
/// repeats its ids in every figure, and spends a styled element on each cell of a heat map.
/// </summary>
internal sealed class SvgCanvas : RenderContextBase
{
    /// <summary>The width of an average letter in the widest of the usual fonts, as a share of its size.</summary>
    public const double LetterWidth = 0.6;

    /// <summary>Stands for the colour of the text around the figure, at any opacity.</summary>
    public static readonly OxyColor Ink = OxyColor.FromRgb(1, 2, 3);

    private const string Joiner = "\u2060";

    private readonly StringBuilder shapes = new();
    private string? openStyle;
    private int clips;

    public override int ClipCount => clips;

    /// <summary>Text in which OxyPlot will see no subscript or superscript.</summary>
    public static string Literal(string text) => text.Replace("{", Joiner + "{", StringComparison.Ordinal);

    public string Finish()
    {
        ClosePath();
        return shapes.ToString();
    }

    // Every axis spans its data, so there is nothing to clip but the markers on its ends, which are better whole.
    public override void PushClip(OxyRect clippingRectangle) => clips++;

    public override void PopClip() => clips--;

    public override void DrawLine(
        IList<ScreenPoint> points, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode, double[] dashArray,
        LineJoin lineJoin)
    {
        if (stroke.IsVisible() && thickness > 0)
        {
            AddPath(Style(OxyColors.Undefined, stroke, thickness, dashArray), Through(points));
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin) => AddPath(Style(fill, stroke, thickness, dashArray), $"{Through(points)}z");

    public override void DrawRectangle(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        if (fill.IsVisible() || (stroke.IsVisible() && thickness > 0))
        {
            AddPath(
                $"{Style(fill, stroke, thickness, null)} shape-rendering=\"crispEdges\"",
                $"M{Text(rect.Left)} {Text(rect.Top)}H{Text(rect.Right)}V{Text(rect.Bottom)}H{Text(rect.Left)}z");
        }
    }

    public override void DrawEllipse(OxyRect rect, OxyColor fill, OxyColor stroke, double thickness, EdgeRenderingMode edgeRenderingMode)
    {
        string arc = $"a{Text(rect.Width / 2)} {Text(rect.Height / 2)} 0 1 0 ";
        AddPath(Style(fill, stroke, thickness, null),
            $"M{Text(rect.Left)} {Text(rect.Center.Y)}{arc}{Text(rect.Width)} 0{arc}{Text(-rect.Width)} 0");
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize)
    {
        ClosePath();
        double baseline = p.Y + (fontSize * valign switch { VerticalAlignment.Top => 0.9, VerticalAlignment.Middle => 0.35, _ => -0.25 });
        string anchor = halign switch { HorizontalAlignment.Left => "start", HorizontalAlignment.Center => "middle", _ => "end" };
        shapes.Append("<text x=\"").Append(Text(p.X)).Append("\" y=\"").Append(Text(baseline)).Append("\" font-size=\"")
            .Append(Text(fontSize))
            .Append("\" text-anchor=\"").Append(anchor).Append("\" ").Append(Paint("fill", fill))
            .Append(fontWeight > FontWeights.Normal ? " font-weight=\"bold\"" : "")
            .Append(rotate == 0 ? "" : $" transform=\"rotate({Text(rotate)} {Text(p.X)} {Text(p.Y)})\"")
            .Append('>').Append(Escapes.Markup(text.Replace(Joiner, "", StringComparison.Ordinal))).Append("</text>\n");
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(text.Length * fontSize * LetterWidth, fontSize * 1.2);

    private static string Text(double number) => Math.Round(number, 1).ToText();

    private static string Through(IList<ScreenPoint> points) =>
        $"M{string.Join(' ', points.Select(point => $"{Text(point.X)} {Text(point.Y)}"))}";

    private static string NameOf(OxyColor colour) =>
        OxyColor.FromAColor(255, colour) == Ink ? "currentColor" : $"#{Convert.ToHexStringLower([colour.R, colour.G, colour.B])}";

    private static string Paint(string attribute, OxyColor colour) => colour.IsInvisible()
        ? $"{attribute}=\"none\""
        : $"{attribute}=\"{NameOf(colour)}\""
            + (colour.A == 255 ? "" : $" {attribute}-opacity=\"{Math.Round(colour.A / 255.0, 2).ToText()}\"");

    private static string Style(OxyColor fill, OxyColor stroke, double thickness, double[]? dashes) => Paint("fill", fill)
        + (stroke.IsVisible() && thickness > 0
            ? $" {Paint("stroke", stroke)} stroke-width=\"{Text(thickness)}\" stroke-linejoin=\"round\""
            : "")
        + (dashes is [_, ..] ? $" stroke-dasharray=\"{string.Join(' ', dashes.Select(dash => Text(dash * thickness)))}\"" : "");

    // Shapes of one style in a row share one element.
    private void AddPath(string style, string outline)
    {
        if (style != openStyle)
        {
            ClosePath();
            shapes.Append("<path ").Append(style).Append(" d=\"");
            openStyle = style;
        }

        shapes.Append(outline);
    }

    private void ClosePath()
    {
        shapes.Append(openStyle is null ? "" : "\"/>\n");
        openStyle = null;
    }
}
