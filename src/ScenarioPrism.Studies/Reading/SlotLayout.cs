namespace ScenarioPrism.Studies;

/// <summary>Which slot each variable has: the state's come first, then the estimates', then the controls'.</summary>
internal sealed class SlotLayout(Declarations declarations, IReadOnlyList<Variable> variables)
{
    public int StateCount { get; } = declarations.Document.Root.Section("state").Entries.Count;

    public int FirstControl { get; } = variables.Count - declarations.Document.Root.Section("control").Entries.Count;

    public Variable this[int slot] => variables[slot];

    public bool IsState(int slot) => slot < StateCount;

    public bool IsEstimate(int slot) => slot >= StateCount && slot < FirstControl;

    public bool IsControl(int slot) => slot >= FirstControl;

    /// <summary>Whether a table can hold this variable.</summary>
    public bool IsPerceived(int slot) => slot < FirstControl;

    public int FindPerceived(Node node) => Find(node, IsPerceived, "a state or estimate variable");

    public IEnumerable<int> Where(Func<int, bool> kind) => Enumerable.Range(0, variables.Count).Where(kind);

    /// <summary>The slot of a name that must be of some kind, which <paramref name="what"/> describes: "a state variable".</summary>
    public int Find(Node node, Func<int, bool> kind, string what)
    {
        string name = node.AsText(what).Text;
        return declarations.SlotOf.TryGetValue(name, out int slot) && kind(slot)
            ? slot
            : throw new InputException(
                node.At, $"'{name}' is not {what}", Names.OneOf(name, Where(kind).Select(known => variables[known].Name)));
    }
}
