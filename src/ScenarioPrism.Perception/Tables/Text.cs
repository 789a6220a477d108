using System.Text;

namespace ScenarioPrism.Perception;

/// <summary>Compares the words that people type into tables.</summary>
internal static class Text
{
    // macOS writes an accent as a mark after its letter. string.Normalize does nothing in a program that loads no ICU.
    private static readonly (char Mark, string Letters, string Accented)[] Accents =
    [
        ('\u0300', "AEIOU", "ÀÈÌÒÙ"),
        ('\u0301', "ACEINOSUYZ", "ÁĆÉÍŃÓŚÚÝŹ"),
        ('\u0302', "AEIOU", "ÂÊÎÔÛ"),
        ('\u0303', "ANO", "ÃÑÕ"),
        ('\u0308', "AEIOU", "ÄËÏÖÜ"),
        ('\u030A', "AU", "ÅŮ"),
        ('\u030C', "CENRSZ", "ČĚŇŘŠŽ"),
        ('\u0327', "CS", "ÇŞ"),
    ];

    /// <summary>Equal for texts that differ only in letter case, in the kind of space, or in how Latin accents are encoded.</summary>
    public static string Canonical(string text)
    {
        string upper = string.Concat(text.Trim().Select(c => char.IsWhiteSpace(c) ? ' ' : char.ToUpperInvariant(c)));
        foreach ((char mark, string letters, string accented) in Ascii.IsValid(upper) ? [] : Accents)
        {
            for (int i = 0; i < letters.Length; i++)
            {
                upper = upper.Replace($"{letters[i]}{mark}", $"{accented[i]}", StringComparison.Ordinal);
            }
        }

        return upper;
    }

    /// <summary>The truth that a cell spells, or null.</summary>
    public static bool? Truth(ReadOnlySpan<char> cell) =>
        cell.Equals("true", StringComparison.OrdinalIgnoreCase) || cell.Equals("yes", StringComparison.OrdinalIgnoreCase) ? true
        : cell.Equals("false", StringComparison.OrdinalIgnoreCase) || cell.Equals("no", StringComparison.OrdinalIgnoreCase) ? false
        : null;

    /// <summary>The runs of letters and digits, in upper case.</summary>
    public static string[] Words(string text) =>
        string.Concat(text.Select(c => char.IsLetterOrDigit(c) ? char.ToUpperInvariant(c) : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>Whether <paramref name="typed"/> is <paramref name="name"/> but for punctuation and one slip of the fingers.</summary>
    public static bool IsSlipOf(string typed, string name)
    {
        ReadOnlySpan<char> a = string.Concat(Words(typed));
        ReadOnlySpan<char> b = string.Concat(Words(name));
        (int shorter, int longer, int same) = (Math.Min(a.Length, b.Length), Math.Max(a.Length, b.Length), a.CommonPrefixLength(b));
        a = a[same..];
        b = b[same..];
        while (a.Length > 0 && b.Length > 0 && a[^1] == b[^1])
        {
            a = a[..^1];
            b = b[..^1];
        }

        // Among very short names, any two are one letter apart.
        bool swapped = a.Length == 2 && b.Length == 2 && a[0] == b[1] && a[1] == b[0];
        return shorter > 0 && (a.Length + b.Length == 0 || swapped || (a.Length <= 1 && b.Length <= 1 && longer >= 3));
    }
}
