namespace ScenarioPrism;

/// <summary>A variable with a finite range. A Boolean one ranges over 0 (false) and 1 (true).</summary>
/// <param name="Name">Its name in the study.</param>
/// <param name="Low">The least value.</param>
/// <param name="High">The greatest value, which is included.</param>
/// <param name="IsBool">Whether it was declared <c>bool</c>.</param>
public sealed record Variable(string Name, int Low, int High, bool IsBool = false)
{
    /// <summary>The class names that the study gives its values.</summary>
    internal ValueLabels Labels { get; init; } = ValueLabels.None;

    internal long Count => (long)High - Low + 1;

    internal string RangeText => IsBool ? "bool" : $"{Low.ToText()}..{High.ToText()}";

    internal bool Contains(int value) => value >= Low && value <= High;

    /// <summary>A value as programs read it.</summary>
    internal string Format(int value) => IsBool ? (value != 0 ? "true" : "false") : value.ToText();

    /// <summary>A value as people read it: its class name, if it has one.</summary>
    internal string Display(int value) => Labels.NameOf(value) ?? Format(value);
}
