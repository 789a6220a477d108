using System.Collections;

namespace ScenarioPrism.Summaries;

/// <summary>The boundary states, where scenarios begin and end, in the order of every summary's rows and columns.</summary>
internal sealed class StateSpace : IReadOnlyList<State>
{
    private readonly long[]? codes;

    /// <param name="coding">How states are packed.</param>
    /// <param name="codes">The states' codes in rising order; null for every state of the coding.</param>
    public StateSpace(StateCoding coding, long[]? codes = null)
    {
        Coding = coding;
        this.codes = codes?.Length == coding.Count ? null : codes;
        Count = codes?.Length ?? checked((int)coding.Count);
    }

    public StateCoding Coding { get; }

    public IReadOnlyList<Variable> Variables => Coding.Variables;

    public int Count { get; }

    /// <summary>Whether every state is a boundary state, so that indexes are codes.</summary>
    public bool IsWhole => codes is null;

    public State this[int index] => Coding.StateOf(CodeOf(index));

    public long CodeOf(int index) => codes is null ? index : codes[index];

    /// <summary>The index of a state's code; negative if it is no boundary state, or if the code is -1.</summary>
    public int IndexOf(long code) => codes is null ? (int)code : Array.BinarySearch(codes, code);

    public IEnumerator<State> GetEnumerator()
    {
        for (int i = 0; i < Count; i++)
        {
            yield return this[i];
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
