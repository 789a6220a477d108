using System.Globalization;

namespace ScenarioPrism.Perception;

/// <summary>The texts that mean the same in a cell of any format.</summary>
internal static class Cells
{
    /// <summary>Stands for a workbook's cell that holds an error, or a formula with no value.</summary>
    public const string Failed = "#ERROR";

    /// <summary>Stands for a workbook's formula whose stored value is only the 0 that a library put there.</summary>
    public const string Uncalculated = "#UNCALCULATED";

    private static readonly string[] Blanks = ["NaN", "-NaN", "NA", "N/A", "<NA>", "null", "None"];

    private static readonly string[] Failures =
        [Failed, Uncalculated, "#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!"];

    /// <summary>Whether a cell is empty, or is how a program writes that there is no value.</summary>
    public static bool IsBlank(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (cell.Length <= 4 && !char.IsAsciiDigit(cell[^1]) && IsAny(cell, Blanks));

    /// <summary>Whether a cell is a spreadsheet's fault, behind which any value may hide.</summary>
    public static bool IsFailed(ReadOnlySpan<char> cell) => cell is ['#', ..] && IsAny(cell, Failures);

    public static string Of(DateTime date) =>
        date.ToString(date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture);

    /// <summary>
    /// The fault of a cell that should hold <paramref name="wanted"/>, such as "a number". The remedy never is to remove the row,
    /// since the rows with odd cells are often those in which perception failed.
    /// </summary>
    public static InputException NotA(string wanted, ReadOnlySpan<char> text, string column, SourcePosition at, string? remedy = null) =>
        text is Uncalculated
            ? new(
                at,
                $"the cell for {column} holds a formula that was never calculated",
                "open the workbook in a spreadsheet program, let it recalculate, and save it first")
            : text.IsEmpty
                ? new(at, $"the cell for {column} is empty", remedy ?? $"fill in {wanted}")
                : new(
                    at,
                    $"{column} is {Records.Show(text)}, which is not {wanted}",
                    IsFailed(text) ? "mend the formula in this cell" : remedy ?? "correct the cell, with no unit or thousands separator");

    private static bool IsAny(ReadOnlySpan<char> cell, string[] words)
    {
        foreach (string word in words)
        {
            if (cell.Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }
}
