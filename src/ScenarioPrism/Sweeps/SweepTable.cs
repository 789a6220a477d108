using System.Numerics;
using Fractions;
using ScenarioPrism.Presentation;
using ScenarioPrism.Studies;

namespace ScenarioPrism;

/// <summary>Lays out <c>sweep.csv</c>: a column for each axis, then those of <c>results.csv</c>.</summary>
internal static class SweepTable
{
    public static void Write(string path, IReadOnlyList<SweepAxis> axes, IEnumerable<SweepPoint> points) =>
        Csv.Write(path, points.SelectMany(CellsOf).Prepend([.. Headers(axes), .. ResultRow.Header]));

    /// <summary>A point's results, or the one row that says why it has none.</summary>
    public static IReadOnlyList<ResultRow> RowsOf(SweepPoint point) => point.Failure is string cause
        ? [new ResultRow("failure", "", null, "error") { Reason = string.Join("; ", cause.Split('\n', StringSplitOptions.TrimEntries)) }]
        : point.Rows;

    /// <summary>
    /// A value as a decimal or a truth value. A spreadsheet would read 1/3 as a date, so that becomes its nearest double.
    /// </summary>
    private static string Plain(string value) => value.Split('/') is [string above, string below]
        ? new Fraction(Whole(above), Whole(below)).ToNearest().ToText()
        : value;

    private static BigInteger Whole(string digits) => BigInteger.Parse(digits, System.Globalization.CultureInfo.InvariantCulture);

    private static IEnumerable<string[]> CellsOf(SweepPoint point)
    {
        string[] values = [.. point.Values.Select(Plain)];
        return RowsOf(point).Select(row => (string[])[.. values, .. row.Cells()]);
    }

    // The fixed columns keep their names, since scripts rely on them.
    private static IEnumerable<string> Headers(IReadOnlyList<SweepAxis> axes)
    {
        HashSet<string> taken = [.. ResultRow.Header, .. axes.Select(axis => axis.Name)];
        string Free(string name) => taken.Add(name) ? name : Free($"{name}_swept");
        return axes.Select(axis => ResultRow.Header.Contains(axis.Name) ? Free(axis.Name) : axis.Name);
    }
}
