namespace ScenarioPrism;

/// <summary>A variable with a finite range. A Boolean one ranges over 0 (false) and 1 (true).</summary>
/// <param name="Name">Its name in the study.</param>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest value, which is included.</param>
/// <param name="IsBool">Whether it was declared <c>bool</c>.</param>
public sealed record Variable(string Name, int Low, int High, bool IsBool = false)
{
    internal long Count => (long)High - Low + 1;

    internal string RangeText => IsBool ? "bool" : $"{Low.ToText()}..{High.ToText()}";

    internal bool Contains(int value) => value >= Low && value <= High;

    internal string Format(int value) => IsBool ? (value != 0 ? "true" : "false") : value.ToText();
}
