using System.Buffers;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace ScenarioPrism.Perception;

/// <summary>
/// Streams JSON Lines: an object on each line, with a column for each key. A key inside an object is called <c>outer.inner</c>.
/// The file is read twice, first for its keys, since a key may be left out wherever it has no value.
/// </summary>
internal sealed partial class JsonLinesRecords : Records
{
    private const int MostColumns = 100_000;
    private const string WriteLines = "write one object on each line, as pandas does with to_json(orient='records', lines=True)";

    private readonly ByteSource source;
    private readonly Dictionary<string, int> columnOf = [];
    private readonly List<(int Line, int Start, int Length)> cells = [];
    private readonly ArrayBufferWriter<char> text = new();
    private readonly Utf8Lines lines;
    private char[] key = new char[256];

    public JsonLinesRecords(ByteSource source, WorkContext work)
        : base(source.Path)
    {
        (this.source, KeepsEmptyRows) = (source, true);
        if (source.StartText.AsSpan().TrimStart('\uFEFF').TrimStart() is ['[', ..])
        {
            throw new InputException(new SourcePosition(Path), "this is one JSON array, not JSON Lines", WriteLines);
        }

        using (var first = new Utf8Lines(source))
        {
            while (ReadRow(first))
            {
                work.Cancellation.ThrowIfCancellationRequested();
            }
        }

        (ColumnNames, Count, Line, lines) = ([.. columnOf.Keys], columnOf.Count, 0, new Utf8Lines(source));
        CollectionsMarshal.AsSpan(cells).Clear();
    }

    public override string[] ColumnNames { get; }

    public override (long Done, long All) Progress => source.Progress;

    public override ReadOnlySpan<char> this[int column] =>
        cells[column] is var cell && cell.Line == Line ? text.WrittenSpan.Slice(cell.Start, cell.Length).Trim() : [];

    public static bool Fits(ByteSource source) => Opening().IsMatch(source.StartText);

    public override void Dispose() => lines.Dispose();

    protected override bool Advance() => ReadRow(lines);

    [GeneratedRegex("""^[\s\uFEFF]*(\[\s*)?\{\s*("[^"]*"\s*:|\})""")]
    private static partial Regex Opening();

    // A string, or one of the words that Python writes for numbers that JSON lacks.
    [GeneratedRegex("""("(?:[^"\\]|\\.)*")|NaN|-?Infinity""", RegexOptions.NonBacktracking)]
    private static partial Regex StringOrNonFinite();

    private static ReadOnlySpan<byte> QuoteNonFinite(ReadOnlySpan<byte> line) =>
        line.IndexOf("NaN"u8) < 0 && line.IndexOf("Infinity"u8) < 0 ? line : Encoding.Latin1.GetBytes(
            StringOrNonFinite()
                .Replace(Encoding.Latin1.GetString(line), found => found.ValueSpan[0] == '"' ? found.Value : $"\"{found}\""));

    private bool ReadRow(Utf8Lines from)
    {
        while (from.TryRead(out ReadOnlySpan<byte> line))
        {
            // A byte-order mark can stand on any line of files that were joined.
            line = (line.StartsWith(Encoding.UTF8.Preamble) ? line[3..] : line).Trim(" \t\u001A"u8);
            if (!line.IsEmpty)
            {
                Line = from.Number;
                Parse(QuoteNonFinite(line));
                return true;
            }
        }

        return false;
    }

    private void Parse(ReadOnlySpan<byte> line)
    {
        text.ResetWrittenCount();
        try
        {
            var json = new Utf8JsonReader(line);
            if (json.Read() && json.TokenType == JsonTokenType.StartObject)
            {
                ReadObject(ref json, line, prefixLength: 0);
                json.Read();
                return;
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // The parser's own message counts bytes, and may quote them.
        }

        throw Fault("this line is not one whole JSON object", $"if the file was cut short, copy it again; else {WriteLines}");
    }

    private void ReadObject(ref Utf8JsonReader json, ReadOnlySpan<byte> line, int prefixLength)
    {
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            if (key.Length <= prefixLength + json.ValueSpan.Length)
            {
                Array.Resize(ref key, 2 * (prefixLength + json.ValueSpan.Length));
            }

            int length = prefixLength + json.CopyString(key.AsSpan(prefixLength));
            int column = ColumnOf(key.AsSpan(0, length));
            json.Read();
            int start = (int)json.TokenStartIndex;
            if (json.TokenType == JsonTokenType.StartObject)
            {
                key[length] = '.';
                ReadObject(ref json, line, length + 1);
            }

            json.Skip();
            ReadOnlySpan<byte> raw = line[start..(int)json.BytesConsumed];
            Span<char> room = text.GetSpan(raw.Length);
            int written = json.TokenType switch
            {
                JsonTokenType.String => json.CopyString(room),
                JsonTokenType.Null => 0,
                JsonTokenType.EndArray or JsonTokenType.EndObject when raw[1..^1].Trim(" \t"u8).IsEmpty => 0,
                _ => Encoding.UTF8.GetChars(raw, room),
            };
            cells[column] = (Line, text.WrittenCount, written);
            text.Advance(written);
        }
    }

    private int ColumnOf(ReadOnlySpan<char> name)
    {
        if (columnOf.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(name, out int column))
        {
            return cells[column].Line != Line ? column : throw Fault($"the key {Show(name)} is here twice", "keep one of them");
        }

        if (cells.Count == MostColumns || name.Length > 1_000)
        {
            throw Fault("the file has over 100,000 different keys, or one of over 1,000 characters", WriteLines);
        }

        columnOf[name.ToString()] = cells.Count;
        cells.Add(default);
        return cells.Count - 1;
    }

    private InputException Fault(string cause, string remedy) => new(new SourcePosition(Path, Line), cause, remedy);
}
