namespace ScenarioPrism;

/// <summary>Class names for the values of a variable. Several names may share a value, and the first of them is shown.</summary>
internal sealed class ValueLabels : IEquatable<ValueLabels>
{
    private readonly Dictionary<int, string> shown = [];

    public ValueLabels(IReadOnlyList<(string Name, int Value)> entries)
    {
        Entries = entries;

        // A name such as '7' for the value 2 would be taken for a value if it were shown.
        foreach ((string name, int value) in entries.Where(entry => !Rationals.TryParseDecimal(entry.Name, out _)))
        {
            shown.TryAdd(value, name);
        }
    }

    public static ValueLabels None { get; } = new([]);

    public IReadOnlyList<(string Name, int Value)> Entries { get; }

    public string? NameOf(int value) => shown.GetValueOrDefault(value);

    public bool Equals(ValueLabels? other) => other is not null && Entries.SequenceEqual(other.Entries);

    public override bool Equals(object? obj) => Equals(obj as ValueLabels);

    public override int GetHashCode() => Entries.Count;
}
