using Fractions;

namespace ScenarioPrism.Perception;

/// <summary>One entry of <c>where</c>. Words match in any letter case, and numbers by value.</summary>
internal sealed class RowFilter(Records records, int column, string header, string value)
{
    private const int MostRemembered = 1_000;

    // A column to filter by has few different cells, so each is judged once.
    private readonly Dictionary<string, bool> judged = [];
    private string? last;
    private bool lastPassed;

    /// <summary>Why none of the rows that came this far passed; null if some did.</summary>
    public string? Advice => judged.ContainsValue(true)
        ? null
        : $"no '{header}' is '{value}'; {Names.OneOf(value, judged.Keys.Select(cell => Records.Show(cell)[1..^1]))}";

    /// <summary>
    /// A warning if different texts passed as one number, since <c>1.1</c> and <c>1.10</c> may be two versions, or if a
    /// cell that was left out looks like the value mistyped.
    /// </summary>
    public string? Doubt
    {
        get
        {
            bool isNumber = CellNumbers.TryParse(value, out _);
            string[] cells = [.. judged.Where(cell => isNumber ? cell.Value : !cell.Value && IsNearly(cell.Key)).Take(5)
                .Select(cell => Records.Show(cell.Key))];
            return isNumber
                ? cells.Length > 1 ? $" 'where' takes {string.Join(" and ", cells)} in '{header}' for the same number" : null
                : cells.Length > 0
                    ? $" 'where' leaves out rows whose '{header}' is {string.Join(" or ", cells)}, which is nearly '{value}'"
                    : null;
        }
    }

    public bool Passes()
    {
        ReadOnlySpan<char> cell = records[column];
        if (last is not null && cell.SequenceEqual(last))
        {
            return lastPassed;
        }

        if (!judged.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out last, out lastPassed))
        {
            last = cell.ToString();
            lastPassed = Judge(last);
            if (judged.Count < MostRemembered || lastPassed)
            {
                judged[last] = lastPassed;
            }
        }

        return lastPassed;
    }

    // Labels such as "run1" and "run2", or "lane a" and "lane b", are meant to differ by a letter.
    private bool IsNearly(string cell) =>
        (value.Length > 3 && !value.Any(char.IsDigit) && Text.Words(value).All(word => word.Length > 1) && Text.IsSlipOf(cell, value))
        || (cell.Contains(value, StringComparison.OrdinalIgnoreCase) && cell.Any(c => char.IsControl(c) || c is '<' or '*'));

    private bool Judge(string cell)
    {
        if (cell.Length == 0 && value.Length > 0)
        {
            throw CellNumbers.NotA("its value", cell, $"'{header}', which 'where' tests,", records.At(column));
        }

        if (cell.Contains('\uFFFD'))
        {
            throw new InputException(
                records.At(column), $"{Records.Show(cell)} is not in the encoding that the file starts with", "save the file as UTF-8");
        }

        return cell.Equals(value.Trim(), StringComparison.OrdinalIgnoreCase)
            || (CellNumbers.TryParseExactly(cell, out Fraction number) && CellNumbers.TryParseExactly(value, out Fraction wanted)
                ? number == wanted
                : Text.Canonical(cell) == Text.Canonical(value));
    }
}
