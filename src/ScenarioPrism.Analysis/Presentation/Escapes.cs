using System.Text;

namespace ScenarioPrism.Presentation;

/// <summary>Keeps any text as text, on one line, in each language that the report is written in.</summary>
internal static class Escapes
{
    /// <summary>For HTML and SVG, between tags or in a quoted attribute.</summary>
    public static string Markup(string text) => Each(text, letter => letter switch
    {
        '&' => "&amp;",
        '<' => "&lt;",
        '>' => "&gt;",
        '"' => "&quot;",
        '\'' => "&#39;",
        _ => null,
    });

    public static string Latex(string text) => Each(text, letter => letter switch
    {
        '#' or '$' or '%' or '&' or '_' or '{' or '}' => $"\\{(char)letter}",
        '\\' => @"\textbackslash{}",
        '^' => @"\textasciicircum{}",
        '~' => @"\textasciitilde{}",
        '<' => @"\textless{}",
        '>' => @"\textgreater{}",
        '|' => @"\textbar{}",
        '"' => "\\texttt{\\char34}",
        '`' => @"\textasciigrave{}",

        // At the start of a row these would be arguments of the line break before it.
        '[' or '*' => $"{{{(char)letter}}}",
        'ε' => @"$\varepsilon$",
        '≤' => @"$\leq$",
        '…' => @"\ldots{}",
        _ => null,
    }).Replace("--", "-{}-", StringComparison.Ordinal);

    // XML allows neither control characters, nor half a surrogate pair, nor the last two code points of the plane.
    private static string Each(string text, Func<int, string?> replacement)
    {
        var escaped = new StringBuilder(text.Length);
        foreach (Rune letter in text.EnumerateRunes())
        {
            escaped.Append(
                Rune.IsControl(letter) || letter.Value is 0xFFFE or 0xFFFF ? " " : replacement(letter.Value) ?? letter.ToString());
        }

        return escaped.ToString();
    }
}
