namespace ScenarioPrism.Perception;

/// <summary>
/// Holds the words in a matrix's file against the study's <c>rows</c> and <c>columns</c>. Tools differ in which way round they write
/// a matrix, and one that is read the wrong way still has rows that look like counts.
/// </summary>
internal sealed class Orientation(string path, MatrixAxis rows, MatrixAxis columns, Action<StudyWarning> warn)
{
    private const string Swap = "swap 'rows' and 'columns' in the study";

    /// <summary>The lines without the titles above them, and without a word such as "Actual" that stands left of the rows.</summary>
    public List<MatrixLine> WithoutTitles(List<MatrixLine> all, Func<MatrixLine, bool> isTitle)
    {
        List<MatrixLine> lines = [.. all.SkipWhile(isTitle)];
        all[..^lines.Count].ForEach(CheckTitle);
        if (lines.Count < 2)
        {
            return lines;
        }

        int left = lines.Min(line => Array.FindIndex(line.Cells, cell => cell.Length > 0));
        MatrixLine[] worded = [.. lines.Where(line => line[left].Length > 0)];
        if (worded.DistinctBy(line => line[left]).ToArray() is [var only] && only != lines[0] && !rows.IsLabel(only[left])
            && rows.SpeaksOfTruth(only[left]) is not null && only.Cells.Length > left + 1)
        {
            Check(rows, only[left], new SourcePosition(path, only.Line, left + 1));
            return [.. lines.Select(line => line.Without(left)).Where(line => line.Cells.Length > 0)];
        }

        return lines;
    }

    /// <summary>Checks the labels at the side and on top, and the corner between them.</summary>
    public void Check((string Text, SourcePosition At)[] side, (string Text, SourcePosition At)[] top, string corner, SourcePosition at)
    {
        Array.ForEach(side, label => Check(rows, rows.Split(label.Text)?.Words ?? "", label.At));
        Array.ForEach(top, label => Check(columns, columns.Split(label.Text)?.Words ?? "", label.At));
        if (corner.Split('\\', '/', '|') is [var ofRows, var ofColumns])
        {
            Check(rows, ofRows.Trim(), at);
            Check(columns, ofColumns.Trim(), at);
        }
        else if (Header.Matches(corner, columns.Variable.Name))
        {
            throw Swapped(rows, corner, at);
        }
        else if (rows.SpeaksOfTruth(corner) == columns.IsTruth)
        {
            // A lone word in the corner names the rows in a file from pandas, and the columns in what pandas prints.
            warn(new StudyWarning(
                WarningCode.MatrixLabels,
                at,
                $"the corner says {Records.Show(corner)}, but the study says that the rows are for '{rows.Variable.Name}'",
                $"if that word is about the rows, {Swap}; if it is about the columns, empty the corner"));
        }
    }

    /// <summary>Refuses words that are about this axis and say that it is the other.</summary>
    public void Check(MatrixAxis axis, string words, SourcePosition at)
    {
        if (axis.SpeaksOfTruth(words) == !axis.IsTruth)
        {
            throw Swapped(axis, words, at);
        }
    }

    private void CheckTitle(MatrixLine title)
    {
        var at = new SourcePosition(path, title.Line);
        string[] words = Text.Words(string.Join(' ', title.Filled));
        if (title.Cells is ["", ..] && title.Filled is [var overColumns] && words.Length <= 2)
        {
            Check(columns, overColumns, at);
        }

        // As in "rows: predicted, columns: true".
        for (int i = 0; i < words.Length; i++)
        {
            if (words[i] is "ROWS" or "COLUMNS" && words.Skip(i + 1).FirstOrDefault(word => word is not ("ARE" or "THE")) is string next
                && Array.FindIndex(words, word => word is "ROWS" or "COLUMNS" || rows.SpeaksOfTruth(word) is not null) is int first
                && words[first] is "ROWS" or "COLUMNS")
            {
                Check(words[i] == "ROWS" ? rows : columns, next, at);
            }
        }
    }

    private InputException Swapped(MatrixAxis axis, string words, SourcePosition at) => new(
        at,
        $"the file's {(axis == rows ? "rows" : "columns")} are for {Records.Show(words.Trim(' ', '=', '_', ':'))}, "
        + $"but the study says that they are for '{axis.Variable.Name}'",
        Swap);
}
