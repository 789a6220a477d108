using nietras.SeparatedValues;

namespace ScenarioPrism.Perception;

/// <summary>Streams a table whose cells are parted by commas, semicolons, tabs, bars or spaces.</summary>
internal sealed class TextRecords : Records
{
    // The earlier wins a tie: "0,5;0,5" is two cells.
    private const string Separators = "\t;|, ";

    private readonly ByteSource source;
    private readonly SepReader reader;
    private readonly char separator;

    // Columns that are lined up with spaces have runs of separators, which part no cells.
    private readonly List<int>? filled;

    // Counted here, because Sep numbers the first row 2 when it is told that there is no header.
    private int nextLine = 1;

    public TextRecords(ByteSource source, Stream stream, Func<string, bool> isExpected)
        : base(source.Path)
    {
        this.source = source;
        separator = FindSeparator(source.StartText, isExpected);
        filled = separator == ' ' ? [] : null;
        var options = new SepReaderOptions(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true, DisableFastFloat = true };
        try
        {
            reader = options.From(new StreamReader(stream, source.Encoding, detectEncodingFromByteOrderMarks: true, 1 << 16));
        }
        catch (NotSupportedException)
        {
            throw EndlessRow();
        }
    }

    public override char? Separator => separator;

    public override (long Done, long All) Progress => source.Progress;

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            // A blank line parts into no cells if spaces part them.
            ReadOnlySpan<char> cell = filled is [] ? [] : reader.Current[filled is null ? column : filled[column]].Span;
            return cell.Length > 0 && cell[0] is > '"' and < '\x7F' && cell[^1] is > '"' and < '\x7F' ? cell : Clean(cell);
        }
    }

    public override void Dispose() => reader.Dispose();

    protected override bool Advance()
    {
        try
        {
            if (!reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw EndlessRow();
        }

        SepReader.Row row = reader.Current;
        (Line, Count) = (nextLine++, row.ColCount);
        if (row.Span.Contains('"'))
        {
            CheckQuotes(row);
            nextLine += row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
        }

        if (filled is not null)
        {
            filled.Clear();
            for (int column = 0; column < row.ColCount; column++)
            {
                if (!row[column].Span.IsEmpty)
                {
                    filled.Add(column);
                }
            }

            Count = filled.Count;
        }

        return true;
    }

    // A byte-order mark can stand anywhere in files that were joined, and Ctrl-Z ends old DOS files.
    private static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim("\uFEFF\u200B\x1A").Trim();
        if (cell is not ['"', .. var inner, '"'])
        {
            return cell;
        }

        return inner.Contains('"') ? inner.Trim().ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : inner.Trim();
    }

    private static char FindSeparator(string start, Func<string, bool> isExpected)
    {
        string[] lines = start.Split(['\r', '\n'], MostTitleRows + 1, StringSplitOptions.RemoveEmptyEntries);
        (char best, int most) = (',', 0);
        foreach (char candidate in Separators)
        {
            foreach (string line in lines.AsSpan(0, Math.Min(lines.Length, MostTitleRows)))
            {
                int found = line.Contains(candidate) ? CountExpected(line, candidate, isExpected) : 0;
                if (found > most)
                {
                    (best, most) = (candidate, found);
                }
            }
        }

        // With nothing recognised, the likeliest separator still gives the clearest message.
        return most > 0 ? best : Separators[..^1].Reverse().MaxBy(candidate => start.AsSpan().Count(candidate));
    }

    private static int CountExpected(string line, char separator, Func<string, bool> isExpected)
    {
        string[] cells = line.Split(separator);
        int found = 0;
        foreach (string cell in cells)
        {
            found += isExpected(Clean(cell).ToString()) ? 1 : 0;
        }

        // Spaces part cells only where nothing else could, since a title in prose may mention every column.
        return separator == ' ' && line.AsSpan().ContainsAny(Separators.AsSpan(0, 4)) ? 0 : found;
    }

    // A quote that opens in the middle of a cell, or never closes, would swallow the rows after it.
    private void CheckQuotes(SepReader.Row row)
    {
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span;
            if (cell.ContainsAny('\r', '\n') && !IsQuoted(cell.Trim(" \t\uFEFF")))
            {
                throw new InputException(
                    At(column), "a stray quote joins this row to the next", "remove it, or quote the cell and double it");
            }
        }
    }

    private static bool IsQuoted(ReadOnlySpan<char> cell) =>
        cell is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\"");

    private InputException EndlessRow() =>
        new(
            new SourcePosition(Path, nextLine),
            "this row does not end within 16 million characters",
            "check the file, and close any open quote");
}
