using ScenarioPrism.Studies;

namespace ScenarioPrism.Perception;

/// <summary>The rows of a text table or a worksheet, one at a time, with empty rows left out.</summary>
internal abstract class Records(string path) : IDisposable
{
    /// <summary>How many rows may stand above a header or a matrix.</summary>
    public const int MostTitleRows = 200;

    public string Path => path;

    /// <summary>The current row's place in the file, from 1.</summary>
    public int Line { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>What parts the cells of a text file; null in a workbook.</summary>
    public abstract char? Separator { get; }

    /// <summary>How far the reading has come, in bytes or rows.</summary>
    public abstract (long Done, long All) Progress { get; }

    /// <summary>A cell of the current row, without quotes and outer spaces.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    /// <summary>Opens a table by its content, whatever its name ends in.</summary>
    /// <param name="spec">The file and sheet.</param>
    /// <param name="limits">Bounds what a workbook may unpack to.</param>
    /// <param name="isExpected">True of the cells that the caller looks for. They tell the separator, or the sheet.</param>
    public static Records Open(TableSpec spec, Limits limits, Func<string, bool> isExpected)
    {
        Stream stream = InputFile.Open(spec.Path, spec.At);
        try
        {
            byte[] start = new byte[Math.Min(stream.Length, 1 << 18)];
            stream.ReadExactly(start);
            stream.Position = 0;
            return start is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..]
                ? WorkbookRecords.Open(spec, stream, limits, isExpected)
                : spec.Sheet is null ? new TextRecords(spec.Path, stream, start, isExpected)
                : throw new InputException(spec.At, $"'{spec.Path}' is not a workbook, so it has no sheets", "remove 'sheet'");
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>A cell's text as a message shows it: on one line, and short.</summary>
    public static string Show(ReadOnlySpan<char> text)
    {
        const int Longest = 40;
        string start = string.Concat(text[..Math.Min(text.Length, Longest)].ToArray().Select(c => char.IsControl(c) ? '?' : c));
        return text.Length > Longest ? $"'{start}...'" : $"'{start}'";
    }

    /// <summary>Moves to the next row that holds anything.</summary>
    public bool Next()
    {
        while (Advance())
        {
            for (int column = 0; column < Count; column++)
            {
                if (!this[column].IsEmpty)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>A copy of the current row.</summary>
    public string[] Cells()
    {
        string[] cells = new string[Count];
        for (int column = 0; column < cells.Length; column++)
        {
            cells[column] = this[column].ToString();
        }

        return cells;
    }

    /// <summary>The place of a cell of the current row. Its column counts cells, not characters.</summary>
    public SourcePosition At(int column) => new(path, Line, column + 1);

    public abstract void Dispose();

    protected abstract bool Advance();
}
