using System.Text;

namespace ScenarioPrism.Presentation;

/// <summary>CSV that pandas, R and Excel load as it is, and in which users' text can never be a formula.</summary>
internal static class Csv
{
    /// <summary>A cell of text. A spreadsheet would run one that starts like a formula, so that gets an apostrophe first.</summary>
    public static string Text(string? text)
    {
        text = text?.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? $"'{text}" : text ?? "";
        return text.Any(c => c is '"' or ',' or ';' or '\t' or '\r' or '\n')
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : text;
    }

    public static string Number(double? number) => number?.ToText() ?? "";

    /// <summary>Writes rows of cells that <see cref="Text"/> and <see cref="Number"/> have made.</summary>
    public static void Write(string path, IEnumerable<IEnumerable<string>> rows) => AtomicFile.Write(path, stream =>
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true);
        foreach (IEnumerable<string> row in rows)
        {
            writer.Write(string.Join(',', row));
            writer.Write('\n');
        }
    });
}
