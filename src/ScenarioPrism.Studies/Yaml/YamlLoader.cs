using ScenarioPrism.Language;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace ScenarioPrism.Studies;

/// <summary>
/// Builds nodes from YamlDotNet's events. Its own node model recurses without bound and takes tags in silence, and a
/// study can afford neither.
/// </summary>
internal sealed class YamlLoader
{
    private const string QuoteIt = "put the whole expression in double quotes";

    private readonly SourceText file;
    private readonly Limits limits;
    private readonly Parser parser;
    private readonly Dictionary<string, Node> anchors = [];
    private long expanded;

    private YamlLoader(SourceText file, Limits limits) =>
        (this.file, this.limits, parser) = (file, limits, new Parser(new StringReader(file.Text)));

    public static Node Load(SourceText file, Limits limits)
    {
        var loader = new YamlLoader(file, limits);
        try
        {
            return loader.ReadDocument();
        }
        catch (Exception fault) when (fault is YamlException or InvalidOperationException or ArgumentException or OverflowException)
        {
            // The scanner throws the others on some unfinished brackets and escapes.
            throw loader.Explain((fault as YamlException)?.Start ?? loader.parser.Current?.End ?? Mark.Empty,
                fault is YamlException ? fault.Message : "it is cut short");
        }
    }

    private int OffsetOf(Mark mark) => (int)Math.Min(mark.Index, file.Text.Length);

    private SourcePosition PositionOf(Mark mark) => file.PositionOf(OffsetOf(mark));

    private InputException Explain(Mark mark, string complaint)
    {
        // The scanner places this fault at the start of the map that it is in.
        if (complaint.Contains("tab", StringComparison.Ordinal) && FirstTab(OffsetOf(mark)) is int tab)
        {
            return new InputException(
                file.PositionOf(tab), "this is not valid YAML: the line is indented with a tab", "indent with spaces, not tabs");
        }

        int start = file.Text.AsSpan(0, OffsetOf(mark)).LastIndexOf('\n') + 1;
        string line = file.Text[start..].Split('\n', 2)[0];
        string remedy = line.Contains('?') && line.LastIndexOf(':') > line.IndexOf('?')
            ? $"YAML takes the ':' of 'a ? b : c' for a key: {QuoteIt}"
            : line.Contains(" !", StringComparison.Ordinal) ? $"YAML takes a leading '!' for a tag: {QuoteIt}"
            : line.Contains('\t') ? "indent with spaces, not tabs"
            : "check the indentation, brackets and quotes here and on the line before";
        return new InputException(PositionOf(mark), $"this is not valid YAML: {complaint.TrimEnd('.')}", remedy);
    }

    private int? FirstTab(int from)
    {
        for (int tab = file.Text.IndexOf('\t', from); tab >= 0; tab = file.Text.IndexOf('\t', tab + 1))
        {
            if (file.Text.AsSpan(0, tab).TrimEnd(' ') is [] or [.., '\n']
                && file.Text.AsSpan(tab).TrimStart(" \t") is [not ('\n' or '#'), ..])
            {
                return tab;
            }
        }

        return null;
    }

    private Node ReadDocument()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw new InputException(file.PositionOf(0), "the study is empty", "start from the one that 'scenario-prism init' writes");
        }

        Node root = Read(1);
        parser.Consume<DocumentEnd>();
        return parser.TryConsume<DocumentStart>(out DocumentStart? second)
            ? throw new InputException(
                PositionOf(second.Start), "a second YAML document starts here", "remove the '---'; a file holds one study")
            : root;
    }

    private Node Read(int depth)
    {
        ParsingEvent first = parser.Consume<ParsingEvent>();
        SourcePosition at = PositionOf(first.Start);
        limits.Check(Limit.Nesting, depth, at, "this YAML");
        if (first is AnchorAlias alias)
        {
            Node named = anchors.GetValueOrDefault(alias.Value.Value)
                ?? throw new InputException(
                    at, $"the alias *{alias.Value} has no finished anchor before it", $"put &{alias.Value} on an earlier value");
            Count(named.Size, at);
            return named;
        }

        if (first is not NodeEvent { Tag.IsEmpty: true } start)
        {
            throw first is NodeEvent ? new InputException(at, "YAML takes a leading '!' for a tag", QuoteIt)
                : Explain(first.Start, "a value is missing");
        }

        Node node = start switch
        {
            Scalar scalar => new TextNode(at, new SourceText(scalar.Value, Aligned(scalar))),
            SequenceStart => ReadList(at, depth),
            _ => ReadMap(at, depth),
        };
        Count(node is TextNode ? node.Size : 1, at);
        limits.Check(Limit.Nesting, node.Depth, at, "this YAML");
        if (!start.Anchor.IsEmpty)
        {
            anchors[start.Anchor.Value] = node;
        }

        return node;
    }

    // One count for the whole file, so that many lists that are each within the limit cannot fill the memory.
    private void Count(long nodes, SourcePosition at) => limits.Check(Limit.Expansion, expanded += nodes, at, "the study up to here");

    private ListNode ReadList(SourcePosition at, int depth)
    {
        List<Node> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Read(depth + 1));
        }

        return new ListNode(at, items);
    }

    private MapNode ReadMap(SourcePosition at, int depth)
    {
        List<Entry> entries = [];
        List<MapNode> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            if (parser.Current is Scalar { Value: "<<", Style: ScalarStyle.Plain })
            {
                parser.MoveNext();
                merged.AddRange(Read(depth + 1).Items.Select(item => item.AsMap("a map to merge, such as *name")));
                continue;
            }

            var entry = new Entry(Read(depth + 1).AsText("a key"), Read(depth + 1));
            if (entry.Name.Contains(" ? ", StringComparison.Ordinal))
            {
                throw new InputException(entry.Key.At, "YAML takes the ':' of 'a ? b : c' for the end of a key", QuoteIt);
            }

            if (entry.Value is TextNode { Text: "" } && entry.Name.Count(')') > entry.Name.Count('('))
            {
                throw new InputException(entry.Key.At, "inside { }, YAML takes the ',' of a call for the end of the value", QuoteIt);
            }

            entries.Add(entry);
        }

        // A map's own keys win over merged ones, and an earlier merged map over a later.
        return new MapNode(
            at, merged.Count == 0 ? entries
                : [.. merged.SelectMany(map => map.Entries).ExceptBy(entries.Select(NameOf), NameOf), .. entries]);

        static string NameOf(Entry entry) => entry.Name;
    }

    // Quotes, escapes and folded lines shift a scalar's text against the file, so each visible character is looked for there.
    private Func<int, SourcePosition> Aligned(Scalar scalar)
    {
        int[]? offsets = null;
        return offset => file.PositionOf((offsets ??= Align(scalar))[offset]);
    }

    private int[] Align(Scalar scalar)
    {
        (int next, int end) = (OffsetOf(scalar.Start), OffsetOf(scalar.End));
        ReadOnlySpan<char> raw = file.Text.AsSpan(next, Math.Max(end - next, 0));
        next += scalar.Style is ScalarStyle.Literal or ScalarStyle.Folded ? raw.IndexOf('\n') + 1
            : scalar.Anchor.IsEmpty ? 0 : Math.Min(scalar.Anchor.Value.Length + 1, raw.Length);
        int[] offsets = new int[scalar.Value.Length + 1];
        for (int i = 0; i < scalar.Value.Length; i++)
        {
            bool visible = scalar.Value[i] is > ' ' and <= '~';
            int found = visible && next < end ? file.Text.IndexOf(scalar.Value[i], next, Math.Min(end - next, 1_000)) : -1;
            offsets[i] = found < 0 ? next : found;
            next = found < 0 ? next : found + 1;
        }

        offsets[^1] = next;
        return offsets;
    }
}
