namespace ScenarioPrism.Language;

/// <summary>Text to parse, and the way from an offset in it to a place in the user's file.</summary>
internal sealed record SourceText(string Text, Func<int, SourcePosition> PositionOf)
{
    /// <summary>A whole file, or a flag's value, with <c>\n</c> line ends.</summary>
    public static SourceText OfFile(string file, string text)
    {
        List<int> lineStarts = [0];
        for (int end = text.IndexOf('\n'); end >= 0; end = text.IndexOf('\n', end + 1))
        {
            lineStarts.Add(end + 1);
        }

        return new SourceText(text, offset =>
        {
            int found = lineStarts.BinarySearch(offset);
            int line = found >= 0 ? found : ~found - 1;
            return new SourcePosition(file, line + 1, offset - lineStarts[line] + 1);
        });
    }
}
