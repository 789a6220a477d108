using System.Collections;
using ScenarioPrism.Studies;

namespace ScenarioPrism;

/// <summary>The keys of one analysis, from flags or arguments, so that they are read and checked exactly as a study's are.</summary>
internal sealed class Settings : IEnumerable<Entry>
{
    private readonly List<Entry> entries = [];

    /// <summary>Adds a key, unless its value is null. Faults are placed at <paramref name="origin"/>, or at the key.</summary>
    public void Add(string key, string? value, string? origin = null)
    {
        if (value is not null)
        {
            entries.Add(new Entry(TextNode.Of(origin ?? key, key), TextNode.Of(origin ?? key, value)));
        }
    }

    /// <summary>Adds a key with a list, unless the list is null or empty.</summary>
    public void Add(string key, IEnumerable<string>? values, string? origin = null)
    {
        if (values?.Select(value => TextNode.Of(origin ?? key, value)).ToList() is [_, ..] items)
        {
            entries.Add(new Entry(TextNode.Of(origin ?? key, key), new ListNode(items[0].At, items)));
        }
    }

    public MapNode ToNode(string kind) => new(new SourcePosition(kind), entries);

    public IEnumerator<Entry> GetEnumerator() => entries.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
