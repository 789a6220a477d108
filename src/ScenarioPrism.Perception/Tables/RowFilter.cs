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

    /// <summary>A warning if different texts passed as one number, since <c>1.1</c> and <c>1.10</c> may be two versions.</summary>
    public string? Doubt => judged.Where(cell => cell.Value).Select(cell => cell.Key).ToArray() is { Length: > 1 } passed
        && CellNumbers.TryParse(value, out _)
            ? $"{records.Path}: 'where' takes {string.Join(" and ", passed.Take(5))} in '{header}' for the same number"
            : null;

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

    private bool Judge(string cell)
    {
        if (cell.Length == 0 && value.Length > 0)
        {
            throw CellNumbers.NotA("its value", cell, $"'{header}', which 'where' tests,", records.At(column));
        }

        if (cell.Contains('\uFFFD'))
        {
            throw new InputException(records.At(column), $"{Records.Show(cell)} is not in the encoding that the file starts with", "save the file as UTF-8");
        }

        return cell.Equals(value.Trim(), StringComparison.OrdinalIgnoreCase)
            || (CellNumbers.TryParseExactly(cell, out Fraction number) && CellNumbers.TryParseExactly(value, out Fraction wanted)
                ? number == wanted
                : Text.Canonical(cell) == Text.Canonical(value));
    }
}
