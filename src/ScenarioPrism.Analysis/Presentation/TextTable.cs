using System.Text;

namespace ScenarioPrism.Presentation;

/// <summary>Aligned columns of plain text. Nothing is wrapped or cut, so a table reads the same on a terminal and in a log.</summary>
internal static class TextTable
{
    public static string Of(IReadOnlyList<string> header, IEnumerable<IReadOnlyList<string>> rows)
    {
        List<IReadOnlyList<string>> lines = [[.. header.Select(title => title.Length == 0 ? title : Palette.Bold(title))], .. rows];
        int[] widths = new int[header.Count];
        foreach (IReadOnlyList<string> line in lines)
        {
            for (int i = 0; i < line.Count; i++)
            {
                widths[i] = Math.Max(widths[i], Palette.Width(line[i]));
            }
        }

        var table = new StringBuilder();
        foreach (IReadOnlyList<string> line in lines)
        {
            for (int i = 0; i < line.Count; i++)
            {
                table.Append("  ").Append(line[i].Replace('\n', ' ')).Append(' ', widths[i] - Palette.Width(line[i]));
            }

            while (table.Length > 0 && table[^1] == ' ')
            {
                table.Length--;
            }

            table.Append('\n');
        }

        return table.ToString();
    }
}
