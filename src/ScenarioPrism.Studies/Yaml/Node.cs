using ScenarioPrism.Language;

namespace ScenarioPrism.Studies;

/// <summary>A YAML value with its place. Every scalar is text; an alias is the node that it names.</summary>
internal abstract class Node(SourcePosition at)
{
    public SourcePosition At => at;

    /// <summary>The number of nodes once aliases are expanded. Long text counts as several.</summary>
    public long Size { get; protected init; } = 1;

    public int Depth { get; protected init; } = 1;

    /// <summary>The items of a list. Any other value stands for a list of one.</summary>
    public IReadOnlyList<Node> Items => this is ListNode list ? list.Values : this is TextNode { Text: "" } ? [] : [this];

    /// <summary>This as text that is not empty; <paramref name="what"/> says what was expected.</summary>
    public TextNode AsText(string what) => this is TextNode { Text.Length: > 0 } text ? text : throw Expected(what);

    /// <summary>This as a map. A key with nothing after it has an empty one.</summary>
    public MapNode AsMap(string what) => this as MapNode ?? (this is TextNode { Text: "" } ? new MapNode(at, []) : throw Expected(what));

    /// <summary>Which of some words this is.</summary>
    public string AsOneOf(params string[] words)
    {
        string word = AsText(string.Join(" or ", words)).Text;
        return words.Contains(word) ? word : throw new InputException(at, $"'{word}' means nothing here", Names.OneOf(word, words));
    }

    public InputException Expected(string what) => new(
        at,
        $"expected {what}, but found {Found()}",
        this is TextNode ? $"write {what} here" : "check the indentation and brackets; text that starts with '[' or '{' needs quotes");

    private string Found() => this switch
    {
        TextNode { Text: "" } => "nothing",
        TextNode text => $"'{text.Text}'",
        ListNode => "a list",
        _ => "keys and values",
    };
}

internal sealed class TextNode : Node
{
    private const int CharactersInANode = 12;

    private Syntax? expression;

    public TextNode(SourcePosition at, SourceText source)
        : base(at) => (Source, Text, Size) = (source, source.Text.Trim(), 1 + (source.Text.Length / CharactersInANode));

    public SourceText Source { get; }

    public string Text { get; }

    /// <summary>Text from outside a file, such as the value of a flag.</summary>
    public static TextNode Of(string origin, string text) => new(new SourcePosition(origin), SourceText.OfFile(origin, text));

    /// <summary>The text as an expression, parsed once however many conditions and sweep points bind it.</summary>
    public Syntax Expression(Limits limits) => expression ??= ExpressionParser.ParseWhole(Source, limits);
}

internal sealed class ListNode : Node
{
    public ListNode(SourcePosition at, IReadOnlyList<Node> values)
        : base(at)
    {
        Values = values;
        foreach (Node value in values)
        {
            (Size, Depth) = (Size + value.Size, Math.Max(Depth, value.Depth + 1));
        }
    }

    public IReadOnlyList<Node> Values { get; }
}

internal sealed record Entry(TextNode Key, Node Value)
{
    public string Name => Key.Text;
}

internal sealed class MapNode : Node
{
    private readonly Dictionary<string, Entry> byName = [];

    public MapNode(SourcePosition at, IReadOnlyList<Entry> entries)
        : base(at)
    {
        Entries = entries;
        foreach (Entry entry in entries)
        {
            if (!byName.TryAdd(entry.Name, entry))
            {
                throw new InputException(
                    entry.Key.At, $"'{entry.Name}' is given twice, first on line {byName[entry.Name].Key.At.Line.ToText()}",
                    "keep one of them");
            }

            (Size, Depth) = (Size + entry.Key.Size + entry.Value.Size, Math.Max(Depth, entry.Value.Depth + 1));
        }
    }

    public IReadOnlyList<Entry> Entries { get; }

    public IEnumerable<string> Keys => Entries.Select(entry => entry.Name);

    public Node? this[string key] => EntryOf(key)?.Value;

    public Entry? EntryOf(string key) => byName.GetValueOrDefault(key);

    public Node Required(string key) => this[key] ?? throw new InputException(At, $"the key '{key}' is missing", $"add '{key}: ...' here");

    /// <summary>The map under a key; empty if the key is absent.</summary>
    public MapNode Section(string key) => this[key]?.AsMap($"the entries of '{key}', as name: value") ?? new MapNode(At, []);

    /// <summary>Whether a key says <c>true</c>; false if it is absent.</summary>
    public bool Flag(string key) => this[key]?.AsOneOf("true", "false", "True", "False", "TRUE", "FALSE")[0] is 't' or 'T';

    /// <summary>This map, if it has no other keys than these. <paramref name="what"/> is what it describes.</summary>
    public MapNode Only(string what, params string[] keys)
    {
        Diagnostic[] unknown = [.. Entries.Where(entry => !keys.Contains(entry.Name)).Take(20)
            .Select(entry => new Diagnostic(entry.Key.At, $"'{entry.Name}' is not a key of {what}", Names.OneOf(entry.Name, keys)))];
        return unknown.Length == 0 ? this : throw new InputException(unknown);
    }
}
