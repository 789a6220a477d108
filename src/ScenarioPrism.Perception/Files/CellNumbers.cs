using System.Globalization;
using Fractions;

namespace ScenarioPrism.Perception;

/// <summary>
/// Reads the numbers of one file, with a decimal point or a decimal comma. It never guesses what <c>1,000</c> means:
/// unless another cell settles it, <see cref="CheckUnambiguous"/> refuses the file.
/// </summary>
internal sealed class CellNumbers(Records records)
{
    private const int MostFastDigits = 18;
    private const NumberStyles Styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    private char mark;
    private bool markIsDecimal;
    private (SourcePosition At, string Text)? doubt;

    public Records Records => records;

    private static ReadOnlySpan<double> PowersOfTen =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>The finite number that a cell holds, to within two units in the last place.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, out double value)
    {
        int first = text.Length > 0 && text[0] == '-' ? 1 : 0;
        (long digits, int point) = (0, -1);
        if (text.Length == first || text.Length - first > MostFastDigits + 1)
        {
            return TryParseSlowly(text, out value);
        }

        for (int i = first; i < text.Length; i++)
        {
            if (char.IsAsciiDigit(text[i]))
            {
                digits = (digits * 10) + (text[i] - '0');
            }
            else if (text[i] is '.' or ',' && point < 0 && text.Length - first > 1)
            {
                point = i;
            }
            else
            {
                return TryParseSlowly(text, out value);
            }
        }

        value = (first == 1 ? -1.0 : 1.0) * (ulong)digits / PowersOfTen[point < 0 ? 0 : text.Length - point - 1];
        return true;
    }

    /// <summary>The number that a cell holds, with every digit.</summary>
    public static bool TryParseExactly(ReadOnlySpan<char> text, out Fraction value) => Rationals.TryParseDecimal(Plain(text), out value);

    /// <summary>The whole number that a cell holds, however it is written: <c>3</c>, <c>3.0</c>, <c>3.000e+00</c>.</summary>
    public static bool TryParseWhole(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        if (!TryParse(text, out double number) || number != Math.Floor(number) || Math.Abs(number) > 1e15)
        {
            return false;
        }

        // A double tells apart all numbers of 15 digits, so only a longer text can hide a fraction.
        value = (long)number;
        return (text.Length <= 15 && (number != 0 || !text.ContainsAnyInRange('1', '9')))
            || (TryParseExactly(text, out Fraction exact) && exact.Denominator.IsOne);
    }

    /// <summary>Notes the decimal mark of a number that was read.</summary>
    /// <param name="text">The cell.</param>
    /// <param name="line">Its row.</param>
    /// <param name="column">Its column, from 0.</param>
    /// <param name="mayBeLarge">Whether the cell could hold 1,000 or more at all.</param>
    public void Note(ReadOnlySpan<char> text, int line, int column, bool mayBeLarge)
    {
        if (markIsDecimal ? text.Contains(mark == '.' ? ',' : '.') : text.Length > 1 && text.ContainsAny('.', ','))
        {
            NoteMark(text, records.At(column) with { Line = line }, mayBeLarge);
        }
    }

    /// <summary>Call it after the last number.</summary>
    public void CheckUnambiguous()
    {
        if (!markIsDecimal && doubt is { } cell)
        {
            throw new InputException(
                cell.At,
                $"'{cell.Text}' is ambiguous: '{mark}' may mark decimals or thousands",
                "save the file without thousands separators, and whole numbers without decimals");
        }
    }

    private void NoteMark(ReadOnlySpan<char> text, SourcePosition at, bool mayBeLarge)
    {
        int point = text.IndexOfAny('.', ',');

        if (mark != '\0' && mark != text[point])
        {
            throw new InputException(
                at,
                $"{Records.Show(text)} has '{text[point]}' where earlier numbers have '{mark}'",
                "use one decimal mark, and no thousands separators");
        }

        mark = text[point];
        bool looksGrouped = text[..point].TrimStart("+-\u2212") is [not '0', ..] and { Length: <= 3 }
            && text.Length - point == 4 && !text[(point + 1)..].ContainsAnyExceptInRange('0', '9');
        if (looksGrouped && mayBeLarge && (mark == ',' || records.Separator == ';'))
        {
            doubt ??= (at, text.ToString());
        }
        else
        {
            markIsDecimal = true;
        }
    }

    private static bool TryParseSlowly(ReadOnlySpan<char> text, out double value) =>
        double.TryParse(Plain(text), Styles, CultureInfo.InvariantCulture, out value) && double.IsFinite(value) && text[^1] != '\0';

    private static ReadOnlySpan<char> Plain(ReadOnlySpan<char> text) =>
        text.ContainsAny(',', '\u2212') ? text.ToString().Replace(',', '.').Replace('\u2212', '-') : text;
}
